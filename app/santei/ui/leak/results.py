"""The leaks by refrigerant, site and prefecture, and the tests."""

from collections.abc import Callable, Mapping

from santei.engine import leak_explain
from santei.engine.leak_result import Leak, LeakResult, kilograms, tonnes
from santei.engine.result import Explanation
from santei.forms.chapters import Chapter, Col, Figures, Words
from santei.i18n import _
from santei.model.text import grouped
from santei.ui.kit.chapters import ChaptersStep, Compose
from santei.ui.leak import state
from santei.ui.session import Session

_Extra = tuple[str, Callable[[str], str]]


def _table(result: LeakResult, first: str, groups: Mapping[str, list[Leak]], extra: _Extra) -> Figures:
    names = list(groups)
    columns = [
        Col(first),
        Col(_("Filled less recovered"), 1, "kg"),
        Col(_("Calculated leaks"), 1, "t-CO2"),
        Col(extra[0]),
    ]
    rows = [
        (name or _("(Not entered)"), kilograms(leaks), tonnes(leaks), extra[1](name)) for name, leaks in groups.items()
    ]

    def of_row(row: int) -> Explanation:
        return leak_explain.leaks(names[row], groups[names[row]]) if row < len(names) else leak_explain.total(result)

    return Figures(
        _("Calculated leaks"), columns, rows, (_("Total"), kilograms(result.leaks), result.total_tco2e, ""), of_row
    )


def _refrigerants(result: LeakResult) -> Chapter:
    def gwp(name: str) -> str:
        used = result.refrigerants[name][0].gwp
        return f"{grouped(used.factor.value)} ({used.standing})"

    return Chapter("", [Words(result.reason), _table(result, _("Refrigerant"), result.refrigerants, ("GWP", gwp))])


def _sites(result: LeakResult) -> Chapter:
    rule = _("A site that leaks {threshold} t-CO2 or more by itself is reported on a sheet of its own.")
    listed: _Extra = (_("Own sheet"), lambda name: _("Listed site") if name in result.listed_sites else "")
    table = _table(result, _("Site name"), result.sites, listed)
    return Chapter("", [Words(rule.format(threshold=grouped(result.site_threshold.value))), table])


def _prefectures(result: LeakResult) -> Chapter:
    def names(prefecture: str) -> str:
        return _(", ").join(dict.fromkeys(leak.refrigerant for leak in result.prefectures[prefecture]))

    return Chapter("", [_table(result, _("Prefecture"), result.prefectures, (_("Refrigerant"), names))])


def _tab(chapter: Callable[[LeakResult], Chapter]) -> Compose:
    return lambda session: [chapter(state.result(session))] if state.result(session).answered else []


def step(session: Session) -> ChaptersStep:
    tabs = ((_("By refrigerant"), _refrigerants), (_("By site"), _sites), (_("By prefecture"), _prefectures))
    return ChaptersStep(session, "leak", [(title, _tab(chapter)) for title, chapter in tabs], state.findings)
