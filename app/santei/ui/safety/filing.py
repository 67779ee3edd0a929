"""Marking a report as filed, from its preview."""

import datetime

import msgspec
from msgspec.structs import replace

from santei.engine import filing, leak
from santei.engine.calculator import Calculator
from santei.i18n import _
from santei.model.finding import SanteiError
from santei.model.project import Project
from santei.ui.kit import dialogs
from santei.ui.kit.binding import local
from santei.ui.kit.fields import DateField, TextField
from santei.ui.kit.form import Form
from santei.ui.kit.pdf_view import joined
from santei.ui.kit.tasks import run_task
from santei.ui.kit.widgets import Banner, Live, column
from santei.ui.safety.filed import FiledDialog
from santei.ui.session import Session


class _Answers(msgspec.Struct, frozen=True):
    filed_on: datetime.date | None
    note: str = ""


class FilingPanel(Live):
    def __init__(self, session: Session, report: str) -> None:
        super().__init__(session.changed)
        self._session, self._report = session, report
        self.banner = Banner()
        column(self).addWidget(self.banner)
        self.record_button = self.banner.add_button(_("What was filed"), self.show_filed)
        self.mark_button = self.banner.add_button(_("Mark as filed"), self.mark)

    def refresh(self) -> None:
        session = self._session
        last = filing.latest(session.project, self._report, session.year, session.body)
        self.record_button.setVisible(last is not None)
        self.mark_button.setText(_("Mark as filed again") if last else _("Mark as filed"))
        self.mark_button.setAccessibleName(self.mark_button.text())
        if last is None:
            self.banner.set(_invitation(self._report))
            return
        try:
            changed = filing.changes_since(session.calculator, last)
        except SanteiError as error:
            self.banner.set(str(error), "error")
            return
        if changed:
            message = _("Filed on {date:%Y/%m/%d}. Figures that have changed since: {count:,}.")
        else:
            message = _("Filed on {date:%Y/%m/%d}. No figure has changed since.")
        self.banner.set(message.format(date=last.filed_on, count=len(changed)), "warning" if changed else "good")

    def show_filed(self) -> None:
        FiledDialog(self, self._session, self._report).run()

    def mark(self) -> None:
        answers = local(_Answers(datetime.date.today()))
        intro = _(
            "The figures, the factors and the PDF are kept in the project as they are now. "
            "You can still edit, and Santei will show what has changed. Nothing is sent anywhere."
        )
        dialog = dialogs.Dialog(self, _("Mark as filed"), intro, _("Record it"))
        note = TextField("note", _("Memo"), hint=_("A receipt number, or the reason for a correction"), width=36)
        dialog.add(Form(answers, [DateField("filed_on", _("Date filed"), required=True), note]))
        if dialog.run():
            self._record(answers.get())

    def _record(self, answers: _Answers) -> None:
        session, report = self._session, self._report
        project, year, body = session.project, session.year, session.body
        frozen = run_task(self, _("Mark as filed"), lambda _progress: _freeze(project, report, year, body, answers))
        if frozen and session.edit(_("Mark as filed"), _with_attachments(*frozen)):
            session.notify(_("The filing is recorded. Save the project to keep it."))


def _invitation(report: str) -> str:
    """The municipal total is published, and the energy sheet is only typed from."""
    if report == "municipal":
        return _("Once you have published the total, mark it as filed to keep its figures and PDF.")
    if report == "energy":
        return _("Once you have filed the periodic report, record it here to keep this sheet's figures and PDF.")
    return _("Once you have filed the report, record it here to keep its figures and PDF.")


def _papers(project: Project, report: str, year: int, body: str) -> list[str]:
    """The report's form, and those that its cover says are handed in with it."""
    attached = {}
    if report == "shk":
        forms = project.shk(year, body).forms
        attached["withholding"] = bool(forms.withholdings)
        attached["information"] = any(sheet.filled for sheet in forms.information)
    elif report == "leak":
        attached["information"] = leak.details_of(project, year, body).attach_information
    return ["main", *(name for name, goes in attached.items() if goes)]


def _with_attachments(project: Project, attachments: list[bytes]) -> Project:
    *earlier, last = project.filings
    whole = replace(last, pdf=joined([last.pdf, *attachments])) if attachments else last
    return replace(project, filings=(*earlier, whole))


def _freeze(project: Project, report: str, year: int, body: str, answers: _Answers) -> tuple[Project, list[bytes]]:
    from santei.forms.printables import PRINTABLES

    if answers.filed_on is None:
        raise SanteiError(_("Enter the date on which the report was filed."))
    calculator = Calculator(project)
    names = _papers(project, report, year, body)
    form, *attached = (PRINTABLES[report][name](calculator, year, body) for name in names)
    if form.draft:
        raise SanteiError(_("A draft cannot be marked as filed. Mend the errors on the checks page first."))
    if drafts := [paper.title for paper in attached if paper.draft]:
        raise SanteiError(
            _("“{title}” goes with this report, and is a draft. Finish it first.").format(title=drafts[0])
        )
    filed = filing.mark_filed(calculator, report, year, body, form.pdf, answers.filed_on, answers.note)
    return filed, [paper.pdf for paper in attached]
