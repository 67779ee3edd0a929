"""Uncertainty and completeness, described once for the calculation statement and the screen."""

from collections.abc import Iterator, Sequence

from santei.engine.completeness import KEYS
from santei.engine.result import Inventory
from santei.engine.uncertainty import Assessment, Source, Spread, assess
from santei.forms.chapters import Chapter, Col, Figures, Item, Value, Words, percent
from santei.forms.charts.ranked import Bar, RankedChart
from santei.i18n import _, pgettext
from santei.model.quality import Notation, Quality
from santei.model.text import grouped
from santei.rules import categories

_MOST_BARS = 12


def written(spread: Spread | None) -> str:
    return spread.written() if spread else "―"


def if_stated(inventory: Inventory, quality: Quality) -> Iterator[Chapter]:
    """For a report that is published, which need not dwell on what nobody has assessed."""
    if quality.notations:
        yield Chapter(_("Completeness"), [*completeness(quality.notations)])
    if quality.uncertainties and (assessment := assess(inventory.lines(), quality)).spread:
        yield Chapter(pgettext("quality", "Uncertainty"), [*uncertainty(assessment)])


def uncertainty(assessment: Assessment) -> Iterator[Item]:
    yield Words(headline(assessment))
    if assessment.ranked:
        if assessment.by_gas():
            yield _by_gas(assessment)
        yield from _chart(assessment)
        yield _by_source(assessment)
        yield Words(
            _(
                "Each figure is the half-width of a 95 % interval. Factor and activity, and then the sources, are "
                "combined as the root of the sum of squares, the lower and upper sides apart. Sources are taken as "
                "independent. Captures, credits and the uncertainty of the GWPs are left out."
            ),
            small=True,
        )
    if assessment.unstated:
        columns = [Col(_source(), width=46), Col(_gas(), width=8), _emissions(), Col(_("Not stated"), width=18)]
        rows = [(one.label, one.stated.gas, one.tco2e, one.lacking) for one in assessment.unstated]
        yield Figures(_("Sources with no stated uncertainty"), columns, rows)


def headline(assessment: Assessment) -> str:
    if not assessment.sources:
        return _("There is no figure to assess yet.")
    if assessment.spread is None:
        return _("No uncertainty is stated for any source. That does not mean that the figures are certain.")
    figures = {"total": grouped(assessment.covered, 1), "tonnes": written(assessment.spread)}
    if not assessment.unstated:
        text = _("The total of {total} t-CO2 is uncertain by {percent} % ({tonnes} t-CO2).")
        return text.format(percent=written(assessment.percent), **figures)
    text = _(
        "The {total} t-CO2 with a stated uncertainty are uncertain by {percent} % ({tonnes} t-CO2). "
        "Sources with none ({count}) are left out, so the uncertainty of the whole is not known."
    )
    return text.format(percent=written(assessment.percent), count=len(assessment.unstated), **figures)


def _source() -> str:
    return pgettext("quality", "Source")


def _gas() -> str:
    return pgettext("quality", "Gas")


def _emissions() -> Col:
    return Col(pgettext("quality", "Emissions"), 1, "t-CO2")


def _range(label: str, unit: str = "%", width: int = 16) -> Col:
    return Col(label, 1, unit, width)


def _by_gas(assessment: Assessment) -> Figures:
    def row(name: str, part: Assessment) -> Sequence[Value]:
        return name, part.tco2e, percent(part.covered, part.tco2e), written(part.percent), written(part.spread)

    uncertain = pgettext("quality", "Uncertainty")
    columns = [
        Col(_gas(), width=32),
        _emissions(),
        Col(_("Share assessed"), 1, "%"),
        _range(uncertain),
        _range(uncertain, "t-CO2", 26),
    ]
    rows = [row(categories.label(gas), part) for gas, part in assessment.by_gas().items()]
    return Figures(_("Uncertainty by gas"), columns, rows, row(pgettext("quality", "Total"), assessment))


def _chart(assessment: Assessment) -> Iterator[RankedChart]:
    spreads = ((one, one.spread) for one in assessment.ranked[:_MOST_BARS])
    bars = [
        Bar(f"[{one.stated.gas}] {one.label}", spread.plus, -spread.minus, spread.written())
        for one, spread in spreads
        if spread and any(spread)
    ]
    if bars:
        yield RankedChart(_("What contributes most to the uncertainty"), "t-CO2", bars)


def _by_source(assessment: Assessment) -> Figures:
    whole = assessment.covered

    def row(one: Source) -> Sequence[Value]:
        spreads = (one.factor, one.amount, one.percent, one.spread and one.spread.percent_of(whole))
        return f"{one.label} ({one.stated.gas})", one.tco2e, *map(written, spreads), one.stated.basis

    titles = (pgettext("quality", "Factor"), pgettext("quality", "Activity"), _("Combined"), _("Of the total"))
    columns = [Col(_source()), _emissions(), *(_range(title, width=15) for title in titles)]
    columns.append(Col(pgettext("quality", "Basis"), width=26))
    return Figures(_("Uncertainty by source"), columns, [*map(row, assessment.ranked)])


def completeness(notations: Sequence[Notation]) -> Iterator[Item]:
    if not notations:
        yield Words(_("No source is marked as not occurring, not estimated, not applicable or included elsewhere."))
        return
    every = pgettext("quality", "All")
    columns = [
        Col(_source()),
        Col(_gas(), width=8),
        Col(_("Site"), width=16),
        Col(pgettext("quality", "Key"), width=20),
        Col(pgettext("quality", "Reason"), width=36),
    ]
    rows = [(one.activity, one.gas or every, one.site or every, key_label(one.key), one.reason) for one in notations]
    yield Figures(_("Sources with no figure"), columns, rows)
    yield Words(_("A key is not a zero, and adds nothing to any total."), small=True)


def key_label(key: str) -> str:
    return f"{key} {_(KEYS[key])}" if key in KEYS else key
