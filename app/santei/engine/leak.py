"""The refrigerant leak report's figures for one body and year (フロン排出抑制法 第19条)."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from operator import is_
from typing import Any
from weakref import WeakKeyDictionary

from santei import i18n
from santei.engine import answers
from santei.engine.calculator import Calculator
from santei.engine.general_findings import provisional_findings, unlisted_site
from santei.engine.leak_entries import Service, ServiceReader
from santei.engine.leak_register import Gwps, Register
from santei.engine.leak_result import Leak, LeakResult, by, kilograms, tonnes
from santei.engine.result import ZERO
from santei.i18n import _
from santei.model.entry import Entry
from santei.model.finding import Finding, Level, at_entry
from santei.model.leak import FILL, RECOVERY, LeakDetails
from santei.model.project import Project
from santei.model.text import grouped, plain
from santei.rules import offices, refrigerants
from santei.rules.editions import NoEdition

_NO_DETAILS = LeakDetails()
_UNKNOWN = ""  # a row whose activity is misspelt may be a fill


def details_of(project: Project, year: int, body: str = "") -> LeakDetails:
    return project.year(year).leak.get(body, _NO_DETAILS)


class _SiteLeaks:
    """What one site's certificates of all years give for one year."""

    def __init__(self, calculator: Calculator, entries: list[Entry], reader: ServiceReader, gwps: Gwps) -> None:
        self.entries = entries
        self.leaks = list(_leaks(calculator, reader.read(entries), gwps))
        self.tco2e = tonnes(self.leaks)
        self.findings = [*reader.findings, *_site_findings(calculator, self.leaks)]
        self.left_out = reader.left_out


class _Books:
    """One year and body, kept for as long as only entries change, so that an edit costs one site's work."""

    def __init__(self, calculator: Calculator, year: int, body: str) -> None:
        project, self._year, self._body = calculator.project, year, body
        self.basis = _basis(project, year)
        self.register = Register(asset for asset in project.assets if calculator.body_of(asset.site) == body)
        self.gwps = Gwps(details_of(project, year, body).gwps, calculator.edition(year).law_year)
        self._sites: dict[str, _SiteLeaks] = {}

    def sites(self, calculator: Calculator) -> list[_SiteLeaks]:
        by_site: defaultdict[str, list[Entry]] = defaultdict(list)
        for entry in calculator.entries_of(FILL, RECOVERY, _UNKNOWN):
            by_site[entry.site].append(entry)
        known, self._sites = self._sites, {}
        for name, entries in by_site.items():
            if name in known and _identical(known[name].entries, entries):
                self._sites[name] = known[name]
            elif calculator.body_of(name) == self._body:
                reader = ServiceReader(self._year, self.register, self.gwps)
                self._sites[name] = _SiteLeaks(calculator, entries, reader, self.gwps)
        return list(self._sites.values())


_books: WeakKeyDictionary[Calculator, dict[tuple[int, str, str], _Books]] = WeakKeyDictionary()


def _basis(project: Project, year: int) -> list[object]:
    return [project.year(year), project.assets, project.sites, project.bodies]


def _identical(one: Sequence[object], other: Sequence[object]) -> bool:
    return len(one) == len(other) and all(map(is_, one, other))


def _books_of(calculator: Calculator, year: int, body: str) -> _Books:
    known, key = _books.setdefault(calculator, {}), (year, body, i18n.language())
    if key not in known or not _identical(known[key].basis, _basis(calculator.project, year)):
        known[key] = _Books(calculator, year, body)
    return known[key]


def calculate(calculator: Calculator, year: int, body: str = "") -> LeakResult:
    """Raises NoEdition for a year whose law Santei lacks."""
    return calculator.memo(("leak", year, body), lambda: _calculate(calculator, year, body))


