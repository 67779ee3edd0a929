"""One filer with all its years."""

from typing import Any

import msgspec
from msgspec.structs import replace

from santei.model.entry import Entry
from santei.model.farm import Farm
from santei.model.filer import Filer, Site
from santei.model.filing import Change, Filing
from santei.model.imports import ImportMemory
from santei.model.leak import Asset, LeakDetails
from santei.model.municipal import Plan
from santei.model.quality import Quality
from santei.model.record import Record
from santei.model.shk import ShkDetails
from santei.model.suppliers import SupplierTable
from santei.model.waste import Incinerator


class Year(Record, frozen=True):
    """The facts of one fiscal year other than its entries."""

    provisional: bool = False  # the user accepts the latest edition for a year that has none
    topics: dict[str, bool] = {}  # "which of these do you do?"; absent is unanswered
    shk: dict[str, ShkDetails] = {}  # by body
    leak: dict[str, LeakDetails] = {}  # by body
    farm: Farm = Farm()
    incinerators: tuple[Incinerator, ...] = ()
    quality: Quality = Quality()
    answers: dict[str, str] = {}  # reasons for accepted warnings, by engine.answers.key


class Project(Record, frozen=True):
    filer: Filer = Filer()
    bodies: dict[str, Filer] = {}  # parts that file apart, such as an education board
    sites: tuple[Site, ...] = ()
    entries: tuple[Entry, ...] = ()
    years: dict[int, Year] = {}
    assets: tuple[Asset, ...] = ()
    plan: Plan = Plan()
    supplier_tables: tuple[SupplierTable, ...] = ()
    imports: ImportMemory = ImportMemory()
    filings: tuple[Filing, ...] = ()
    history: tuple[Change, ...] = ()

    def year(self, year: int) -> Year:
        return self.years.get(year, _EMPTY_YEAR)

    def with_year(self, year: int, **changes: Any) -> "Project":
        return replace(self, years={**self.years, year: replace(self.year(year), **changes)})

    def shk(self, year: int, body: str = "") -> ShkDetails:
        return self.year(year).shk.get(body, _EMPTY_SHK)

    def with_shk(self, year: int, body: str = "", **changes: Any) -> "Project":
        return self.with_year(year, shk={**self.year(year).shk, body: replace(self.shk(year, body), **changes)})

    def known_body(self, body: str) -> str:
        """What names a body that no longer files apart belongs to the main filer."""
        return body if body in self.bodies else ""

    def filer_of(self, body: str) -> Filer:
        return self.bodies[body] if body else self.filer

    def with_filer(self, filer: Filer, body: str = "") -> "Project":
        return replace(self, bodies={**self.bodies, body: filer}) if body else replace(self, filer=filer)

    def latest_year(self) -> int | None:
        """The last fiscal year that holds entries, or facts from which entries are derived."""
        years = {entry.year for entry in self.entries}
        years.update(year for year, facts in self.years.items() if facts.farm != Farm() or facts.incinerators)
        return max(years, default=None)

    def rename_site(self, old: str, new: str) -> "Project":
        """Rename a site and follow it through every record with a `site` field. Filed reports stay as filed."""
        return replace(
            self,
            sites=tuple(replace(site, name=new) if site.name == old else site for site in self.sites),
            entries=tuple(replace(entry, site=new) if entry.site == old else entry for entry in self.entries),
            years=_renamed(self.years, old, new),
            assets=_renamed(self.assets, old, new),
            imports=_renamed(self.imports, old, new),
        )


_EMPTY_YEAR = Year()
_EMPTY_SHK = ShkDetails()


def _renamed(value: Any, old: str, new: str) -> Any:
    if isinstance(value, tuple):
        return tuple(_renamed(item, old, new) for item in value)
    if isinstance(value, dict):
        return {key: _renamed(item, old, new) for key, item in value.items()}
    if isinstance(value, msgspec.Struct):
        fields = {name: _renamed(getattr(value, name), old, new) for name in value.__struct_fields__}
        return replace(value, **(fields | {"site": new} if fields.get("site") == old else fields))
    return value
