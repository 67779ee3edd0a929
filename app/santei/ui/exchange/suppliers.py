"""The tables of supplier factors in use, and loading or removing one after seeing what it changes."""

from pathlib import Path

from msgspec.structs import replace
from PySide6.QtWidgets import QWidget

from santei.engine import supplier_change
from santei.engine.supplier_change import Change, FactorChange
from santei.exchange.suppliers.reading import Loaded, read_supplier_table
from santei.i18n import N_, _, listing, pgettext
from santei.model.finding import Level
from santei.model.project import Project
from santei.model.suppliers import SupplierTable
from santei.rules import suppliers
from santei.rules.editions import known_years
from santei.ui.importing.dialog import spreadsheet_filter
from santei.ui.kit import dialogs
from santei.ui.kit.binding import local
from santei.ui.kit.fields import NumberField
from santei.ui.kit.form import Form
from santei.ui.kit.results import ResultColumn, ResultTable
from santei.ui.kit.step import Step
from santei.ui.kit.tasks import run_task
from santei.ui.kit.widgets import Banner, button, label, row, tab_widget
from santei.ui.session import Session
from santei.ui.years import year_label

_ENERGIES = {"electricity": N_("Electricity"), "gas": N_("City gas"), "heat": N_("Heat supply")}
_PLACES = {"electricity": 6, "gas": 2, "heat": 4}  # as the ministries print them
_FUTURE = 10  # years past the latest edition for which a table may be loaded


def _title(table: SupplierTable) -> str:
    return f"{_(_ENERGIES[table.energy])}　{year_label(table.year)}"


class SuppliersPage(Step):
    def __init__(self, session: Session) -> None:
        intro = _(
            "The ministries publish the factors of electricity, city gas and heat suppliers every year. "
            "Download their workbook and load it here: you see what changes before anything does."
        )
        super().__init__(session, _("Supplier factors"), intro, guide="suppliers")
        self.load_button = button(_("Load the ministry's workbook…"), self._load, "primary")
        self.add(row(self.load_button))
        self.banner = self.add(Banner())
        self._year_title = self.add(label(role="heading"))
        energy, source = ResultColumn(pgettext("suppliers", "Energy")), ResultColumn(pgettext("suppliers", "Table"))
        columns = [energy, ResultColumn(pgettext("suppliers", "Origin")), source]
        self.used = self.add(ResultTable(columns, name=_("Tables in use"), fit=True))
        self.remove_button = button(_("Remove the chosen table…"), self._remove)
        self.add(row(label(_("Tables loaded into this file"), "heading"), None, self.remove_button))
        columns = [
            energy,
            ResultColumn(_("For the emissions of")),
            source,
            ResultColumn(pgettext("suppliers", "Rows"), 0),
        ]
        empty = _("No table has been loaded.")
        self.loaded = self.add(ResultTable(columns, empty, name=_("Tables loaded into this file"), fit=True))
        self.setFocusProxy(self.load_button)

    def refresh(self) -> None:
        year, tables = self.session.year, self.session.project.supplier_tables
        used = {energy: suppliers.table_for(energy, year, tables) for energy in _ENERGIES}
        self._year_title.setText(_("Tables used for {year}").format(year=year_label(year)))
        self.used.set_rows(
            [_(_ENERGIES[energy]), self._origin(table), table.source if table else ""] for energy, table in used.items()
        )
        lacking = any(table is None or table.year != year for table in used.values())
        text = _("Not every energy has this year's table. Load those of the energies that you buy before you file.")
        self.banner.set(text if lacking else "", Level.WARNING)
        self.loaded.set_rows(
            [_(_ENERGIES[one.energy]), year_label(one.year), one.source, len(one.rows)] for one in tables
        )
        self.remove_button.setEnabled(bool(tables))

    def _origin(self, table: SupplierTable | None) -> str:
        if table is None:
            return _("None: load one, or type the factors")
        if table.year != self.session.year:
            return _("Last year's, provisionally")
        return _("Loaded") if table in self.session.project.supplier_tables else _("Comes with Santei")

    def _load(self) -> None:
        for path in dialogs.open_files(self, _("Load the ministry's workbook…"), spreadsheet_filter()):
            self._load_file(path)

    def _load_file(self, path: Path) -> None:
        loaded = run_task(self, _("Reading the supplier table"), lambda progress: read_supplier_table(path, progress))
        year = loaded and (loaded.table.year or self._ask_year(loaded, path))
        if not loaded or not year:
            return
        table, notes = replace(loaded.table, year=year), list(loaded.notes)
        if year != self.session.year:
            message = _("This table is for the emissions of fiscal {year}, not of fiscal {shown}, which you have open.")
            notes.insert(0, message.format(year=year, shown=self.session.year))
        project = supplier_change.with_table(self.session.project, table)
        self._offer(_("Load a supplier table"), pgettext("suppliers", "Load"), table, project, notes)

    def _ask_year(self, loaded: Loaded, path: Path) -> int | None:
        intro = _(
            "{file} does not say which year's emissions it is for. That is not the year in its title: "
            "the table of 令和6年度実績 for electricity is used for fiscal 2025."
        )
        dialog = dialogs.Dialog(self, _("Which year is this table for?"), intro.format(file=path.name), "OK")
        answer = local(replace(loaded.table, rows=(), year=loaded.likely_year or self.session.year))
        first, last = known_years()[0], known_years()[-1] + _FUTURE
        field = NumberField(
            "year", _("For the emissions of"), integer=True, grouping=False, minimum=first, maximum=last, required=True
        )
        dialog.add(Form(answer, [field]))
        return answer.get().year if dialog.run() else None

    def _remove(self) -> None:
        project = self.session.project
        number = 0 if len(project.supplier_tables) == 1 else self.loaded.current_row()
        if number is None:
            dialogs.inform(self, _("Choose the table to remove in the list first."))
            return
        table = project.supplier_tables[number]
        without = supplier_change.without_table(project, table.energy, table.year)
        self._offer(_("Remove a supplier table"), pgettext("suppliers", "Remove"), table, without, [])

    def _offer(self, title: str, verb: str, table: SupplierTable, project: Project, notes: list[str]) -> None:
        before = self.session.project
        change = run_task(
            self,
            _("Working out what changes"),
            lambda progress: supplier_change.compare(before, project, table.energy, table.year, progress),
        )
        if change is None:
            return
        if any(filed.year == table.year for filed in before.filings) and change.figures:
            notes.append(
                _("A report of that year is marked as filed. It stays as filed, and will show the differences.")
            )
        if ChangeDialog(self, title, verb, table, change, notes).run() and self.session.edit(title, project):
            self.session.notify(_("Done: {edit}. Ctrl+Z undoes it.").format(edit=title))


