"""Returns and exported entries taken into a project one after another, each fitted to all that came before."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import chain
from operator import attrgetter

from msgspec.structs import replace

from santei.exchange.importing import reconcile
from santei.exchange.importing.own import Origin
from santei.exchange.importing.reconcile import Fitted
from santei.exchange.importing.repeats import Action
from santei.exchange.importing.sites import with_sites_of
from santei.exchange.naming import unused
from santei.model.entry import Entry
from santei.model.imports import ImportedFile, Return
from santei.model.project import Project


class Intake:
    def __init__(self, project: Project, year: int) -> None:
        self._project, self._year = project, year
        self._added: list[Entry] = []
        self._indexed = 0
        self._gone: dict[int, Entry] = {}
        self._by_site: dict[str, list[Entry]] = defaultdict(list)
        self._by_file: dict[str, list[Entry]] = defaultdict(list)
        self._records = {record.name: record for record in project.imports.files}
        self._returns = list(project.imports.returns)
        self._index(project.entries)

    def _index(self, entries: Iterable[Entry]) -> None:
        for entry in entries:
            self._by_site[entry.site].append(entry)
            self._by_file[entry.file].append(entry)

    def _holds(self, file: str) -> bool:
        return any(id(entry) not in self._gone for entry in self._by_file.get(file, ()))

    def take(self, name: str, digest: str, origin: Origin, entries: list[Entry], action: Action | None) -> Fitted:
        self._index(self._added[self._indexed :])  # only now, since most batches hold one large file at most
        self._indexed = len(self._added)
        earlier = reconcile.earlier_returns(self._project, origin, self._year)
        sites = set(map(attrgetter("site"), entries))
        sites.update(entry.site for one in earlier for entry in self._by_file.get(one.file, ()))
        held = [entry for site in sorted(sites) for entry in self._by_site.get(site, ()) if id(entry) not in self._gone]
        fitted = reconcile.fit(entries, origin, action, held, earlier)
        self._gone |= {id(entry): entry for entry in fitted.gone}
        free = unused(name, set(filter(self._holds, self._by_file)))
        added = fitted.entries if free == name else [replace(entry, file=free) for entry in fitted.entries]
        self._added += added
        self._records[free] = ImportedFile(free, digest)
        # A replaced return is remembered by its digest alone, so that it cannot come back over its correction.
        self._returns = [replace(one, seals=()) if one.file == free else one for one in self._returns]
        if origin.is_return and (amounts := reconcile.amounts(entries)):
            seals = tuple(map(reconcile.seal, reconcile.amounts(added)))
            self._returns.append(Return(free, digest, origin.department, amounts[0].year, seals))
        return fitted

    def staying(self, entries: list[Entry]) -> list[Entry]:
        """Those of `entries` that no file has displaced, then the files' own."""
        every = chain(entries, self._added)
        return [entry for entry in every if id(entry) not in self._gone] if self._gone else list(every)

    def project(self) -> Project:
        project = self._project
        entries = tuple(self.staying(list(project.entries)))
        named = set(map(attrgetter("file"), entries))
        files = tuple(record for name, record in self._records.items() if name in named)
        returns = tuple(one if one.file in named else replace(one, seals=()) for one in self._returns)
        imports = replace(project.imports, files=files, returns=returns)
        return replace(project, sites=with_sites_of(project.sites, self._added), entries=entries, imports=imports)
