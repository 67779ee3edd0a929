"""The periodic report under the 省エネ法 can stand in for energy CO2 (温対法 art. 34)."""

from santei.i18n import _
from santei.ui.kit.binding import bind_shk
from santei.ui.kit.fields import CheckField
from santei.ui.kit.form import Form
from santei.ui.kit.step import Step
from santei.ui.kit.widgets import Banner, Card, button, row
from santei.ui.kit.wizard import State, StepSpec
from santei.ui.session import Session
from santei.ui.shk import progress


def _ticked(session: Session) -> bool:
    return session.project.shk(session.year, session.body).energy_report


def spec() -> StepSpec:
    return StepSpec(
        "stand_in",
        _("Energy Conservation Act"),
        StandInStep,
        lambda session: State.DONE if _ticked(session) else State.NONE,
        lambda session: _ticked(session) or progress.result(session).filer.duties["energy"].due,
        lambda finding: finding.field == "energy_report",
    )


class StandInStep(Step):
    def __init__(self, session: Session) -> None:
        intro = _(
            "A filer who must report energy CO2 normally also files the periodic report (定期報告) under the Energy "
            "Conservation Act. That report then counts as the report of energy CO2."
        )
        super().__init__(session, _("Energy Conservation Act"), intro, "shk")
        card = self.add(Card())
        card.add(Form(bind_shk(session), [CheckField("energy_report", _("We file the periodic report for this year"))]))
        self.outcome = card.add(Banner())
        card.add(row(button(_("Open the energy sheet"), lambda: session.open_page("energy"))))

    def refresh(self) -> None:
        due = progress.result(self.session).filer.must_report
        if "energy" not in due:
            text = _("Energy use is below the threshold, so this changes nothing.")
        elif not _ticked(self.session):
            text = _("Energy CO2 is printed in 様式第1.")
        elif due == ["energy"]:
            text = _("No other gas is due, so you need not file 様式第1.")
        else:
            text = _("File 様式第1 for the other gases. Its energy CO2 is left blank.")
        self.outcome.set(text)
