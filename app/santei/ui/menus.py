"""The main window's menus and their keys."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu

from santei import i18n, samples
from santei.i18n import _, pgettext
from santei.ui import registry, settings
from santei.ui.kit import dialogs
from santei.ui.kit.focus import commit_typing
from santei.ui.kit.widgets import no_mnemonic

if TYPE_CHECKING:
    from santei.ui.kit.preview import PreviewStep
    from santei.ui.main_window import MainWindow


class Menus(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window, self._session = window, window.session
        self._project_actions: list[QAction] = []
        bar = window.menuBar()
        self._fill_file(bar.addMenu(_("&File")))
        self._fill_edit(bar.addMenu(_("&Edit")))
        self._fill_go(bar.addMenu(_("&Go")))
        self._fill_tools(bar.addMenu(_("&Tools")))
        self._fill_help(bar.addMenu(_("&Help")))
        self._session.undo_stack.changed.connect(self._name_edits)

    def enable(self) -> None:
        for action in self._project_actions:
            action.setEnabled(self._window.files.is_open)
        self._name_edits()

    def _add(
        self, menu: QMenu, text: str, run: Callable[[], object], *keys: str, needs_project: bool = True
    ) -> QAction:
        action = menu.addAction(no_mnemonic(text))
        action.setShortcuts([QKeySequence(key) for key in keys])
        action.triggered.connect(lambda: run())
        if needs_project:
            self._project_actions.append(action)
        return action

    def _fill_file(self, menu: QMenu) -> None:
        files, always = self._window.files, partial(self._add, needs_project=False)
        always(menu, _("New project"), files.new, "Ctrl+N")
        always(menu, _("Open a project") + "…", files.open, "Ctrl+O")
        recent = menu.addMenu(_("Recent files"))
        recent.aboutToShow.connect(lambda: self._fill_recent(recent))
        examples = menu.addMenu(_("Samples"))
        for name, title in samples.SAMPLES.items():
            always(examples, _(title), partial(files.open_sample, name))
        menu.addSeparator()
        self._add(menu, pgettext("menu", "Save"), files.save, "Ctrl+S")
        self._add(menu, _("Save as…"), files.save_as, "Ctrl+Shift+S", "F12")
        self._add(menu, pgettext("menu", "Restore a backup…"), files.restore_backup)
        self._add(menu, pgettext("menu", "History of edits…"), files.show_history)
        menu.addSeparator()
        self._add(menu, _("Save as PDF…"), self._save_pdf, "Ctrl+E")
        self._add(menu, _("Print…"), self._print, "Ctrl+P")
        menu.addSeparator()
        always(menu, pgettext("menu", "Exit"), self._window.close, "Ctrl+Q")

    def _fill_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in settings.recent_files():
            self._add(menu, str(path), partial(self._window.files.open, path), needs_project=False)
        if menu.isEmpty():
            menu.addAction(_("No recent files")).setEnabled(False)

    def _fill_edit(self, menu: QMenu) -> None:
        stack = self._session.undo_stack
        self.undo = self._add(menu, "", lambda: self._replay(stack.undo), "Ctrl+Z", needs_project=False)
        self.redo = self._add(menu, "", lambda: self._replay(stack.redo), "Ctrl+Y", "Ctrl+Shift+Z", needs_project=False)

    def _replay(self, step: Callable[[], None]) -> None:
        commit_typing()
        step()

    def _name_edits(self) -> None:
        stack = self._session.undo_stack
        for action, edits, verb in (
            (self.undo, stack.done, pgettext("menu", "Undo")),
            (self.redo, stack.undone, pgettext("menu", "Redo")),
        ):
            action.setEnabled(bool(edits) and not self._session.read_only)
            action.setText(no_mnemonic(f"{verb}: {edits[-1].label}" if edits else verb))

    def _fill_go(self, menu: QMenu) -> None:
        go = self._window.open_page
        self._add(menu, _("Home"), partial(go, "home"), "Ctrl+0", "Alt+Home")
        self._add(menu, pgettext("page", "Sites"), partial(go, "sites"))
        self._add(menu, _("Entries"), partial(go, "ledger"), "Ctrl+L")
        menu.addSeparator()
        for number, report in enumerate(registry.REPORTS, 1):
            self._add(menu, _(report.title), partial(go, report.key), f"Ctrl+{number}")

    def _fill_tools(self, menu: QMenu) -> None:
        for tool in registry.TOOLS:
            self._add(menu, _(tool.title), partial(self._window.open_page, tool.key), needs_project=tool.needs_project)
        menu.addSeparator()
        # These are named so that they can be found from either language.
        languages, group = menu.addMenu("言語 / Language"), QActionGroup(self)
        for code, name in (("", _("As the system")), ("ja", "日本語"), ("en", "English")):
            action = self._add(languages, name, partial(self._set_language, code), needs_project=False)
            action.setCheckable(True)
            action.setChecked(code == settings.get("language"))
            group.addAction(action)

    def _set_language(self, code: str) -> None:
        settings.put("language", code)
        with i18n.using(code or i18n.system_language()):
            text = _("The language changes when you next start Santei. Reports are always printed in Japanese.")
        dialogs.inform(self._window, text)

    def _fill_help(self, menu: QMenu) -> None:
        always = partial(self._add, needs_project=False)
        always(menu, _("Guide to this page"), self._window.show_guide, "F1")
        always(menu, _("Contents of the guide"), partial(self._window.show_guide, "index"))
        menu.addSeparator()
        always(menu, _("About Santei"), self.show_about)

    def show_about(self) -> None:
        from santei.ui.about import AboutDialog

        AboutDialog(self._window).run()

    def _preview(self) -> "PreviewStep | None":
        """Go to the preview of the page in sight, or else of the report that was last open."""
        from santei.ui.kit.preview import find_preview

        window = self._window
        preview = find_preview(window.current_page())
        if preview is None and window.last_report:
            preview = find_preview(window.open_page(window.last_report))
        if preview is None:
            self._session.notify(_("Open a report from the home page first."))
        return preview

    def _print(self) -> None:
        from santei.ui.kit.preview import PreviewStep

        seen = any(step.isVisible() for step in self._window.findChildren(PreviewStep))
        if (preview := self._preview()) and seen:
            preview.print()

    def _save_pdf(self) -> None:
        if preview := self._preview():
            preview.save_pdf()
