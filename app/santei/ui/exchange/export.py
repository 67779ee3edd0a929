"""The year's results and entries as a workbook or CSV, and filling a workbook of the user's own."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtWidgets import QApplication, QWidget

from santei import i18n
from santei.engine import shk
from santei.engine.calculator import Calculator
from santei.exchange.exporting import entries, template
from santei.exchange.exporting.case import case_of, findings_of
from santei.exchange.exporting.items import Item, items
from santei.exchange.marks import draft_notice
from santei.forms.shk_case import Case
from santei.i18n import _, listing, pgettext
from santei.model.finding import Level, has_errors
from santei.model.text import fold
from santei.ui.kit import dialogs, saving
from santei.ui.kit.results import ResultColumn, ResultTable
from santei.ui.kit.step import Step
from santei.ui.kit.tasks import Progress, run_task
from santei.ui.kit.widgets import Banner, Card, button, label, row, search_box
from santei.ui.session import Session


class _Values(NamedTuple):
    items: list[Item]
    draft_notice: str
    provisional_notice: str

    @property
    def mark(self) -> str:
        """For the name of a filled workbook."""
        if self.draft_notice:
            return "【下書き】"
        return "【暫定】" if self.provisional_notice else ""


class ExportPage(Step):
    def __init__(self, session: Session) -> None:
        super().__init__(session, _("Export to Excel"), guide="export")
        self.banner = self.add(Banner())
        self.banner.add_button(_("Open the checks"), lambda: session.open_page("shk", "checks"))
        intro = _(
            "Results by gas, site and month, the factors used, the entries, and a sheet in the form's order to type "
            "into EEGS. It cannot be uploaded to EEGS. The entries can be imported again."
        )
        card = self.add(Card(_("Santei's workbook"), intro))
        self.save_button = button(_("Save as a workbook…"), self._save_workbook, "primary")
        card.add(row(self.save_button, button(_("Save the entries as CSV…"), self._save_csv)))
        intro = _(
            "If you must use the ministry's own workbook, type field names such as {example} into its cells once. "
            "Santei fills a copy every year, and changes nothing else in it."
        )
        card = self.add(Card(_("Fill a workbook of your own"), intro.format(example="{{名称}}")))
        card.add(row(button(_("Choose the workbook and fill it…"), self._fill), button(_("Field names…"), self._list)))

    def refresh(self) -> None:
        session = self.session
        intro = _("The SHK figures of fiscal {year}, the same as on screen and in the printed form.")
        names = (session.project.filer_of(session.body).name, intro.format(year=session.year))
        self.intro_label.set("　".join(filter(None, names)))
        case = Case(session.project, session.result(shk.calculate))
        if has_errors(findings_of(case)):
            self.banner.set(_("There are errors, so what you export is marked as a draft."), Level.WARNING)
        else:
            self.banner.set(
                _("The figures are provisional, and a workbook that you export says so.") if case.notice else ""
            )

    def _save(
        self, title: str, name: str, filters: str, make: Callable[[Calculator, int, str, Progress], bytes]
    ) -> None:
        session = self.session
        project, year, body = session.project, session.year, session.body
        name = "_".join(filter(None, (f"{year}年度", body, name)))
        saving.save(
            self, session, title, name, filters, lambda progress: make(Calculator(project), year, body, progress)
        )

    def _save_workbook(self) -> None:
        def make(calculator: Calculator, year: int, body: str, progress: Progress) -> bytes:
            from santei.exchange.exporting.workbook import workbook

            return workbook(calculator, year, body, progress)

        self._save(_("Save as a workbook…"), "算定結果.xlsx", saving.WORKBOOK, make)

    def _save_csv(self) -> None:
        def make(calculator: Calculator, year: int, body: str, progress: Progress) -> bytes:
            return entries.to_csv(entries.entries_of(calculator, year, body), progress)

        self._save(_("Save the entries as CSV…"), "入力データ.csv", "CSV (*.csv)", make)

    def _items(self) -> _Values | None:
        project, year, body = self.session.project, self.session.year, self.session.body

        def work(progress: Progress) -> _Values:
            with i18n.using("ja"):
                case = case_of(Calculator(project), year, body, progress)
                return _Values(items(case), draft_notice(findings_of(case)), case.notice)

        return run_task(self, _("Calculating"), work)

    def _list(self) -> None:
        if found := self._items():
            FieldsDialog(self, found.items).run()

    def _fill(self) -> None:
        title = _("Fill a workbook of your own")
        source = dialogs.open_file(self, title, "Excel (*.xlsx *.xlsm)")
        if source is None or (found := self._items()) is None:
            return
        filled = run_task(
            self,
            title,
            lambda progress: template.fill(source, found.items, progress, found.draft_notice, found.provisional_notice),
        )
        if filled is None or not self._accepts(filled):
            return
        name = f"{found.mark}{source.stem}_{self.session.year}年度{source.suffix}"
        path = dialogs.save_file(self, title, name, f"Excel (*{source.suffix})")
        if path and path.exists() and path.samefile(source):
            dialogs.warn(
                self, _("That is the workbook with the field names."), _("Keep it for next year: choose another name.")
            )
        elif path and saving.write(self, title, path, lambda _progress: filled.data):
            self.session.notify(_("Cells filled: {count:,}. Saved {name}").format(count=filled.cells, name=path))

    def _accepts(self, filled: template.Filled) -> bool:
        if filled.errors:
            intro = _("Nothing was saved. Correct these cells in Excel, save the workbook, and fill it again.")
            dialog = dialogs.Dialog(self, _("Some field names cannot be filled"), intro)
            table = ResultTable([ResultColumn(pgettext("export", "Cell")), ResultColumn(pgettext("export", "Problem"))])
            dialog.add(table, 1).set_rows(filled.errors)
            dialog.fit(1000, 440)
            dialog.run()
            return False
        names = listing([item.name for item in filled.unplaced], 6)
        text = _("These values have no cell, and will be missing ({count:,}): {names}")
        question = _("The report has more rows than the workbook.")
        return not names or dialogs.confirm(self, question, text.format(count=len(filled.unplaced), names=names))


class FieldsDialog(dialogs.Dialog):
    def __init__(self, parent: QWidget, found: list[Item]) -> None:
        intro = _(
            "Press Enter on a row to copy its name, and paste it into a cell. For a second or third row of a list, "
            "change the number. For one character to a box, write {example}, and so on."
        )
        super().__init__(parent, _("Field names"), intro.format(example="{{法人番号#1}} {{法人番号#2}}"))
        first: dict[str, Item] = {}
        for item in found:
            first.setdefault(item.name, item)
        self._items = self._shown = list(first.values())
        self.search = self.add(search_box())
        labels = (_("Field name"), _("This year's value"), pgettext("export", "Unit"), _("Place in the form"))
        self.table = self.add(ResultTable([ResultColumn(text) for text in labels], name=_("Field names")), 1)
        self._copied = label(role="muted", wrap=False)
        self.buttons.insertWidget(0, self._copied)
        self.accept_button.setDefault(False)
        self.search.textChanged.connect(self._filter)
        self.table.cell_activated.connect(self._copy)
        self._filter("")
        self.fit(1120, 640)
        self.search.setFocus()

    def _filter(self, text: str) -> None:
        self._shown = [item for item in self._items if fold(text) in fold(item.name + item.section)]
        self.table.set_rows(
            [template.placeholder(one), one.text, one.unit, one.section.partition("　")[0]] for one in self._shown
        )

    def _copy(self, number: int, _column: int) -> None:
        QApplication.clipboard().setText(name := template.placeholder(self._shown[number]))
        self._copied.setText(_("Copied {name}").format(name=name))
