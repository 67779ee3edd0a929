"""A table of records, the details of the current one in tabs, and the amounts derived from it."""

from collections.abc import Callable, Sequence
from typing import Any

from msgspec.structs import replace
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QWidget

from santei.engine.result import Explanation
from santei.i18n import _
from santei.model.entry import Entry
from santei.model.finding import Finding, Level
from santei.model.text import grouped
from santei.ui.common.site_list import only_site, own_sites
from santei.ui.kit.binding import Binding, bind_year
from santei.ui.kit.fields import ChoiceField, ComputedField, Field
from santei.ui.kit.focus import reveal
from santei.ui.kit.form import Form
from santei.ui.kit.step import Step
from santei.ui.kit.table import RecordTable
from santei.ui.kit.table_view import ROW_HEIGHT
from santei.ui.kit.widgets import Banner, Card, column, label, tab_widget
from santei.ui.session import Session
from santei.ui.sources.amounts import AmountsTable, explain_all
from santei.ui.sources.source import Source, total

_MOST_ROWS = 6  # a longer table scrolls, so that the details stay in sight


class SourceStep(Step):
    def __init__(
        self,
        session: Session,
        source: Source,
        texts: tuple[str, str, str],
        guide: str,
        fields: Sequence[Field],
        new: Callable[[str], Any],
    ) -> None:
        """`texts` are the title, the introduction and what an empty table says. `new` makes a record for a site."""
        title, intro, empty = texts
        super().__init__(session, title, intro, guide)
        self.source = source
        self.body.setSpacing(4)
        self._records: Binding[Any] = bind_year(session).at(source.path)
        self._no_sites = self.add(Banner())
        self.table = self.add(
            RecordTable(
                self._records,
                [self._site_field(), *fields, self._total_field()],
                new=lambda: new(self._usual_site()),
                findings=lambda: [one for one in source.findings(session) if one.level is not Level.NOTE],
                keep=lambda record: source.shows(session, record),
                empty=empty,
                name=title,
            )
        )
        self.current = self._records.key(self._position)
        self.card = self.add(Card())
        self.card.body.setContentsMargins(20, 6, 20, 10)
        self.tabs, self.notes = (
            self.card.add(tab_widget(_("Details of the selected row"))),
            self.card.add(label(role="small")),
        )
        self._heading = label(role="strong", wrap=False)
        self.tabs.setCornerWidget(self._heading)
        self.amounts = AmountsTable()
        hint = _("Double-click a row, or press Enter, to see its working.")
        self.tabs.addTab(_padded(self.amounts, hint), _("Derived amounts"))
        self._parts: dict[str, RecordTable] = {}
        self._forms: list[Form] = []
        self._applies: dict[QWidget, Callable[[Any], bool]] = {}
        self._shown_position = -1
        self.table.current_changed.connect(self._show_current)

    def add_parts(
        self,
        title: str,
        path: str,
        fields: Sequence[Field],
        new: Callable[[], Any],
        empty: str,
        applies: Callable[[Any], bool],
    ) -> RecordTable:
        """A tab with a table over a tuple in the current record."""
        binding = self.current.view(
            lambda record: getattr(record, path, ()), lambda record, parts: replace(record, **{path: parts})
        )
        table = RecordTable(binding, fields, new, lambda: self._findings_in(path), empty=empty, name=title)
        self._parts[path] = table
        self._add_tab(title, _padded(table), applies)
        return table

    def add_forms(
        self, title: str, intro: str, columns: Sequence[Sequence[Field]], applies: Callable[[Any], bool]
    ) -> None:
        """A tab with more fields of the current record, side by side."""
        holder = QWidget()
        layout = QHBoxLayout(holder)
        layout.setContentsMargins(0, 0, 0, 0)
        for fields in columns:
            self._forms.append(Form(self.current, fields, self._current_findings))
            layout.addWidget(self._forms[-1], 1)
        self._add_tab(title, _padded(holder, intro), applies)

    def editor(self, path: str) -> QWidget:
        return next(form.editor(path) for form in self._forms if path in form.rows)

    def _add_tab(self, title: str, page: QWidget, applies: Callable[[Any], bool]) -> None:
        self._applies[page] = applies
        self.tabs.insertTab(self.tabs.count() - 1, page, title)
        self.tabs.setCurrentIndex(0)

    def defaults(self, record: Any) -> dict[str, str]:
        """What stands in for each field that is left empty."""
        return {}

    def refresh(self) -> None:
        self._no_sites.set("" if self._sites() else _("Add a site first, on the page of sites."), Level.WARNING)
        self.table.invalidate()
        self.table.catch_up()
        self._show_current()

    def go_to(self, finding: Finding) -> bool:
        self.catch_up()
        record = self._record_of(finding)
        if record is None or not self.table.go_to(record, finding.field):
            return False
        self._show_current()
        path, position, field = [*finding.field.split("."), "", ""][:3]
        if table := self._parts.get(path):
            reveal(table.view)
            if position:
                table.go_to(getattr(record, path)[int(position)], field)
        for form in self._forms:
            form.go_to_finding(finding)
        return True

    def _record_of(self, finding: Finding) -> Any:
        if not isinstance(finding.subject, Entry):
            return finding.subject
        records = self.source.records(self.session)
        return next(
            (one for one in records if finding.subject in self.source.derive(one, self.session.year).entries), None
        )

    def _position(self) -> int:
        """On the empty last row the details stay with the record above, which is usually the one just typed."""
        position = self.table.current_position()
        return next(reversed(self.table.model.rows), -1) if position is None else position

    def _current_findings(self) -> list[Finding]:
        record = self.current.get()
        return [finding for finding in self.source.findings(self.session) if finding.subject is record]

    def _findings_in(self, path: str) -> list[Finding]:
        parts = getattr(self.current.get(), path, ())
        return [
            replace(finding, subject=parts[int(names[1])], field=names[2])
            for finding in self._current_findings()
            if len(names := finding.field.split(".")) > 1 and names[0] == path
        ]

    def _show_current(self) -> None:
        record = self.current.get()
        _fit(self.table, len(self.source.records(self.session)))
        self.card.setVisible(record is not None)
        if record is None:
            return
        self._heading.setText(
            " / ".join(filter(None, (record.site, self.source.derive(record, self.session.year).name)))
        )
        self._heading.adjustSize()
        self.notes.set("\n".join(one.message for one in self._current_findings() if one.level is Level.NOTE))
        for path, table in self._parts.items():
            _fit(table, len(getattr(record, path)))
        self._show_tabs(record)
        self.amounts.show_outcomes(self.source.outcomes(self.session, record))
        for table in self._parts.values():
            table.invalidate()
        self._show_forms(record)

    def _show_forms(self, record: Any) -> None:
        before, self._shown_position = self._shown_position, self._position()
        for form in self._forms:
            if before == self._shown_position:
                form.invalidate()
            else:
                form.turn_to_other_record()
        defaults = self.defaults(record)
        for path, row in (item for form in self._forms for item in form.rows.items()):
            if isinstance(row.editor, QLineEdit):
                row.editor.setPlaceholderText(defaults.get(path, ""))

    def _show_tabs(self, record: Any) -> None:
        """When other tabs come to apply, turn to the first, which holds what is required."""
        wanted = {self.tabs.indexOf(page): applies(record) for page, applies in self._applies.items()}
        if any(self.tabs.isTabVisible(index) != shown for index, shown in wanted.items()):
            for index, shown in wanted.items():
                self.tabs.setTabVisible(index, shown)
            self.tabs.setCurrentIndex(min((index for index in wanted if wanted[index]), default=len(wanted)))

    def _sites(self) -> list[str]:
        every = [site.name for site in self.session.project.sites]
        return own_sites(self.session) if self.source.scheme == "shk" else every

    def _usual_site(self) -> str:
        records, sites = self.source.records(self.session), self._sites()
        return str(records[-1].site) if records else only_site(sites)

    def _site_field(self) -> Field:
        return ChoiceField("site", _("Site"), choices=lambda _record: self._sites(), width=16)

    def _total_field(self) -> Field:
        def text(record: Any) -> str:
            value = total(self.source.outcomes(self.session, record))
            return "" if value is None else grouped(value, 1, pad=True)

        def explain(record: Any) -> Explanation:
            name = self.source.derive(record, self.session.year).name
            return explain_all(name, self.source.outcomes(self.session, record))

        return ComputedField("total", "t-CO2", get=text, numeric=True, explain=explain, width=10)


def _fit(table: RecordTable, records: int) -> None:
    """Show the records and the row for a new one. An empty table needs room for its advice."""
    rows = min(records + 1, _MOST_ROWS) if records else 3
    table.view.setFixedHeight(table.view.horizontalHeader().sizeHint().height() + rows * ROW_HEIGHT + 4)


def _padded(widget: QWidget, intro: str = "") -> QWidget:
    page = QWidget()
    layout = column(page)
    layout.setContentsMargins(0, 12, 0, 0)
    if intro:
        layout.addWidget(label(intro, "muted"))
    layout.addWidget(widget)
    layout.addStretch()
    return page
