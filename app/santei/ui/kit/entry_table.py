"""The ledger of the chosen year as a table, with only the columns that its rows need."""

from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from operator import attrgetter
from typing import Any

from msgspec.structs import replace
from PySide6.QtWidgets import QCheckBox

from santei.engine.first_quarter import in_first_quarter
from santei.i18n import _, listing, sentences
from santei.model.entry import Entry
from santei.model.finding import Finding, Level
from santei.rules import terms
from santei.rules.catalogue import catalogue
from santei.rules.categories import CALENDAR_YEAR
from santei.ui.kit.binding import bind_project
from santei.ui.kit.entry_fields import OWN_FACTORS, QUALIFIERS, EntryFields, activity_of, holds, needs, with_activity
from santei.ui.kit.entry_figures import EntryFigures
from santei.ui.kit.fields import ComputedField, Field
from santei.ui.kit.table import RecordTable
from santei.ui.session import Session

_ALWAYS = {"site", "activity", "month", "quantity", "unit", "note"}
_OPTIONAL = (*QUALIFIERS, *OWN_FACTORS, "correction", "asset", "link")
_YEARS_NAMED = 3
_FEW_ACTIVITIES = 4  # so few that their columns can be shown before any is entered


def _asked(entry: Entry) -> frozenset[str]:
    """Part-year use is possible for every stock, and a kind for bought electricity, but they are seldom wanted."""
    bought = (activity := activity_of(entry)) and terms.energy_of(activity.name, entry.year) == "electricity"
    return needs(entry) - {"days", "months", "kind" if bought else ""}


