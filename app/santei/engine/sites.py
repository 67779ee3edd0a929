"""One site's groups and their rates, multiplied out."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Self

from santei import i18n
from santei.engine import plausibility
from santei.engine.first_quarter import in_first_quarter
from santei.engine.groups import Group
from santei.engine.rates import resolver
from santei.engine.resolution import Law, Resolution
from santei.engine.result import ZERO, Line, Outside, Rate, SiteInventory, Workings
from santei.i18n import _
from santei.model.bulk import give_way
from santei.model.entry import Entry
from santei.model.finding import Finding, Level, at_entry
from santei.model.sums import total
from santei.model.text import grouped
from santei.rules.terms import DEDUCTIONS


class Scheme:
    """One scheme's law for one year, applied to sites in the language in which it was asked for."""

    def __init__(self, law: Law) -> None:
        self.name, self._language = law.scheme, i18n.language()
        self.resolve = resolver(law, self._language)

    def work(self, site: SiteInventory) -> Workings:
        give_way()
        if i18n.language() != self._language:
            with i18n.using(self._language):
                return self.work(site)
        return _Builder(site.name, self).add(site.groups, site.early).finish()

    def work_on(self, site: SiteInventory, groups: Iterable[Group]) -> Workings:
        """Only some of a site's groups, with its first quarter. None of them may reach the rest of the site."""
        return _Builder(site.name, self).add(groups, site.early).site


class _Builder:
    def __init__(self, name: str, scheme: Scheme) -> None:
        self.site = Workings(name)
        self._scheme, self._resolve = scheme.name, scheme.resolve

    def add(self, groups: Iterable[Group], early: Iterable[Group]) -> Self:
        for group in groups:
            resolution = self._resolve(group.pattern)
            self._report(group, resolution)
            if resolution.outside:
                known = group.pattern.activity
                activity = known.name if known else group.pattern.key.activity
                self.site.outside.append(Outside(self.site.name, activity, group.entries, resolution.outside))
            if resolution.by_fiscal_year:
                self._add_lines(group, group.counted, resolution.by_fiscal_year, resolution)
            if resolution.by_calendar:
                within = [entry for entry in group.counted if not in_first_quarter(entry)]
                whole = len(within) == len(group.counted)
                self._add_lines(group, group.counted if whole else within, resolution.by_calendar, resolution)
                if not whole:
                    self._note_calendar(next(filter(in_first_quarter, group.counted)))
        for group in early:
            resolution = self._resolve(group.pattern)
            self._report(group, resolution)
            self._add_lines(group, group.counted, resolution.by_calendar, resolution)
            if group.counted:
                self._note_calendar(group.counted[0])
        return self

    def finish(self) -> Workings:
        site = self.site
        self._replace_by_methods()
        if not plausibility.is_ordinary(site.lines):
            self._check_negatives()
            site.findings += plausibility.check_size(site.lines)
        return site

    def _report(self, group: Group, resolution: Resolution) -> None:
        for problem in resolution.problems:
            if problem.level is Level.ERROR:
                self.site.findings += [at_entry(entry, *problem) for entry in group.entries]
            else:
                self.site.remarked.append((group.entries[0], problem))
        if group.findings and not resolution.outside:
            self.site.findings += group.findings
        if group.least is None and self._scheme == "shk" and resolution.rates and not resolution.subtracts_recovery:
            unused = [entry for entry in group.entries if entry.recovered]
            message = _("The formula for this activity subtracts nothing, so the recovered amount is not used.")
            self.site.findings += [
                at_entry(one, Level.WARNING, "recovered.unused", message, "recovered") for one in unused
            ]

    def _note_calendar(self, entry: Entry) -> None:
        message = _(
            "SHK counts fluorinated gases by calendar year: January to March {year} is in the report for fiscal {year}."
        ).format(year=entry.calendar_year)
        self.site.remarked.append((entry, (Level.NOTE, "period.calendar", message, "month")))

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
        lines = self.site.beside if resolution.beside else self.site.lines
        for rate in rates:
            taken_back = recovered * rate.recovery_scale if recovering and recovered else ZERO
            lines.append(Line(self.site.name, rate, entries, quantity, taken_back))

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
        self.site.findings.append(at_entry(entry, level, code, message, "recovered"))
        return level is not Level.ERROR

    def _replace_by_methods(self) -> None:
        site = self.site
        if site.beside or "method" in [line.rate.shape for line in site.lines]:
            # Few projects have a calculator, and loading them all would slow every start.
            from santei.engine.replacement import replace_by_methods
            from santei.engine.run_checks import check_runs

            site.findings += check_runs((*site.lines, *site.beside))
            replace_by_methods(site, self._resolve)

    def _check_negatives(self) -> None:
        """Neither a deduction nor a correction may take off more than there is."""
        lines = self.site.lines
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
                self.site.findings.append(_error(line, "deduction.excess", text))


def _error(line: Line, code: str, message: str) -> Finding:
    return at_entry(line.entries[0], Level.ERROR, code, message, "quantity")