def _calculate(calculator: Calculator, year: int, body: str) -> LeakResult:
    project, edition, details = calculator.project, calculator.edition(year), details_of(calculator.project, year, body)
    if year < refrigerants.first_year():
        raise NoEdition(
            _("The leak report began with fiscal {year}.").format(year=refrigerants.first_year()), later=False
        )
    books = _books_of(calculator, year, body)
    sites = books.sites(calculator)
    leaks = [leak for site in sites for leak in site.leaks]
    site_tco2e = {site.leaks[0].site: site.tco2e for site in sites if site.leaks}
    answered = details.no_service or bool(leaks) or any(one.year == year for site in sites for one in site.entries)
    findings = [*provisional_findings(edition, year), *books.register.findings, *books.gwps.findings]
    findings += [*(finding for site in sites for finding in site.findings), *_gwp_notes(leaks)]
    if not answered:
        message = _("No fill or recovery is entered. Enter the service certificates, or confirm that there were none.")
        findings.append(Finding(Level.WARNING, "leak.unanswered", message, _("Fills and recoveries")))
    return LeakResult(
        year=year,
        body=body,
        edition=edition,
        leaks=leaks,
        site_tco2e=site_tco2e,
        total_tco2e=sum(site_tco2e.values(), ZERO),
        answered=answered,
        threshold=refrigerants.threshold("filer", edition.law_year),
        site_threshold=refrigerants.threshold("site", edition.law_year),
        left_out=[row for site in sites for row in site.left_out],
        findings=answers.apply(findings, project.year(year).answers),
    )


def _leaks(calculator: Calculator, services: list[Service], gwps: Gwps) -> Iterator[Leak]:
    groups: defaultdict[str, defaultdict[str, list[Service]]] = defaultdict(lambda: defaultdict(list))
    for service in services:
        groups[service.refrigerant][service.entry.site].append(service)
    for refrigerant, sites in groups.items():
        gwp = gwps.of(refrigerant)
        assert gwp
        for name, members in sites.items():
            prefecture = offices.find_prefecture(calculator.site(name).address.prefecture)
            yield Leak(name, prefecture.name if prefecture else "", refrigerant, gwp, members)


def _site_findings(calculator: Calculator, leaks: list[Leak]) -> Iterator[Finding]:
    unlisted = (leak for leak in leaks if leak.site not in calculator.sites)
    for name, members in by(unlisted, lambda leak: leak.site).items():
        yield from unlisted_site(name, [service.entry for leak in members for service in leak.services])
    message = _(
        "At this site, {kg} kg more {name} was recovered than filled, which lowers the total. If the machine was "
        "scrapped, choose disposal. If it was refilled in another year, give both rows the same job number."
    )
    for leak in leaks:
        if leak.kg < 0:
            entry = min(leak.services, key=lambda service: service.leaked).entry
            text = message.format(kg=grouped(-leak.kg, 3), name=leak.refrigerant)
            yield at_entry(entry, Level.WARNING, "leak.negative", text, "quantity")


def _gwp_notes(leaks: list[Leak]) -> Iterator[Finding]:
    if unconfirmed := sorted({leak.refrigerant for leak in leaks if not leak.gwp.confirmed}):
        message = _(
            "The GWP of {names} has not been compared with the ministers' notice. If the notice gives another "
            "value, enter it on the GWP page."
        )
        yield Finding(Level.NOTE, "gwp.unconfirmed", message.format(names=_(", ").join(unconfirmed)), "GWP")


def to_json(result: LeakResult) -> dict[str, Any]:
    def figures(leaks: list[Leak]) -> dict[str, Any]:
        gwp = leaks[0].gwp.factor.text
        return {"kg": plain(kilograms(leaks)), "gwp": gwp, "tco2e": plain(tonnes(leaks))}

    return {
        "year": result.year,
        "total_tco2e": plain(result.total_tco2e),
        "must_report": result.must_report,
        "refrigerants": {name: figures(leaks) for name, leaks in result.refrigerants.items()},
        "sites": {
            name: {"total_tco2e": plain(tonnes(leaks)), "must_report": name in result.listed_sites}
            for name, leaks in result.sites.items()
        },
    }


def summary(result: LeakResult) -> list[tuple[str, str]]:
    rows = [
        (name, f"{grouped(tonnes(leaks), 6)} t-CO2 ({grouped(kilograms(leaks), 6)} kg × {leaks[0].gwp.factor.text})")
        for name, leaks in result.refrigerants.items()
    ]
    return [*rows, (_("Calculated leaks"), f"{grouped(result.total_tco2e, 6)} t-CO2"), (_("Duty"), result.reason)]
