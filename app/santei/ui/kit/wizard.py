"""The frame of a report: a list of steps to jump about in, the current page, live totals, Back and Next."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import Enum
from typing import TypeVar

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QHBoxLayout, QListWidget, QListWidgetItem, QVBoxLayout

from santei.i18n import N_, _, pgettext
from santei.model.entry import Entry
from santei.model.finding import Finding, Level, SanteiError, worst
from santei.ui.kit import theme
from santei.ui.kit.figure import FigureRow, Total
from santei.ui.kit.focus import commit_typing, focus_input
from santei.ui.kit.step import Step
from santei.ui.kit.widgets import Live, PageStack, button, column, frame, label, tooltip
from santei.ui.session import Session

T = TypeVar("T")
Findings = Callable[[Session], Sequence[Finding]]


class State(Enum):
    """Each has an icon of its own shape, and words for a screen reader."""

    NONE = ("plain", "")
    TODO = ("todo", N_("Not finished"))
    DONE = ("good", N_("Finished"))
    WARNING = ("warning", N_("Has warnings"))
    ERROR = ("error", N_("Has errors"))


def state_of(findings: Iterable[Finding], complete: bool = True) -> State:
    finding = worst(findings)
    if finding and finding.level is Level.ERROR:
        return State.ERROR
    if not complete:
        return State.TODO
    return State.WARNING if finding and finding.level is Level.WARNING else State.DONE


@dataclass(frozen=True)
class StepSpec:
    """`state` and `applies` run after every edit. The page is built when first shown."""

    key: str
    title: str
    build: Callable[[Session], Step]
    state: Callable[[Session], State] = lambda session: State.NONE
    applies: Callable[[Session], bool] = lambda session: True
    owns: Callable[[Finding], bool] = lambda finding: False


def contents_list(name: str) -> QListWidget:
    contents = QListWidget()
    contents.setObjectName("contents")
    contents.setAccessibleName(name)
    contents.setWordWrap(True)
    contents.setIconSize(QSize(16, 16))
    contents.setTextElideMode(Qt.TextElideMode.ElideNone)
    contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    return contents


class Wizard(Live):
    def __init__(
        self,
        session: Session,
        title: str,
        steps: Sequence[StepSpec],
        totals: Callable[[Session], Sequence[Total]] | None = None,
    ) -> None:
        super().__init__(session.changed)
        self.session, self.title, self.steps, self._totals = session, title, list(steps), totals
        self.current_key = ""
        self._pages: dict[str, Step] = {}
        self._states: dict[str, State] = {}  # of the steps that apply
        self.step_list = contents_list(_("Steps"))
        for step in steps:
            QListWidgetItem(step.title, self.step_list)
        self.stack, self.figures = PageStack(), FigureRow()
        self.back_button = button(pgettext("wizard", "Back"), lambda: self.advance(-1))
        self.next_button = button(pgettext("wizard", "Next"), lambda: self.advance(1), "primary")
        self._lay_out()
        self.step_list.currentRowChanged.connect(self._row_chosen)
        self.step_list.itemClicked.connect(self.start_typing)
        self.step_list.itemActivated.connect(self.start_typing)
        for made, keys, distance in ((self.back_button, "Ctrl+PgUp", -1), (self.next_button, "Ctrl+PgDown", 1)):
            QShortcut(QKeySequence(keys), self).activated.connect(lambda distance=distance: self.advance(distance))
            made.setToolTip(keys)
            made.setMinimumWidth(92)

    def _lay_out(self) -> None:
        sidebar, footer = frame("sidebar"), frame("footer")
        sidebar.setFixedWidth(236)
        side = column(sidebar, 8, 6)
        heading = label(self.title, "heading")
        heading.setContentsMargins(8, 12, 4, 4)
        side.addWidget(heading)
        side.addWidget(self.step_list, 1)
        strip = QHBoxLayout(footer)
        strip.setContentsMargins(20, 6, 28, 6)
        strip.addWidget(self.figures, 1)
        strip.addWidget(self.back_button)
        strip.addWidget(self.next_button)
        footer.setMinimumHeight(56)
        right = QVBoxLayout()
        right.addWidget(self.stack, 1)
        right.addWidget(footer)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(sidebar)
        layout.addLayout(right, 1)

    @property
    def guide(self) -> str:
        return self.current_page().guide

    def shown_keys(self) -> list[str]:
        self.catch_up()
        return list(self._states)

    def state(self, key: str) -> State:
        self.catch_up()
        return self._states[key]

    def page(self, key: str) -> Step:
        if key not in self._pages:
            self._pages[key] = next(step for step in self.steps if step.key == key).build(self.session)
            self.stack.addWidget(self._pages[key])
        return self._pages[key]

    def current_page(self) -> Step:
        self.catch_up()
        return self.page(self.current_key)

    def show_step(self, key: str) -> Step:
        commit_typing()
        page, self.current_key = self.page(key), key
        self.stack.setCurrentWidget(page)
        self.step_list.setCurrentRow([step.key for step in self.steps].index(key))
        self.invalidate()
        return page

    def advance(self, distance: int) -> None:
        commit_typing()
        keys = self.shown_keys()
        place = keys.index(self.current_key) + distance
        if place >= len(keys):
            self.session.open_page("home")
        elif place >= 0:
            self.show_step(keys[place])
            self.start_typing()

    def start_typing(self) -> None:
        if not focus_input(self.current_page()):
            self.next_button.setFocus()

    def go_to(self, finding: Finding) -> bool:
        """Show the step that owns a finding, preferring one that can put the cursor on it."""
        owners = [step.key for step in self.steps if step.key in self.shown_keys() and step.owns(finding)]
        start = self.current_key
        if any(self.show_step(key).go_to(finding) for key in owners):
            return True
        if isinstance(finding.subject, Entry) and not finding.subject.derivation:
            owners = []  # the page of all entries can show its cell
        self.show_step(owners[0] if owners else start)
        return bool(owners)

    def refresh(self) -> None:
        self._states = {
            step.key: self._ask(step.state, State.NONE)
            for step in self.steps
            if step.key == self.current_key or self._ask(step.applies, True)
        }
        if not self.current_key:
            self.show_step(next(iter(self._states)))
        for number, step in enumerate(self.steps):
            self._mark(self.step_list.item(number), step, self._states.get(step.key))
        keys = list(self._states)
        self.back_button.setEnabled(self.current_key != keys[0])
        forward = _("To the home page") if self.current_key == keys[-1] else pgettext("wizard", "Next")
        self.next_button.setText(forward)
        self.next_button.setAccessibleName(forward)
        self.figures.set(self._ask(self._totals, ()) if self._totals else ())

    def _ask(self, question: Callable[[Session], T], fallback: T) -> T:
        try:
            return question(self.session)
        except SanteiError:  # the pages say why nothing can be calculated
            return fallback

    @staticmethod
    def _mark(item: QListWidgetItem, step: StepSpec, state: State | None) -> None:
        if item.isHidden() != (state is None):
            item.setHidden(state is None)
        if state is not None and item.data(Qt.ItemDataRole.UserRole) != state.name:
            name, words = state.value
            item.setData(Qt.ItemDataRole.UserRole, state.name)
            item.setIcon(theme.icon(name))
            item.setToolTip(tooltip(_(words)))
            item.setData(Qt.ItemDataRole.AccessibleTextRole, f"{step.title} {_(words)}".strip())

    def _row_chosen(self, row: int) -> None:
        if row >= 0 and self.steps[row].key != self.current_key:
            self.show_step(self.steps[row].key)