class EntryTable(RecordTable):
    """Rows are those that `keep` takes; without it those of `activities`, or of `categories`, or all."""

    def __init__(
        self,
        session: Session,
        keep: Callable[[Entry], bool] | None = None,
        activities: Callable[[], Sequence[str]] | None = None,
        scheme: str = "shk",
        categories: Collection[str] = (),
        site: str = "",
        columns: Collection[str] = (),
        findings: Callable[[], Iterable[Finding]] | None = None,
        empty: str = "",
        figure: ComputedField | None = None,
    ) -> None:
        """`figure` replaces the column of t-CO2, for a scheme that is not calculated from terms."""
        self.session, self.site, self._scheme = session, site, scheme
        self._keep, self._activities, self._categories = keep, activities, frozenset(categories)
        self._fixed_columns = _ALWAYS | set(columns)
        self._wanted: set[str] = set()
        self._listed: frozenset[str] | None = None
        self._elsewhere: frozenset[str] = frozenset()
        self._belongs: dict[str, bool] = {}
        self.fields = EntryFields(session, lambda: self._listed, all_bodies=scheme == "municipal")
        self.fields.early_months = scheme == "shk" and bool(self._categories & CALENDAR_YEAR)
        self._own_figure = figure
        self._set_figures()
        empty = empty or _("No entries yet. Type in the first row, paste cells from Excel, or drop a file here.")
        binding = bind_project(session).at("entries")
        super().__init__(binding, self._columns(), self.new_entry, findings, self._shows, empty, name=_("Entries"))
        self.usual_hint = _("Tab goes to the next cell, and Alt+Down opens a list. You can paste from Excel.")
        self.offer_import(session)
        self.months_button = self.add_button(_("Enter twelve months…"), self.enter_months)
        self.add_action(_("Enter twelve months…"), self.enter_months, "Ctrl+M")
        self.all_columns = QCheckBox(_("Show all columns"))
        self.all_columns.setToolTip(_("Kinds of electricity, own factors, heat values, part-year use and corrections"))
        self.all_columns.toggled.connect(self._fit_columns)
        self.toolbar.insertWidget(self.toolbar.count() - 1, self.all_columns)
        self.model.locked = lambda entry: entry.method is not None  # it is changed in its calculator
        self.model.filtered.connect(self._survey)
        self.model.replaced.connect(self._widen)

    def set_scheme(self, scheme: str) -> None:
        self._scheme, self.fields.all_bodies = scheme, scheme == "municipal"
        self._set_figures()
        self.refilter()

    def new_entry(self) -> Entry:
        """Only what cannot be otherwise is filled in."""
        sites = self.fields.site_names()
        entry = Entry(site=self.site or (sites[0] if len(sites) == 1 else ""), year=self.session.year)
        return with_activity(entry, *self._listed) if self._listed and len(self._listed) == 1 else entry

    def enter_months(self) -> None:
        from santei.ui.kit.months import MonthsDialog

        self.catch_up()
        dialog = MonthsDialog(self, self.session, self.fields, self.current_record() or self.new_entry())
        if dialog.run() and (project := dialog.changed_project()):
            self.session.edit(_("Twelve months"), project)

    def scope(self) -> Hashable:
        return (self.session.year, self.session.body, self.session.project.sites, self.site, self._listed)

    def refresh(self) -> None:
        self._prepare()
        super().refresh()

    def refilter(self) -> None:
        self._prepare()
        super().refilter()

    def after_edit(self) -> None:
        written = self.model.written
        self._widen(written)
        super().after_edit()
        self._say_whole_years(written)

    def _say_whole_years(self, written: Sequence[Entry]) -> None:
        """A bare 2026 may have been the start of 2026/1, which is in the fiscal year before."""
        if years := [entry.year for entry in written if not entry.month and entry.year != self.session.year]:
            message = _(
                "Rows that name a year and no month: {count:,}. They count as the whole of {years}, April to March, "
                "and not in the year shown. Ctrl+Z undoes it."
            )
            names = listing([_("FY{year}").format(year=year) for year in sorted(set(years))], _YEARS_NAMED)
            others = self.banner.text() if sum(not self._shows(entry) for entry in written) > len(years) else ""
            self.banner.set(sentences(message.format(count=len(years), years=names), others), Level.WARNING)

    def stray_message(self) -> str:
        return _("Rows that belong to another year or page: {count}. They are kept, and counted where they belong.")

    def findings_of(self, record: Any) -> Iterable[Finding]:
        return super().findings_of(record) if self._findings or not self._figures else self._figures.findings(record)

    def copy_of(self, record: Any) -> Any:
        return replace(record, file="", sheet="", row=0)  # or a corrected return would replace the copy too

    def go_to(self, record: Any, field: str = "") -> bool:
        self.catch_up()
        if not isinstance(record, Entry) or not self._shows(record):
            return False
        self._wanted.add(field)
        self._fit_columns()
        return super().go_to(record, field)

    def open_cell(self, row: int, number: int) -> None:
        record = self.model.record(row)
        if record.method and self.model.fields[number] is not self._figure:
            from santei.ui.methods.runs import open_run

            open_run(self.session, self, record)
        else:
            super().open_cell(row, number)

    def hint_at(self, record: Any, number: int) -> str:
        field, activity = self.model.fields[number], activity_of(record) if record else None
        if record and record.method and field is not self._figure:
            return _("A calculator's result. Press Enter to open it.")
        if activity is None:
            return field.hint
        kind = catalogue().kinds(activity.name).get(record.kind)
        unit = (kind and kind.unit) or activity.unit
        if field.path in ("factor", "adjusted_factor"):
            return _("Tonnes of gas for each {unit}. Leave it empty to use the statutory factor.").format(unit=unit)
        if field.path == "heat_value":
            return _("GJ for each {unit}. Leave it empty to use the statutory value.").format(unit=unit)
        if field is self._figure and self._figures and (reason := self._figures.why_outside(record)):
            return reason
        return (activity.hint if field.path in ("activity", "kind", "quantity", "unit") else "") or field.hint

    def _set_figures(self) -> None:
        self._figure, self._figures = self._own_figure, None
        if self._scheme in terms.SCHEMES:
            self._figures = figures = EntryFigures(self.session, self._scheme, self._categories)
            self._figure = self._figure or ComputedField(
                "figure",
                figures.unit if self._scheme != "energy" else _("Crude oil (kL)"),
                hint=_("Double-click or press Enter to see how this figure is worked out."),
                get=figures.text,
                explain=figures.explanation,
                numeric=True,
                width=11,
            )

    def _prepare(self) -> None:
        session, names = self.session, catalogue().activities.rows
        self._belongs = {}
        self._listed = frozenset(self._activities()) if self._activities else None
        if self._listed is None and self._categories:
            self._listed = frozenset(name for name in names if self._feeds(name, self._categories))
        self._elsewhere = session.calculator.sites_beyond(session.body) if self._scheme != "municipal" else frozenset()

    def _feeds(self, name: str, categories: frozenset[str]) -> bool:
        return bool(terms.categories_of(name, self.session.year, self._scheme) & categories)

    def _shows(self, entry: Entry) -> bool:
        if entry.year != self.session.year and not self._is_early(entry):
            return False
        if entry.site in self._elsewhere or (self.site and entry.site != self.site):
            return False
        if not entry.activity:  # a row that was only begun must not be lost from sight
            return True
        if self._keep:
            return self._keep(entry)
        if entry.activity not in self._belongs:
            activity = activity_of(entry)
            self._belongs[entry.activity] = self._listed is None or bool(activity and activity.name in self._listed)
        return self._belongs[entry.activity]

    def _is_early(self, entry: Entry) -> bool:
        """Fluorinated gases follow the calendar year, which starts in the fiscal year before."""
        return self.fields.early_months and entry.year == self.session.year - 1 and in_first_quarter(entry)

    def _survey(self) -> None:
        few = self._listed if self._listed and len(self._listed) <= _FEW_ACTIVITIES else ()
        examples = [Entry(activity=name, year=self.session.year) for name in few]
        self._wanted = self._needed_by([*examples, *map(self.model.records.__getitem__, self.model.rows)])
        self._fit_columns()

    def _widen(self, entries: Sequence[Entry]) -> None:
        self._wanted |= self._needed_by(entries)
        self._fit_columns()

    @staticmethod
    def _needed_by(entries: Sequence[Entry]) -> set[str]:
        """Columns that an activity asks for, and any that holds a value: nothing that counts is ever hidden."""
        unlike = dict(zip(map(attrgetter("activity", *_OPTIONAL), entries), entries, strict=True)).values()
        asked = {name for entry in unlike for name in _asked(entry)}
        return asked | {name for name in _OPTIONAL if any(holds(entry, name) for entry in unlike)}

    def _columns(self, everything: bool = False) -> list[Field]:
        paths = self._fixed_columns | self._wanted | set(_OPTIONAL if everything else ())
        columns = [field for path, field in self.fields.by_path.items() if path in paths]
        if self._figure:
            columns.insert(columns.index(self.fields.by_path["unit"]) + 1, self._figure)
        return columns[1:] if self.site else columns

    def _fit_columns(self) -> None:
        if (columns := self._columns(self.all_columns.isChecked())) != self.model.fields:
            self.model.set_fields(columns)
