"""Who has been asked, who has answered, and the two buttons between."""

from pathlib import Path

from PySide6.QtWidgets import QComboBox

from santei.exchange.collecting.requests import NO_DEPARTMENT, Letter, Request, Row, State, requests
from santei.i18n import _, pgettext, sentences
from santei.model.entry import FISCAL_MONTHS
from santei.model.finding import Level
from santei.ui.importing.dialog import spreadsheet_filter
from santei.ui.importing.tool import import_files
from santei.ui.kit import dialogs
from santei.ui.kit.binding import local
from santei.ui.kit.clipboard import copy_block
from santei.ui.kit.fields import DateField, TextField
from santei.ui.kit.form import Form
from santei.ui.kit.results import ResultColumn, ResultTable
from santei.ui.kit.step import Step
from santei.ui.kit.tasks import Progress, run_task
from santei.ui.kit.widgets import Banner, button, label, row
from santei.ui.session import Session


def _state(request: Request) -> str:
    if not request.open:
        return "✓ " + (_("Answered") if request.files else _("Already entered"))
    return "△ " + _("Answered in part") if request.state is State.PARTLY else "× " + _("No answer yet")


def _gap(one: Row) -> list[str]:
    entry = one.pattern
    months = _(", ").join(_("month {month}").format(month=month) for month in one.missing)
    what = " / ".join(filter(None, (entry.activity, entry.kind, entry.equipment, entry.supplier)))
    return [entry.site, what, _("The whole year") if one.missing == FISCAL_MONTHS else months]


class CollectPage(Step):
    def __init__(self, session: Session) -> None:
        intro = _(
            "Give each department a workbook that lists its sites and last year's figures, then load the returns."
        )
        super().__init__(session, _("Hand out and collect"), intro, guide="collect", scroll=False)
        self._requests: list[Request] = []
        self.hand_button = button(_("1. Make the workbooks…"), self._hand_out, "primary")
        folder = button(_("2. Load a folder of returns…"), self._load_folder)
        files = button(_("Load single files…"), self._load_files, "link")
        self.add(row(self.hand_button, folder, files))
        self.banner = self.add(Banner())
        self._sites_button = self.banner.add_button(_("Open the sites"), lambda: session.open_page("sites"))
        columns = [ResultColumn(_("Department")), ResultColumn(pgettext("collect", "State"))]
        columns += [ResultColumn(text, 0) for text in (_("Sites asked"), _("Rows asked"), _("Rows open"))]
        columns.append(ResultColumn(_("Latest return")))
        self.table = self.add(ResultTable(columns, _("There are no sites yet."), name=_("Departments")), 3)
        self.table.setSelectionBehavior(ResultTable.SelectionBehavior.SelectRows)
        self.table.selectionModel().currentRowChanged.connect(self._show_gaps)
        self._gaps_title = label(role="strong", wrap=False)
        self._copy_button = button(_("Copy for a reminder"), self._copy_gaps, "link")
        self.add(row(self._gaps_title, None, self._copy_button))
        gaps = [
            ResultColumn(text)
            for text in (pgettext("collect", "Site"), pgettext("collect", "Activity"), _("Months open"))
        ]
        self.gaps = self.add(ResultTable(gaps, _("Nothing is open."), name=_("What is still open")), 2)
        self.setFocusProxy(self.hand_button)

    def refresh(self) -> None:
        order = list(State)
        self._requests = sorted(
            requests(self.session.project, self.session.year), key=lambda one: order.index(one.state)
        )
        self.table.set_rows(
            [one.department, _state(one), len(one.sites), len(one.asked), len(one.open), "".join(one.files[-1:])]
            for one in self._requests
        )
        self.table.selectRow(0)
        self.hand_button.setEnabled(bool(self._requests))
        self._summarise()
        self._show_gaps()

    def _summarise(self) -> None:
        loose = sum(len(one.sites) for one in self._requests if one.department == NO_DEPARTMENT)
        waiting, partly, done = (sum(one.state is state for one in self._requests) for state in State)
        text = _("Departments: {done} complete, {partly} answered in part, {waiting} with no answer.")
        text = text.format(done=done, partly=partly, waiting=waiting)
        if loose:
            text = sentences(text, _("Sites with no department ({count:,}) share one workbook.").format(count=loose))
        if not self._requests:
            text = _("Enter or import your sites first, each with its department.")
        self.banner.set(text, "good" if done and not (waiting or partly) else Level.NOTE)
        self._sites_button.setVisible(bool(loose) or not self._requests)

    def _chosen(self) -> Request | None:
        number = self.table.current_row()
        return self._requests[number] if number is not None else next(iter(self._requests), None)

    def _show_gaps(self) -> None:
        request = self._chosen()
        title = _("Still open at {department}").format(department=request.department) if request else ""
        self._gaps_title.setText(title)
        self.gaps.set_rows(map(_gap, request.open if request else ()))
        self._copy_button.setEnabled(bool(request and request.open))

    def _copy_gaps(self) -> None:
        copy_block(self.gaps.texts())
        self.session.notify(_("Copied. Paste it into your reminder."))

    def _hand_out(self) -> None:
        session, contact = self.session, self.session.project.filer.contact
        letter = local(Letter(contact=" ".join(filter(None, (contact.department, contact.name, contact.phone)))))
        title = _("Make the workbooks for fiscal {year}").format(year=session.year)
        intro = _("They are saved in a new folder. Amounts that you have entered yourself are not asked for.")
        dialog = dialogs.Dialog(self, title, intro, _("Choose where to save…"))
        scopes = self._scopes()
        scope = dialog.add(QComboBox())
        scope.setAccessibleName(_("Departments"))
        scope.addItems(list(scopes))
        fields = [DateField("deadline", _("Reply by")), TextField("contact", _("Whom to ask"), width=40)]
        dialog.add(Form(letter, fields, label_width=120))
        if not dialog.run():
            return
        project, year, chosen, words = session.project, session.year, scopes[scope.currentText()], letter.get()
        if (parent := dialogs.open_folder(self, title)) is None:
            return

        def work(progress: Progress) -> Path:
            from santei.exchange.collecting.handout import hand_out

            return hand_out(project, year, chosen, words, parent, progress)

        if folder := run_task(self, title, work):
            text = _("Send each department its own file. When they come back, put them in one folder and load it.")
            dialogs.inform(self, _("Workbooks saved: {count:,}").format(count=len(chosen)), f"{folder}\n\n{text}")

    def _scopes(self) -> dict[str, list[Request]]:
        scopes = {_("All departments ({count:,})").format(count=len(self._requests)): self._requests}
        waiting = [one for one in self._requests if one.state is State.WAITING]
        if 0 < len(waiting) < len(self._requests):
            scopes[_("Those with no answer yet ({count:,})").format(count=len(waiting))] = waiting
        return scopes | {one.department: [one] for one in self._requests}

    def _load_folder(self) -> None:
        if folder := dialogs.open_folder(self, _("The folder of returns")):
            import_files(self.session, self, [folder])

    def _load_files(self) -> None:
        if paths := dialogs.open_files(self, _("Load single files…"), spreadsheet_filter()):
            import_files(self.session, self, paths)
