"""A first draft of 様式第2's account of the year's change. It states what changed; only the filer knows why."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from fractions import Fraction

from santei import i18n
from santei.engine import shk
from santei.engine.calculator import Calculator
from santei.engine.result import ZERO, Line
from santei.engine.shk_result import ShkResult
from santei.forms.kit.dates import era_fiscal_year
from santei.i18n import _
from santei.model.finding import SanteiError, has_errors
from santei.model.text import grouped
from santei.rules import categories

_CAUSES = 3


def draft_change(calculator: Calculator, year: int, body: str = "", site: str = "") -> str:
    """Japanese text comparing the gases reported this year with the year before. Withheld gases are left out."""
    now, before = (_comparable(calculator, each, body, site) for each in (year, year - 1))
    requests = calculator.project.shk(year, body).forms.withholdings
    withheld = {request.item for request in requests if request.site in (site, "") or not site}
    gases = [gas for gas in now.figures(site or None).must_report if gas not in withheld]
    if not gases:
        raise SanteiError(_("No gas is both reported and published here, so there is no change to describe."))
    with i18n.using("ja"):
        return "\n".join(_sentences(now, before, site, gases))


def _comparable(calculator: Calculator, year: int, body: str, site: str) -> ShkResult:
    result = shk.calculate(calculator, year, body)
    if has_errors(result.findings):
        message = _("Fiscal {year} has errors, so its figures cannot be compared. Correct them first.")
    elif not any(entry.year == year for line in result.inventory.lines(site=site or None) for entry in line.entries):
        message = _(
            "Nothing is entered here for fiscal {year}, so there is nothing to compare. Write the text yourself."
        )
    else:
        return result
    raise SanteiError(message.format(year=year))


def _sentences(now: ShkResult, before: ShkResult, site: str, gases: list[str]) -> Iterator[str]:
    compared: list[str] = []
    for gas in gases:
        keys = categories.DUTIES[gas]
        new, old = (int(result.figures(site or None).of_gas(gas)) for result in (now, before))
        opening = f"{era_fiscal_year(now.year)}の{categories.label(gas)}の排出量は{new:,} t-CO2"
        if any(before.inventory.lines(*keys, site=site or None)):
            compared += keys
            yield f"{opening}で、前年度（{old:,} t-CO2）{_difference(new, old)}。"
        else:
            yield f"{opening}であった（前年度は算定していない）。"
    if compared:
        new_lines, old_lines = (list(result.inventory.lines(*compared, site=site or None)) for result in (now, before))
        yield from _causes(new_lines, old_lines)
        if _rates_differ(new_lines, old_lines):
            yield "なお、この増減には、排出係数又は地球温暖化係数が前年度と異なることによるものを含む。"


def _difference(new: int, old: int) -> str:
    if new == old:
        return "と同じであった"
    tenths = round(Fraction(abs(new - old) * 1000, old)) if old else 0
    share = f"（{grouped(Fraction(tenths, 10), 1, pad=True)}％）" if tenths else ""
    return f"から{abs(new - old):,} t-CO2{share}{'増加' if new > old else '減少'}した"


def _causes(new: Collection[Line], old: Collection[Line]) -> Iterator[str]:
    changes: dict[str, Fraction] = defaultdict(lambda: ZERO)
    for lines, sign in ((new, 1), (old, -1)):
        for line in lines:
            changes[line.rate.activity] += sign * line.value
    largest = sorted(changes.items(), key=lambda item: -abs(item[1]))[:_CAUSES]
    parts = [f"{name}（{abs(int(by)):,} t-CO2の{'増加' if by > 0 else '減少'}）" for name, by in largest if int(by)]
    if parts:
        yield f"増減の大きい活動は、{'、'.join(parts)}である。"


def _rates_differ(new: Collection[Line], old: Collection[Line]) -> bool:
    """Whether any source of both years is counted at another rate."""

    def rates(lines: Collection[Line]) -> dict[tuple[str, ...], set[Fraction]]:
        found: dict[tuple[str, ...], set[Fraction]] = defaultdict(set)
        for line in lines:
            rate = line.rate
            found[rate.activity, rate.kind, rate.equipment, rate.gas].add(rate.per_unit * rate.weight.value)
        return found

    now, before = rates(new), rates(old)
    return any(now[source] != before[source] for source in now.keys() & before.keys())
