"""The GWPs in use, with how sure each is, and the user's own values."""

from santei.i18n import _
from santei.model.leak import OwnGwp
from santei.model.text import grouped
from santei.ui.kit.fields import NumberField, TextField
from santei.ui.kit.results import ResultColumn, ResultTable
from santei.ui.kit.step import Step
from santei.ui.kit.table import RecordTable
from santei.ui.kit.widgets import Card
from santei.ui.kit.wizard import State, StepSpec, state_of
from santei.ui.leak import state
from santei.ui.leak.register import refrigerant_field
from santei.ui.session import Session


def spec() -> StepSpec:
    def step_state(session: Session) -> State:
        return state_of(state.findings(session, OwnGwp)) if state.bind_details(session).get().gwps else State.NONE

    return StepSpec("gwps", _("GWPs"), GwpsStep, step_state, owns=lambda finding: finding.code.startswith("gwp."))


class GwpsStep(Step):
    def __init__(self, session: Session) -> None:
        intro = _(
            "The ministers' notice sets the GWPs. It was revised in March 2023, and Santei's values from fiscal 2023 "
            "have not been compared with it. Check the ones below against the notice."
        )
        super().__init__(session, _("GWPs"), intro, "leak")
        labels = (_("Refrigerant"), "GWP", _("Standing of the value"), _("Where it comes from"))
        columns = [ResultColumn(label, 0 if label == "GWP" else None) for label in labels]
        empty = _("The refrigerants of your fills and recoveries will be listed here.")
        self.in_use = self.add(ResultTable(columns, empty, name=_("GWPs in use"), fit=True))
        self.table = RecordTable(
            state.bind_details(session).at("gwps"),
            [refrigerant_field(20), NumberField("gwp", "GWP", width=10), TextField("basis", _("Where it comes from"))],
            OwnGwp,
            lambda: state.findings(session, OwnGwp),
            empty=_("No values of your own."),
            name=_("Your own values"),
        )
        self.table.setMinimumHeight(210)
        advice = _("For this year, a value entered here replaces Santei's, or adds a refrigerant that it lacks.")
        self.add(Card(_("Your own values"), advice)).add(self.table)

    def refresh(self) -> None:
        gwps = {name: leaks[0].gwp for name, leaks in state.result(self.session).refrigerants.items()}
        self.in_use.set_rows(
            (name, grouped(gwp.factor.value), gwp.standing, gwp.factor.provision) for name, gwp in gwps.items()
        )
