"""The SHK report's figures for one body and year (温対法 第26条)."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction

from santei.engine import answers, serials, shk_caps, shk_duties, shk_offsets, shk_periods, subtotals, topics
from santei.engine.calculator import Calculator
from santei.engine.result import ZERO, Inventory, SiteInventory, sum_of
from santei.engine.shk_offsets import Offsets
from santei.engine.shk_result import Duty, Figures, ShkResult, Step
from santei.i18n import _
from santei.model.finding import Finding, Level
from santei.model.shk import Capture
from santei.model.text import grouped
from santei.rules import categories

# How the adjusted total is made up is set by a notice that is not confirmed: see docs/rules.md.
LEFT_OUT_OF_ADJUSTED = ("energy_waste", "non_energy_heat_recovery")
_INDIRECT = "energy_indirect"


def calculate(calculator: Calculator, year: int, body: str = "") -> ShkResult:
    return calculator.memo(("shk", year, body), lambda: _calculate(calculator, year, body))


def crude_oil(totals: dict[str, Fraction]) -> Fraction:
    return sum_of(totals, categories.ENERGY)


def _sum(steps: Iterable[Step]) -> Fraction:
    return sum((step.tonnes for step in steps), ZERO)


def _calculate(calculator: Calculator, year: int, body: str) -> ShkResult:
    project, edition = calculator.project, calculator.edition(year)
    inventory, energy = calculator.inventory("shk", year, body), calculator.inventory("energy", year, body)
    employees = project.shk(year, body).employees
    offsets = shk_offsets.read(project, year, body, edition)
    deductions, findings = _deductions(offsets, inventory)
    duties = shk_duties.of_filer(inventory.totals, crude_oil(energy.totals), employees, edition.law_year)
    has_plant = any(name in inventory.sites for name in calculator.power_plants)
    filer = _figures(inventory, deductions, duties, has_plant)
    steps, capping = _adjusted_steps(filer, inventory, deductions, offsets)
    findings += offsets.findings + serials.check(project, year, body)
    findings += [one for one in capping if not any(one.subject is other.subject for other in findings)]
    findings += _notes(filer, employees, inventory, deductions)
    findings += shk_periods.calendar_findings(calculator, inventory, duties)
    findings += shk_periods.capture_findings(project.shk(year, body).captures, year)
    findings += topics.check(calculator, year, topics.SHK)
    return ShkResult(
        year=year,
        body=body,
        inventory=inventory,
        energy=energy,
        filer=filer,
        sites=_Lazy(inventory.sites, _site_figures(calculator, inventory, energy, deductions, duties)),
        deductions=deductions,
        adjusted_steps=steps,
        adjusted_tco2e=max(ZERO, _sum(steps)),
        deadline=edition.deadline(year),
        findings=_merged(inventory, energy) + answers.apply(findings, project.year(year).answers),
    )


def _deductions(offsets: Offsets, inventory: Inventory) -> tuple[dict[str, list[Step]], list[Finding]]:
    deductions, findings = shk_caps.captured(offsets, inventory)
    if offsets.capped and inventory.edition.feature("certificates_in_basic"):
        steps, capping = shk_caps.capped(offsets.capped, shk_caps.kept(inventory.subtotals))
        findings += capping
        if steps:
            deductions[_INDIRECT] = steps
    return deductions, findings


def _figures(
    source: Inventory | SiteInventory, deductions: dict[str, list[Step]], duties: dict[str, Duty], plant: bool
) -> Figures:
    totals = source.totals
    tco2e = {name: totals.get(name, ZERO) for name in categories.SHK}
    tco2e |= {name: tco2e[name] + _sum(steps) for name, steps in deductions.items()}
    captures = [step for steps in deductions.values() for step in steps if step.key == "capture"]
    return Figures(
        tco2e=tco2e,
        crude_oil_kl=duties["energy"].amount,
        duties=duties,
        reported={name: int(value) for name, value in tco2e.items() if duties[categories.DUTY_OF[name]].due},
        before_allocation=before_allocation(source.subtotals, deductions) if plant else None,
        captured=-_sum(captures) if captures else ZERO,
    )


def before_allocation(parts: dict[str, Fraction], deductions: dict[str, list[Step]]) -> Fraction:
    """All the fuel burnt, less what was captured of it, with nothing taken off for supply to others."""
    return parts.get(subtotals.BURNT, ZERO) + _sum(step for key in categories.FUELS for step in deductions.get(key, ()))


def site_deductions(deductions: dict[str, list[Step]], inventory: Inventory, name: str) -> dict[str, list[Step]]:
    """The part of the filer's deductions that falls on one site, within that site's own caps."""

    def belongs(step: Step) -> bool:
        site = getattr(step.record, "site", "")
        return site == name or (not site and len(inventory.sites) == 1)

    found = {category: list(filter(belongs, steps)) for category, steps in deductions.items()}
    if found.get(_INDIRECT):
        found[_INDIRECT] = shk_caps.capped(found[_INDIRECT], shk_caps.kept(inventory.sites[name].subtotals))[0]
    return found


def unallocated(deductions: dict[str, list[Step]], inventory: Inventory) -> Fraction:
    """By how much the sites' figures add up to more than the filer's."""
    steps = deductions.get(_INDIRECT)
    if not steps:
        return ZERO
    named = inventory.sites if len(inventory.sites) == 1 else {getattr(step.record, "site", "") for step in steps}
    shares = (site_deductions(deductions, inventory, name) for name in named if name in inventory.sites)
    return _sum(step for share in shares for step in share.get(_INDIRECT, ())) - _sum(steps)


def _site_figures(
    calculator: Calculator,
    inventory: Inventory,
    energy: Inventory,
    deductions: dict[str, list[Step]],
    filer: dict[str, Duty],
) -> Callable[[str], Figures]:
    edition, project, listed = inventory.edition, calculator.project, calculator.sites
    industries = edition.feature("plant_industries")
    assert industries

    def figures(name: str) -> Figures:
        site, used = inventory.sites[name], energy.sites.get(name) or SiteInventory(name)
        duties = shk_duties.of_site(site.totals, crude_oil(used.totals), filer, edition.law_year)
        plant = False
        if name in listed and listed[name].power_plant:
            owner = project.bodies.get(listed[name].body, project.filer)
            code = listed[name].industry.code or owner.industry.code
            plant = not code or code.startswith(industries.items_of("value"))
        return _figures(site, site_deductions(deductions, inventory, name), duties, plant)

    return figures


class _Lazy(Mapping[str, Figures]):
    """A site's figures are worked out when asked for, so that an edit need not visit every site."""

    def __init__(self, names: Mapping[str, object], work: Callable[[str], Figures]) -> None:
        self._names, self._work = names, work
        self._done: dict[str, Figures] = {}

    def __getitem__(self, name: str) -> Figures:
        if name not in self._done:
            self._done[name] = self._work(name)
        return self._done[name]

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)


