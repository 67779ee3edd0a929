"""The wizard of 様式第2: further information, with this year's change drafted from the figures."""

from functools import partial

from msgspec.structs import replace

from santei.forms import shk_change
from santei.i18n import _
from santei.model.finding import Finding, SanteiError
from santei.model.shk_forms import Information
from santei.ui.kit import dialogs
from santei.ui.kit.binding import bind_shk, local
from santei.ui.kit.fields import ChoiceField, Field, Option, TextField
from santei.ui.kit.focus import commit_typing
from santei.ui.kit.form import Form
from santei.ui.kit.step import Step
from santei.ui.kit.widgets import Banner, Card, button, row
from santei.ui.kit.wizard import Wizard
from santei.ui.session import Session
from santei.ui.shk import documents, other_forms
from santei.ui.shk.other_forms import findings_about, scope_options

Sheets = tuple[Information, ...]


def build(session: Session) -> Wizard:
    step = other_forms.spec("information", _("What to tell"), InformationStep, Information, documents.has_information)
    return other_forms.wizard(session, step, documents.information())


def _with_sheet(sheets: Sheets, sheet: Information) -> Sheets:
    """A sheet that is emptied goes, so that the report's 有/無 follows the text."""
    old = next((other for other in sheets if other.site == sheet.site), None)
    others = tuple(other for other in sheets if other is not old)
    return (sheet, *others) if sheet.filled else others


class InformationStep(Step):
    def __init__(self, session: Session) -> None:
        intro = _("Every part is optional, and all that you write is published. Write in Japanese.")
        super().__init__(session, _("What to tell"), intro, "other-forms")
        self._site = local("")
        self._sheet = bind_shk(session).at("forms.information").view(self._chosen, _with_sheet)
        card = self.add(Card())
        scope = ChoiceField(
            "",
            _("About"),
            choices=lambda _site: self._scopes(),
            hint=_("The filer and each site with its own sheet can have one each."),
        )
        self.scope = card.add(Form(self._site, [scope]))
        self.draft_button = button(_("Draft the change from the figures"), self.draft)
        card.add(row(self.draft_button))
        self.problem = card.add(Banner())
        self.form = card.add(Form(self._sheet, _fields(), partial(findings_about, session, Information)))
        self._site.changed.connect(self.form.turn_to_other_record)

    def _chosen(self, sheets: Sheets) -> Information:
        site = self._site.get()
        return next((sheet for sheet in sheets if sheet.site == site), Information(site))

    def _scopes(self) -> list[Option]:
        options = scope_options(self.session)
        written = {sheet.site for sheet in documents.details(self.session).information}
        return [*options, *map(Option, sorted(written - {option.value for option in options}))]

    def refresh(self) -> None:
        self.problem.set("")
        if self._site.get() not in [option.value for option in self._scopes()]:
            self._site.set("", "")

    def draft(self) -> None:
        commit_typing()
        session, sheet = self.session, self._sheet.get()
        try:
            text = shk_change.draft_change(session.calculator, session.year, session.body, sheet.site)
        except SanteiError as error:
            self.problem.set(str(error), "warning")
            return
        question = _("Replace what is written about the change?")
        if sheet.change in ("", text) or dialogs.confirm(self, question, ""):
            self._sheet.set(self.draft_button.text(), replace(sheet, change=text))

    def go_to(self, finding: Finding) -> bool:
        if isinstance(finding.subject, Information):
            self._site.set("", finding.subject.site)
        return super().go_to(finding)


def _fields() -> list[Field]:
    hint = _("A draft gives the figures only: add the reasons. It does not follow later edits.")
    return [
        TextField("change", _("Change in emissions"), multiline=True, hint=hint),
        TextField("intensity", _("Change in emissions per unit"), multiline=True),
        TextField("measures", _("Measures taken to reduce them"), multiline=True),
        TextField("method", _("How you calculate and keep the data"), multiline=True),
        TextField("other", _("Anything else"), multiline=True),
    ]