class ChangeDialog(dialogs.Dialog):
    def __init__(
        self, parent: QWidget, title: str, verb: str, table: SupplierTable, change: Change, notes: list[str]
    ) -> None:
        intro = _("{source}. Rows: {rows:,}. Unit: {unit}.")
        intro = intro.format(source=table.source, rows=len(table.rows), unit=suppliers.UNITS[table.energy])
        super().__init__(parent, f"{title}：{_title(table)}", intro, verb)
        if change.lost:
            message = _("These contracts will have no factor, and count as errors until you correct them: {names}")
            notes = [message.format(names=listing(change.lost, 5)), *notes]
        self.add(Banner("\n".join(notes), Level.WARNING))
        self.tabs = self.add(tab_widget(title), 1)
        self.figures = self._add_figures(change)
        self.contracts = self._add_factors(
            _("Your contracts ({count:,})"), change.contracts, table, _("No entry of that year reads this table.")
        )
        self.rows = self._add_factors(
            _("Factors that change ({count:,})"), change.rows, table, _("Every factor stays the same.")
        )
        self.fit(1120, 620)

    def _add_figures(self, change: Change) -> ResultTable:
        name = _("Your figures that change ({count:,})").format(count=len(change.figures))
        columns = [
            ResultColumn(text)
            for text in (pgettext("suppliers", "Year"), _("Filer or site"), pgettext("suppliers", "Figure"))
        ]
        columns += [ResultColumn(text, 3, "t-CO2") for text in (_("Until now"), _("From now on"), _("Difference"))]
        table = ResultTable(columns, _("None of your figures changes."), name=name)
        table.set_rows([str(one.year), *one[1:], one.after - one.before] for one in change.figures)
        self.tabs.addTab(table, name)
        return table

    def _add_factors(self, name: str, changes: list[FactorChange], source: SupplierTable, empty: str) -> ResultTable:
        name = name.format(count=len(changes))
        values = [value for one in changes for pair in (one.before, one.after) for value in pair or ()]
        places = max([_PLACES[source.energy], *(-int(value.normalize().as_tuple().exponent) for value in values)])
        labels = (_("Basic, until now"), _("Basic, from now on"), _("Adjusted, until now"), _("Adjusted, from now on"))
        columns = [ResultColumn(_("Supplier and menu")), ResultColumn(pgettext("suppliers", "Change"))]
        table = ResultTable([*columns, *(ResultColumn(text, places) for text in labels)], empty, name=name)
        table.set_rows(
            [one.name, _kind(one), *(pair and pair[part] for part in range(2) for pair in (one.before, one.after))]
            for one in changes
        )
        self.tabs.addTab(table, name)
        return table


def _kind(change: FactorChange) -> str:
    if change.after is None:
        return _("Not listed")
    return _("Newly listed") if change.before is None else _("Same") if change.before == change.after else _("Changed")