def _adjusted_steps(
    filer: Figures, inventory: Inventory, deductions: dict[str, list[Step]], offsets: Offsets
) -> tuple[list[Step], list[Finding]]:
    if not filer.must_report:
        return [], []
    steps = []
    for name in filer.reported:
        if name not in LEFT_OUT_OF_ADJUSTED and name in inventory.totals:
            change = inventory.subtotals.get(subtotals.adjustment(name), ZERO)
            basis = _("with the suppliers' adjusted factors") if change else ""
            steps.append(Step("gas", categories.label(name), inventory.totals[name] + change, basis))
            steps += [step for step in deductions.get(name, ()) if isinstance(step.record, Capture)]
    if not offsets.capped:
        return steps + offsets.free, []
    purchased = inventory.subtotals if filer.duties["energy"].due else {}
    capped, findings = shk_caps.capped(offsets.capped, shk_caps.kept(purchased, adjusted=True))
    return steps + capped + offsets.free, findings


def _merged(inventory: Inventory, energy: Inventory) -> list[Finding]:
    """The crude-oil test reads the same entries, so most of its findings are already there."""
    said = {(finding.code, id(finding.subject)) for finding in inventory.findings}
    worded = {finding.message for finding in inventory.findings if finding.level is not Level.ERROR}
    return inventory.findings + [
        finding
        for finding in energy.findings
        if (finding.code, id(finding.subject)) not in said
        and finding.message not in worded
        and finding.code != "outside"
    ]


def _notes(
    filer: Figures, employees: int | None, inventory: Inventory, deductions: dict[str, list[Step]]
) -> list[Finding]:
    findings = []
    if employees is None:
        message = _("The number of employees is not entered. Any gas over its threshold is taken as due.")
        findings.append(Finding(Level.WARNING, "employees.unknown", message, _("Filer"), field="employees"))
    if filer.must_report:
        message = _(
            "The adjusted total follows a notice whose text Santei could not confirm. "
            "Check it against the ministry's guidance."
        )
        findings.append(Finding(Level.NOTE, "adjusted.unconfirmed", message, _("Adjusted total")))
    steps = deductions.get(_INDIRECT, [])
    if steps:
        message = _(
            "Which credits and certificates lower the basic figure, and their caps, "
            "follow a notice whose text Santei could not confirm."
        )
        findings.append(Finding(Level.NOTE, "certificates.unconfirmed", message, categories.label(_INDIRECT)))
    if apart := unallocated(deductions, inventory):
        message = _(
            "{tonnes} t-CO2 of credits and certificates lowers the filer's figure, but that of no site or industry: "
            "they name no site, or exceed what their site bought."
        ).format(tonnes=grouped(apart, 3))
        findings.append(Finding(Level.NOTE, "certificates.unassigned", message, categories.label(_INDIRECT)))
    return findings
