"""To whom and by when the report goes, and the other forms that can go with it."""

from functools import partial

from msgspec.structs import replace

from santei.engine.shk_cells import OLD_FORM
from santei.forms.shk_case import Case
from santei.i18n import _
from santei.model.finding import Finding
from santei.model.shk_forms import FormDetails, Information, Withholding
from santei.rules import offices
from santei.ui.kit.binding import bind_shk
from santei.ui.kit.fields import DateField, Field, TextField
from santei.ui.kit.form import Form
from santei.ui.kit.step import Step
from santei.ui.kit.widgets import Banner, Card, Tile, label
from santei.ui.kit.wizard import State, StepSpec
from santei.ui.session import Session
from santei.ui.shk import progress
from santei.ui.shk.documents import form_findings
from santei.ui.years import date_text


def case(session: Session) -> Case:
    return session.memo(case, lambda: Case(session.project, progress.result(session)))


def addressees(session: Session) -> str:
    return _(", ").join(case(session).addressees) or _("not known yet: choose the main business")


def spec() -> StepSpec:
    return StepSpec(
        "submission",
        _("Addressee and other forms"),
        SubmissionStep,
        lambda session: State.DONE if session.project.filer_of(session.body).industry.minister else State.TODO,
        lambda session: bool(progress.form_edition(session)),
        lambda finding: isinstance(finding.subject, FormDetails | Withholding | Information),
    )


class SubmissionStep(Step):
    def __init__(self, session: Session) -> None:
        intro = _("The report goes to each minister in charge of one of your businesses.")
        super().__init__(session, _("Addressee and other forms"), intro, "other-forms")
        card = self.add(Card())
        self.summary = card.add(Banner())
        self._offices = card.add(label(role="muted"))
        card.add(Form(bind_shk(session).at("forms"), _fields(), partial(form_findings, session)))
        others = self.add(Card(_("Forms that can go with the report (optional)")))
        self.tiles = {
            key: others.add(Tile(title, detail, partial(session.open_page, key)))
            for key, title, detail in _other_forms()
        }

    def refresh(self) -> None:
        session = self.session
        self.summary.set(summary(session))
        self._offices.set("\n".join(self._delegations()))
        self.tiles["shk-disk"].setVisible(progress.form_edition(session) == OLD_FORM)

    def go_to(self, finding: Finding) -> bool:
        """A finding about one of the other forms is shown in that form's wizard."""
        key = f"shk-{finding.code.partition('.')[0]}"
        if key not in self.tiles:
            return super().go_to(finding)
        self.session.open_page(key)
        self.session.go_to(finding)
        return True

    def _delegations(self) -> list[str]:
        now = case(self.session)
        industries = [now.filer.industry, *(total.industry for total in now.industries)]
        message = _("For {minister}, hand it in to the office that covers your head office: {delegate}.")
        return [
            message.format(minister=one.minister, delegate=one.delegate)
            for one in offices.addressees(industries, now.details.forms.filing_date or now.result.deadline)
            if one.delegate and now.form != OLD_FORM
        ]


def summary(session: Session) -> str:
    deadline = date_text(progress.result(session).deadline)
    return _("Deadline: {date}. Addressed to: {names}").format(date=deadline, names=addressees(session))


def _fields() -> list[Field]:
    return [
        DateField("filing_date", _("Date handed in"), hint=_("Leave it empty to write it in by hand.")),
        TextField(
            "addressees",
            _("Print these addressees instead"),
            hint=_("Optional. Separate several with 、 as in 環境大臣、関東経済産業局長."),
            get=lambda forms: "、".join(forms.addressees),
            put=lambda forms, text: replace(forms, addressees=tuple(filter(None, map(str.strip, text.split("、"))))),
        ),
        TextField("agent", _("Agent"), hint=_("Title and name, if someone files for the representative.")),
    ]


def _other_forms() -> list[tuple[str, str, str]]:
    return [
        (
            "shk-information",
            _("様式第2: further information"),
            _("Explain this year's change and your measures. It is published with the figures."),
        ),
        (
            "shk-withholding",
            _("様式第1の2: request to withhold"),
            _("Ask that a figure not be published, where that would harm your interests."),
        ),
        ("shk-disk", _("様式第3: disk slip"), _("The paper that goes with a report handed in on a disk.")),
    ]
