"""One site's groups and their rates, multiplied out."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from santei.engine import plausibility
from santei.engine.first_quarter import in_first_quarter
from santei.engine.groups import Group, total
from santei.engine.resolution import Resolution, Resolve
from santei.engine.result import ZERO, Line, Outside, Rate, SiteInventory
from santei.i18n import _
from santei.model.entry import Entry
from santei.model.finding import Finding, Level, at_entry
from santei.model.text import grouped
from santei.rules.terms import DEDUCTIONS


class SiteBuilder:
    def __init__(self, name: str, scheme: str, resolve: Resolve) -> None:
        self._site = SiteInventory(name)
        self._by_calendar = scheme == "shk"
        self._scheme = scheme
        self._resolve = resolve

    def add_year(self, groups: Iterable[Group]) -> None:
        for group in groups:
            resolution = self._resolve(group.key)
            self._report(group, resolution)
            if resolution.outside:
                activity = group.activity.name if group.activity else group.key.activity
                self._site.outside.append(Outside(self._site.name, activity, group.entries, resolution.outside))
            fiscal, calendar = resolution.by_period if self._by_calendar else (resolution.rates, None)
            if fiscal:
                self._add_lines(group, group.counted, fiscal, resolution)
            if calendar:
                within = [entry for entry in group.counted if not in_first_quarter(entry)]
                self._add_lines(group, within, calendar, resolution)
                self._note_calendar(next(filter(in_first_quarter, group.counted), None))

    def add_first_quarter(self, groups: Iterable[Group]) -> None:
        """Add January to March of the fiscal year before, for the gases that follow the calendar year."""
        for group in groups:
            resolution = self._resolve(group.key)
            self._report(group, resolution)
            self._add_lines(group, group.counted, resolution.by_period[1], resolution)
            self._note_calendar(next(iter(group.counted), None))

    def finish(self) -> SiteInventory:
        site = self._site
        self._replace_by_methods()
        if not plausibility.is_ordinary(site.lines):
            self._check_negatives()
            site.findings += plausibility.check_size(site)
        return site

    def _report(self, group: Group, resolution: Resolution) -> None:
        for problem in resolution.problems:
            if problem.level is Level.ERROR:
                self._site.findings += [at_entry(entry, *problem) for entry in group.entries]
            else:
                self._site.remarked.append((group.entries[0], problem))
        if group.findings and not resolution.outside:
            self._site.findings += group.findings
        unused = [entry for entry in group.entries if entry.recovered] if self._scheme == "shk" else None
        if unused and resolution.rates and not resolution.subtracts_recovery:
            message = _("The formula for this activity subtracts nothing, so the recovered amount is not used.")
            self._site.findings += [
                at_entry(one, Level.WARNING, "recovered.unused", message, "recovered") for one in unused
            ]

    def _note_calendar(self, entry: Entry | None) -> None:
        if entry:
            message = _(
                "SHK counts fluorinated gases by calendar year: January to March {year} is in the report for "
                "fiscal {year}."
            ).format(year=entry.calendar_year)
            self._site.remarked.append((entry, (Level.NOTE, "period.calendar", message, "month")))

    def _add_lines(self, group: Group, entries: Sequence[Entry], rates: list[Rate], resolution: Resolution) -> None:
        recovered = ZERO
        if recovering := resolution.subtracts_recovery and [rate for rate in rates if rate.recovery_scale]:
            entries = [entry for entry in entries if self._recovery_is_possible(entry, recovering)]
            recovered = Fraction(total(entry.recovered for entry in entries if entry.recovered))
        if not entries:
            return
        quantity = (
            group.quantity if entries is group.counted else total(one.quantity for one in entries if one.quantity)
        )
        lines = self._site.beside if resolution.beside else self._site.lines
        for rate in rates:
            taken_back = recovered * rate.recovery_scale if recovering and recovered else ZERO
            lines.append(Line(self._site.name, rate, entries, quantity, taken_back))

    def _recovery_is_possible(self, entry: Entry, rates: list[Rate]) -> bool:
        level, code = Level.ERROR, "recovered.excess"
        most = min(Fraction(entry.quantity or 0) * rate.scale * rate.per_unit / rate.recovery_scale for rate in rates)
        if entry.recovered is None:
            level, code = Level.WARNING, "recovered.missing"
            message = _("No recovered amount is entered, so all of it counts as emitted. Enter it (0 if none).")
        elif entry.correction:
            return True
        elif entry.recovered < 0:
            code, message = "recovered.negative", _("The recovered amount cannot be negative.")
        elif entry.recovered > most:
            message = _("The recovered amount is more than the {most} {unit} that there was to recover.")
            message = message.format(most=grouped(most, 9), unit=entry.unit)
        else:
            return True
        self._site.findings.append(at_entry(entry, level, code, message, "recovered"))
        return level is not Level.ERROR

    def _replace_by_methods(self) -> None:
        site = self._site
        if site.beside or "method" in [line.rate.shape for line in site.lines]:
            # Few projects have a calculator, and loading them all would slow every start.
            from santei.engine.replacement import replace_by_methods
            from santei.engine.run_checks import check_runs

            site.findings += check_runs((*site.lines, *site.beside))
            replace_by_methods(site, self._resolve)

    def _check_negatives(self) -> None:
        """Neither a deduction nor a correction may take off more than there is."""
        lines = self._site.lines
        for line in (line for line in lines if line.value.numerator < 0):
            rate = line.rate
            deduction = rate.shape in DEDUCTIONS
            sources = rate.against if deduction else (rate.activity,)
            net = sum(
                other.value
                for other in lines
                if (other.rate.gas, other.rate.category) == (rate.gas, rate.category)
                and (not sources or other.rate.activity in (*sources, rate.activity))
            )
            if net < 0:
                message = _("This takes off {excess} more than the site's {gas} that it can be set against.")
                unit = "kL" if self._scheme == "energy" else "t-CO2"
                text = message.format(excess=f"{grouped(-net, 3)} {unit}", gas=rate.gas)
                self._site.findings.append(_error(line, "deduction.excess", text))


def _error(line: Line, code: str, message: str) -> Finding:
    return at_entry(line.entries[0], Level.ERROR, code, message, "quantity")
