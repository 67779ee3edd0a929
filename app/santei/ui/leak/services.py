"""Fills and recoveries, copied from the service certificates."""

import dataclasses

from santei.engine import leak_explain
from santei.engine.leak_result import Leak
from santei.engine.result import Explanation
from santei.i18n import _, language, sentences
from santei.model.entry import Entry
from santei.model.finding import Finding, SanteiError, locate
from santei.model.leak import FILL, RECOVERY
from santei.model.text import grouped
from santei.ui.kit.entry_fields import activity_of
from santei.ui.kit.entry_table import EntryTable
from santei.ui.kit.fields import CheckField, ComputedField
from santei.ui.kit.form import Form
from santei.ui.kit.step import Step
from santei.ui.kit.widgets import Banner
from santei.ui.kit.wizard import StepSpec, state_of
from santei.ui.leak import state
from santei.ui.leak.register import refrigerant_field
from santei.ui.session import Session

_FIRST_COLUMNS = ("site", "asset", "activity", "kind", "month", "substance", "quantity", "unit")


def spec() -> StepSpec:
    return StepSpec(
        "services",
        _("Fills and recoveries"),
        ServicesStep,
        lambda session: state_of(state.findings(session, Entry), state.result(session).answered),
        owns=lambda finding: isinstance(finding.subject, Entry) or finding.code == "leak.unanswered",
    )


def _belongs(entry: Entry) -> bool:
    activity = activity_of(entry)
    return activity is None or activity.name in (FILL, RECOVERY)


class ServicesStep(Step):
    def __init__(self, session: Session) -> None:
        intro = _(
            "One row for each fill and each recovery on your service certificates. If a repair spans two fiscal "
            "years, give both rows the same job number, and they count in the year of the fill."
        )
        super().__init__(session, _("Fills and recoveries"), intro, "leak", scroll=False)
        none = CheckField("no_service", _("No refrigerant was filled or recovered in this year"))
        self.none = self.add(Form(state.bind_details(session), [none]))
        self.carried = self.add(Banner())
        self.table = self.add(self._table(), 1)
        self.table.months_button.hide()  # servicing is irregular

    def _table(self) -> EntryTable:
        figure = ComputedField("figure", "t-CO2", get=self._figure, explain=self._explain, numeric=True, width=10)
        table = EntryTable(
            self.session,
            keep=_belongs,
            activities=lambda: (FILL, RECOVERY),
            scheme="leak",
            columns=(*_FIRST_COLUMNS, "link"),
            findings=self._findings,
            figure=figure,
        )
        fields = table.fields.by_path
        fields["asset"] = dataclasses.replace(fields["asset"], width=9)
        fields["substance"] = refrigerant_field()
        widths = {"activity": 14, "kind": 10} if language() == "ja" else {"activity": 23, "kind": 18}
        fields |= {path: dataclasses.replace(fields[path], width=width) for path, width in widths.items()}
        table.fields.by_path = {path: fields[path] for path in _FIRST_COLUMNS} | fields
        return table

    def refresh(self) -> None:
        result = state.result(self.session)
        self.none.setVisible(not (result.leaks or result.left_out))
        carried = sum(one.entry.year != result.year for leak in result.leaks for one in leak.services)
        message = _("Recoveries of other years that count here by their job number, and are not in this table: {count}")
        self.carried.set(message.format(count=carried) if carried else "")

    def _findings(self) -> list[Finding]:
        return state.findings(self.session, Entry)

    def _row(self, entry: Entry) -> Leak | str | None:
        """An entry's own part of the leaks, or why it has none."""

        def index() -> dict[int, Leak | str]:
            try:
                result = state.result(self.session)
            except SanteiError:  # the page says why nothing can be calculated
                return {}
            rows: dict[int, Leak | str] = {id(entry): reason for entry, reason in result.left_out}
            return rows | {id(one.entry): leak for leak in result.leaks for one in leak.services}

        row = self.session.memo(ServicesStep, index).get(id(entry))
        if isinstance(row, Leak):
            return dataclasses.replace(row, services=[one for one in row.services if one.entry is entry][:1])
        return row

    def _figure(self, entry: Entry) -> str:
        row = self._row(entry)
        if isinstance(row, Leak):
            return grouped(row.tco2e, 3, pad=True)
        return _("Not counted") if row else "—"

    def _explain(self, entry: Entry) -> Explanation:
        row = self._row(entry)
        if isinstance(row, Leak):
            return leak_explain.leaks(locate(entry), [row])
        reasons = [row] if row else [finding.message for finding in self._findings() if finding.subject is entry]
        return Explanation(locate(entry), self._figure(entry), sentences(*reasons))
