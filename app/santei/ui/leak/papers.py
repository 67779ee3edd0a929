"""What the leak report's two forms ask beyond the figures."""

from msgspec.structs import replace

from santei.forms import leak_fields, leak_information
from santei.i18n import _
from santei.model.finding import has_errors
from santei.model.leak import LeakDetails
from santei.ui.kit import dialogs
from santei.ui.kit.fields import CheckField, ComputedField, DateField, Field, TextField
from santei.ui.kit.focus import commit_typing
from santei.ui.kit.form import Form
from santei.ui.kit.step import Step
from santei.ui.kit.widgets import Card, button, row
from santei.ui.kit.wizard import StepSpec, state_of
from santei.ui.leak import state
from santei.ui.session import Session


def spec() -> StepSpec:
    return StepSpec(
        "papers",
        _("Addressee and 様式第2"),
        PapersStep,
        lambda session: state_of(
            state.form_findings(session, LeakDetails), bool(session.project.filer_of(session.body).industry.minister)
        ),
        owns=lambda finding: isinstance(finding.subject, LeakDetails),
    )


class PapersStep(Step):
    def __init__(self, session: Session) -> None:
        intro = _("The report goes to each minister in charge of one of your businesses.")
        super().__init__(session, _("Addressee and 様式第2"), intro, "leak")
        self._details = state.bind_details(session)
        self.add(Card()).add(self._form(self._cover_fields()))
        card = self.add(
            Card("様式第2", _("Every part is optional, and all that you write is published. Write in Japanese."))
        )
        card.add(self._form([CheckField("attach_information", _("Attach 様式第2, with further information"))]))
        self.draft_button = button(_("Draft the change and the breakdown from the figures"), self.draft)
        self._draft_row = card.add(row(self.draft_button))
        self.texts = card.add(self._form(_text_fields()))

    def _form(self, fields: list[Field]) -> Form:
        return Form(self._details, fields, lambda: state.form_findings(self.session, LeakDetails))

    def _cover_fields(self) -> list[Field]:
        hint = _("Optional. Separate several with 、 as in 環境大臣、総務大臣.")
        return [
            ComputedField("ministers", _("Ministers in charge"), get=lambda _details: self._ministers()),
            TextField("addressee", _("Print these addressees instead"), hint=hint),
            DateField("filing_date", _("Date handed in"), hint=_("Leave it empty to write it in by hand.")),
        ]

    def _ministers(self) -> str:
        return _(", ").join(leak_fields.ministers(self.session.calculator, self.session.body))

    def refresh(self) -> None:
        attached = self._details.get().attach_information
        for widget in (self._draft_row, self.texts):
            widget.setVisible(attached)
        result = state.result(self.session)
        self.draft_button.setEnabled(result.answered and not has_errors(result.findings))

    def draft(self) -> None:
        commit_typing()
        session, details = self.session, self._details.get()
        old, case = details.information, (session.calculator, session.year, session.body)
        new = replace(
            old, changes=leak_information.draft_changes(*case), breakdown=leak_information.draft_breakdown(*case)
        )
        question = _("Replace what is written about the change and the breakdown?")
        if new == old or not (old.changes or old.breakdown) or dialogs.confirm(self, question, ""):
            self._details.set(self.draft_button.text(), replace(details, information=new))


def _text_fields() -> list[Field]:
    hint = _("A draft gives the figures only: add the reasons. It does not follow later edits.")
    return [
        TextField("information.changes", _("Change in leaks"), multiline=True, hint=hint),
        TextField("information.breakdown", _("Breakdown by type of product"), multiline=True),
        TextField("information.measures_taken", _("Measures taken to reduce leaks"), multiline=True),
        TextField("information.measures_planned", _("Measures planned"), multiline=True),
        TextField("information.other", _("Anything else"), multiline=True),
    ]
