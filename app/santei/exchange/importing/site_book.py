"""One spelling for each site, however the files write it."""

from collections.abc import Iterable

from santei.model.filer import Site
from santei.model.text import fold


class SiteBook:
    def __init__(self, sites: Iterable[Site] = ()) -> None:
        self._names: dict[str, str] = {}
        self._codes: dict[str, set[str]] = {}
        self._exact: set[str] = set()
        for site in sites:
            self.add(site)

    def add(self, site: Site) -> None:
        self._exact.add(site.name)
        name = self._names.setdefault(fold(site.name), site.name)
        if site.code:
            self._codes.setdefault(_code_key(site.code), set()).add(name)

    @property
    def names(self) -> list[str]:
        return list(self._names.values())

    def get(self, written: str) -> str:
        return written if written in self._exact else self._names.get(fold(written), "")

    def with_code(self, code: str) -> str:
        names = self._codes.get(_code_key(code), set())
        return next(iter(names)) if len(names) == 1 else ""


def _code_key(code: str) -> str:
    return fold(code).lstrip("0")  # Excel turns 0121 into 121
