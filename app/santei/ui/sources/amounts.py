"""The amounts that one record gives the statute's formulas, and their emissions."""

from collections.abc import Sequence
from fractions import Fraction

from santei.engine import explain
from santei.engine.result import Explanation
from santei.i18n import _, pgettext, sentences
from santei.methods.livestock import YEAR_DAYS
from santei.model.text import grouped
from santei.rules.catalogue import catalogue
from santei.ui.kit.results import ResultColumn, ResultTable
from santei.ui.sources.source import Outcome, total

_PLACES = 4


class AmountsTable(ResultTable):
    def __init__(self) -> None:
        columns = [
            ResultColumn(pgettext("entry", "Activity")),
            ResultColumn(pgettext("entry", "Kind")),
            ResultColumn(_("Gases emitted")),
            ResultColumn(pgettext("entry", "Quantity"), _PLACES),
            ResultColumn("t-CO2", 1),
        ]
        empty = _("The amounts appear here as you fill in the row.")
        super().__init__(columns, explain=lambda row, _column: _explain(self._outcomes[row]), empty=empty, fit=True)
        self.setAccessibleName(_("Derived amounts"))
        self._outcomes: Sequence[Outcome] = ()

    def show_outcomes(self, outcomes: Sequence[Outcome]) -> None:
        self._outcomes = outcomes
        self.set_rows([(*_names(one), _gases(one), _amount(one), one.value) for one in outcomes])


def _names(outcome: Outcome) -> tuple[str, str]:
    entry = outcome.entry
    kind = catalogue().kinds(entry.activity).get(entry.kind)
    return catalogue().find_activity(entry.activity).label, kind.label if kind else entry.kind


def _amount(outcome: Outcome) -> str:
    entry = outcome.entry
    amount = Fraction(entry.quantity or 0) * Fraction(entry.days or YEAR_DAYS) / Fraction(YEAR_DAYS)
    return f"{grouped(amount, _PLACES)} {entry.unit}"


def _gases(outcome: Outcome) -> str:
    if outcome.reason:
        return _("Not counted")
    return ", ".join(dict.fromkeys(line.rate.gas for line in outcome.lines))


def _explain(outcome: Outcome) -> Explanation:
    value = _gases(outcome) if outcome.value is None else explain.amount(outcome.value)
    basis = sentences(outcome.entry.derivation, outcome.reason)
    return Explanation(" / ".join(filter(None, _names(outcome))), value, basis, [*map(explain.line, outcome.lines)])


def explain_all(name: str, outcomes: Sequence[Outcome]) -> Explanation:
    return Explanation(name, explain.amount(total(outcomes) or Fraction(0)), children=[*map(_explain, outcomes)])
