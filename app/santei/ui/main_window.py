"""The main window: a bar for moving about, and one page at a time."""

from functools import partial

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDragMoveEvent, QDropEvent
from PySide6.QtWidgets import QHBoxLayout, QMainWindow, QPushButton, QWidget

from santei.i18n import _, pgettext
from santei.model.entry import Entry
from santei.model.filer import Site
from santei.model.finding import Finding
from santei.ui import registry, settings
from santei.ui.files import Files
from santei.ui.kit import drops
from santei.ui.kit.focus import commit_typing, focus_input
from santei.ui.kit.widgets import PageStack, Toast, button, column, frame, label
from santei.ui.menus import Menus
from santei.ui.safety.banner import LockBanner
from santei.ui.session import Session
from santei.ui.welcome import WelcomePage
from santei.ui.years import EditionBanner, ScopeChooser

_USUAL_SIZE = (1360, 860)
_SMALLEST_SIZE = (960, 540)


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.session = Session(parent=self)
        self.files = Files(self, self.session)
        self.current_key = "welcome"
        self.last_report = ""
        self._pages: dict[str, QWidget] = {"welcome": WelcomePage(self.session, self.files)}
        self._scope = self._present_scope()
        self.stack = PageStack()
        self.stack.addWidget(self._pages["welcome"])
        self.chooser = ScopeChooser(self.session)
        self._lay_out()
        self.toast = Toast(self)
        self.menus = Menus(self)
        self.setAcceptDrops(True)
        self.setMinimumSize(*_SMALLEST_SIZE)
        self.session.loaded.connect(self._start_afresh)
        self.session.changed.connect(self._follow_scope)
        self.session.file_changed.connect(self._describe)
        self.session.page_requested.connect(self.open_page)
        self.session.place_requested.connect(self.go_to)
        self.session.noticed.connect(self.toast.say)
        self._describe()

    def _lay_out(self) -> None:
        self._bar = frame("topbar")
        bar = QHBoxLayout(self._bar)
        bar.setContentsMargins(14, 5, 14, 5)
        self._tabs: dict[str, QPushButton] = {}
        for key, text in (("home", _("Home")), ("sites", pgettext("page", "Sites")), ("ledger", _("Entries"))):
            self._tabs[key] = button(text, partial(self.open_page, key))
            self._tabs[key].setCheckable(True)
            bar.addWidget(self._tabs[key])
        bar.addWidget(button(_("Import from Excel…"), partial(self.open_page, "import")))
        self._state = label(role="small", wrap=False)
        bar.addStretch()
        bar.addWidget(self._state)
        bar.addWidget(button(pgettext("menu", "Save"), self.files.save))
        bar.addWidget(button(_("Guide (F1)"), self.show_guide))
        bar.addSpacing(8)
        bar.addWidget(self.chooser)
        centre = QWidget()
        layout = column(centre, spacing=0)
        for widget in (self._bar, LockBanner(self.files.keeper), EditionBanner(self.session)):
            layout.addWidget(widget)
        layout.addWidget(self.stack, 1)
        self.setCentralWidget(centre)

    def show_on_screen(self) -> None:
        room = self.screen().availableGeometry()
        self.resize(min(_USUAL_SIZE[0], room.width()), min(_USUAL_SIZE[1], room.height() - 32))
        restored = self.restoreGeometry(QByteArray.fromBase64(settings.get("geometry").encode()))
        if not restored and room.height() < _USUAL_SIZE[1]:
            self.setWindowState(Qt.WindowState.WindowMaximized)
        self.show()

    def current_page(self) -> QWidget:
        return self._pages[self.current_key]

    def open_page(self, key: str, step: str = "") -> QWidget | None:
        """Show a page of the registry, at one of its steps if it is a wizard. None if it was a dialog."""
        commit_typing()
        if key == "home" and not self.files.is_open:
            key = "welcome"
        page = self._pages.get(key) or registry.PAGES[key](self.session, self)
        if page is None:
            return None
        if key not in self._pages:
            self._pages[key] = page
            self.stack.addWidget(page)
        if step and (show_step := getattr(page, "show_step", None)):
            show_step(step)
        self.current_key = key
        if any(report.key == key for report in registry.REPORTS):
            self.last_report = key
        self.stack.setCurrentWidget(page)
        page.setFocus()
        start_typing = getattr(page, "start_typing", partial(focus_input, page))
        start_typing()
        self._describe()
        return page

    def go_to(self, finding: Finding) -> None:
        """Ask the page in sight first, then the page that lists records of that kind."""
        subject, session = finding.subject, self.session
        if self._shows(self.current_page(), finding):
            return
        if isinstance(subject, Entry) and not subject.derivation:
            if not session.choose(subject.year, session.calculator.body_of(subject.site)):
                return
            found = self._shows(self.open_page("ledger"), finding)
        else:
            found = isinstance(subject, Site) and self._shows(self.open_page("sites"), finding)
        if not found:
            self.toast.say(finding.where or finding.message)

    def show_guide(self, topic: str = "") -> None:
        from santei.ui.guide import show_guide

        show_guide(self, topic or getattr(self.current_page(), "guide", ""))

    @staticmethod
    def _shows(page: QWidget | None, finding: Finding) -> bool:
        go_to = getattr(page, "go_to", None)
        return bool(go_to and go_to(finding))

    def _start_afresh(self) -> None:
        self._scope, self.last_report = self._present_scope(), ""
        self._discard([key for key in self._pages if key != "welcome"])
        self.open_page("home")

    def _present_scope(self) -> tuple[int, bool, str]:
        return self.session.year, self.session.facts.provisional, self.session.body

    def _follow_scope(self) -> None:
        """A wizard's steps depend on the year's law and on the body, so it is built anew for another."""
        scope, self._scope = self._scope, self._present_scope()
        if scope == self._scope:
            return
        key, step = self.current_key, getattr(self.current_page(), "current_key", "")
        self._discard([name for name, page in self._pages.items() if hasattr(page, "shown_keys")])
        if key not in self._pages and (page := self.open_page(key)) and step in getattr(page, "shown_keys", list)():
            self.open_page(key, step)

    def _discard(self, keys: list[str]) -> None:
        if self.current_key in keys:  # or the stack would show, and so refresh, each of the others in turn
            self.current_key = "welcome"
            self.stack.setCurrentWidget(self.current_page())
        for key in keys:
            page = self._pages.pop(key)
            self.stack.removeWidget(page)
            page.deleteLater()

    def _describe(self) -> None:
        session, is_open = self.session, self.files.is_open
        name = session.path.stem if session.path else _("Untitled")
        # Qt reads [*] in a title as the place of its own mark.
        title = f"{name.replace('[*]', '[*][*]')}{' *' if session.dirty else ''} - Santei"
        self.setWindowTitle(title if is_open else "Santei")
        saved = _("Unsaved changes") if session.dirty else _("All saved") if session.path else _("Not saved yet")
        self._state.setText(_("Read-only") if session.read_only else saved)
        self._bar.setVisible(self.current_key != "welcome")
        for widget in (*self._bar.findChildren(QPushButton), self.chooser, self._state):
            widget.setVisible(is_open or widget is self._tabs["home"])
        if any(tool.key == self.current_key and not tool.needs_project for tool in registry.TOOLS):
            self.chooser.hide()  # such a tool has its own year
        for key, tab in self._tabs.items():
            tab.setChecked(key == self.current_key)
        self.menus.enable()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        drops.accept_as_copy(event)

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        drops.accept_as_copy(event)

    def dropEvent(self, event: QDropEvent) -> None:
        drops.take_drop(self, event, self.files.take)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_leave():
            event.ignore()
            return
        settings.put("geometry", bytes(self.saveGeometry().toBase64().data()).decode())
        self.files.keeper.close()
