"""The year's results of a plant's own methods."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from santei.i18n import _, pgettext
from santei.methods.plant.declared import methods
from santei.methods.plant.runs import Run, by_run, run_of, with_run
from santei.model.entry import Entry
from santei.model.finding import Finding, worst
from santei.model.text import grouped
from santei.ui.common.per_site import PerSite
from santei.ui.common.site_list import only_site, own_sites
from santei.ui.kit import dialogs
from santei.ui.kit.results import ResultColumn, ResultTable
from santei.ui.kit.step import Step
from santei.ui.kit.widgets import Banner, button, row
from santei.ui.methods import standing
from santei.ui.session import Session

_RUNS = PerSite(lambda session, site: by_run(session.calculator.ledger.at(session.year, site)).items())


def saved_runs(session: Session) -> dict[Run, list[Entry]]:
    def gather() -> dict[Run, list[Entry]]:
        calculator = session.calculator
        by_site = _RUNS.values(session, [calculator.ledger.years.get(session.year, {})], session.year)
        return {
            run: entries for runs in by_site for run, entries in runs if calculator.body_of(run.site) == session.body
        }

    return session.memo(saved_runs, gather)


def run_findings(session: Session) -> list[Finding]:
    entries = {id(entry) for members in saved_runs(session).values() for entry in members}
    findings = session.calculator.inventory("shk", session.year, session.body).findings if entries else []
    return [finding for finding in findings if id(finding.subject) in entries]


def open_run(session: Session, parent: QWidget, entry: Entry) -> None:
    run = run_of(entry)
    if run and run.name in methods():
        _edit(session, parent, run, run)
    else:
        dialogs.inform(parent, _("This version of Santei does not have the calculator that gave this result."))


def _edit(session: Session, parent: QWidget, old: Run | None, start: Run) -> None:
    from santei.ui.methods.calculator import CalculatorDialog

    dialog = CalculatorDialog(parent, session, start, saved=old is not None)
    if dialog.run():
        session.edit(_("Save the result"), with_run(session.project, old, dialog.current()))


class RunsStep(Step):
    def __init__(self, session: Session) -> None:
        intro = _(
            "A plant may replace the statutory calculation of a source by a better method, and explain it on the "
            "form. If you use the statutory factors, you need nothing here."
        )
        super().__init__(session, _("A plant's own methods"), intro, "methods", scroll=False)
        self._runs: list[tuple[Run, list[Entry]]] = []
        self._on_current = [
            button(_("Open the result"), self.open_current),
            button(_("Delete the result"), self.remove),
        ]
        self.add(row(button(_("New calculation…"), self.start, "primary"), *self._on_current))
        empty = _("No results yet. There are calculators for aluminium, magnesium, lead, ferroalloys and F-gases.")
        self.table = self.add(ResultTable([], empty, name=self.title), 1)
        self.table.setSelectionBehavior(ResultTable.SelectionBehavior.SelectRows)
        self.remarks = self.add(Banner())
        self.table.cell_activated.connect(self.open_current)
        self.table.selectionModel().currentChanged.connect(self._describe)

    def refresh(self) -> None:
        session, current = self.session, self.table.current_row() or 0
        self._runs = list(saved_runs(session).items())
        schemes = standing.schemes(session)
        columns = [ResultColumn(_("Site")), ResultColumn(_("Calculator")), ResultColumn(_("Gas emitted"))]
        columns += [ResultColumn("t-CO2", 3), *(ResultColumn(_(standing.SCHEMES[scheme])) for scheme in schemes)]
        self.table.set_rows((), columns=columns)  # what is left if the year has no law
        self.table.set_rows([self._row(run, entries, schemes) for run, entries in self._runs])
        self.table.setCurrentIndex(self.table.model().index(min(current, len(self._runs) - 1), 0))
        self._describe()

    def _row(self, run: Run, entries: list[Entry], schemes: list[str]) -> list[object]:
        calculator = self.session.calculator
        title = str(methods()[run.name].title) if run.name in methods() else run.name
        amounts = (
            f"{one.substance} {_('Not entered') if one.quantity is None else f'{grouped(one.quantity, 6)} {one.unit}'}"
            for one in entries
        )
        return [
            " / ".join(filter(None, (run.site, run.note))),
            title,
            _(", ").join(amounts),
            standing.tco2e(calculator, entries),
            *(standing.brief(calculator, scheme, entries) for scheme in schemes),
        ]

    def _current(self) -> tuple[Run, list[Entry]] | None:
        place = self.table.current_row()
        return None if place is None else self._runs[place]

    def _describe(self) -> None:
        current = self._current()
        for made in self._on_current:
            made.setEnabled(current is not None)
        findings = [one for one in run_findings(self.session) if one.subject in current[1]] if current else []
        first = worst(findings)
        self.remarks.set("\n".join(dict.fromkeys(one.message for one in findings)), first.level if first else "note")

    def start(self) -> None:
        from santei.ui.methods.chooser import Chooser

        chooser = Chooser(self)
        if chooser.run():
            site = only_site(own_sites(self.session))
            _edit(self.session, self, None, Run(chooser.chosen(), site, self.session.year))

    def open_current(self) -> None:
        if current := self._current():
            open_run(self.session, self, current[1][0])

    def remove(self) -> None:
        current = self._current()
        text = _("Its inputs go with it, and rows that it stood in for count again. Undo (Ctrl+Z) brings it back.")
        if current and dialogs.confirm(self, _("Delete this result?"), text, pgettext("table", "Delete")):
            self.session.edit(_("Delete the result"), with_run(self.session.project, current[0], None))

    def go_to(self, finding: Finding) -> bool:
        self.catch_up()
        for place, (_run, entries) in enumerate(self._runs):
            if finding.subject in entries:
                self.table.sortByColumn(-1, Qt.SortOrder.AscendingOrder)
                self.table.setCurrentIndex(self.table.model().index(place, 0))
                self.table.setFocus()
                return True
        return False
