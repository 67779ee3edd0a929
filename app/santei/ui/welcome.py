"""The first page: start, open, or try a sample."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QLabel, QVBoxLayout, QWidget

from santei import __version__, samples
from santei.i18n import _
from santei.ui import registry, settings
from santei.ui.files import Files
from santei.ui.kit import theme
from santei.ui.kit.widgets import Live, Tile, button, clear, column, frame, label, row, scrolling
from santei.ui.session import Session

_RECENT_SHOWN = 4


class WelcomePage(Live):
    guide = "start"

    def __init__(self, session: Session, files: Files) -> None:
        super().__init__(session.file_changed)
        self._session, self._files = session, files
        self._recent = QVBoxLayout()
        self._recent.setSpacing(8)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self._introduction())
        layout.addWidget(scrolling(self._choices()), 1)

    def _introduction(self) -> QWidget:
        panel, mark = frame("brand"), QLabel()
        panel.setFixedWidth(400)
        mark.setPixmap(theme.icon("santei").pixmap(64, 64))
        layout = column(panel, 44, 18)
        layout.addStretch(2)
        layout.addWidget(mark)
        layout.addWidget(label("Santei", "display"))
        layout.addWidget(label(_("Greenhouse-gas reports,\nfrom facts entered once"), "title"))
        pitch = _("Santei says which reports are due, fills them in, and explains every figure down to the provision.")
        layout.addWidget(label(pitch, "muted"))
        layout.addStretch(3)
        layout.addWidget(
            label(_("Version {version}. Your data stays on this PC.").format(version=__version__), "small")
        )
        return panel

    def _choices(self) -> QWidget:
        files, content, holder = self._files, QWidget(), QWidget()
        content.setMaximumWidth(760)
        layout = column(content, 0, 12)
        layout.addStretch(2)
        new = Tile(_("New project"), _("One file holds a filer's sites and all its years."), files.new)
        new.setProperty("lead", True)
        self.setFocusProxy(new)
        opening = Tile(_("Open a project"), _("Go on with a saved .santei file."), files.open)
        layout.addWidget(label(_("Get started"), "title"))
        layout.addLayout(_side_by_side([new, opening]))
        layout.addLayout(self._recent)
        layout.addSpacing(12)
        layout.addWidget(label(_("Look around with a sample"), "heading"))
        detail = _("Made-up data that you can change freely.")
        tiles = [Tile(_(title), detail, partial(files.open_sample, name)) for name, title in samples.SAMPLES.items()]
        layout.addLayout(_side_by_side(tiles))
        tools = [tool for tool in registry.TOOLS if not tool.needs_project]
        links = [button(_(tool.title), partial(self._session.open_page, tool.key), "link") for tool in tools]
        layout.addWidget(row(label(_("Needs no project:"), "muted", wrap=False), *links))
        layout.addWidget(label(_("Press F1 on any page for its guide."), "small"))
        layout.addStretch(3)
        centred = QHBoxLayout(holder)
        centred.setContentsMargins(44, 20, 44, 20)
        centred.addWidget(content)
        return holder

    def refresh(self) -> None:
        clear(self._recent)
        if paths := settings.recent_files()[:_RECENT_SHOWN]:
            heading = label(_("Recent files"), "heading")
            heading.setContentsMargins(0, 18, 0, 4)
            self._recent.addWidget(heading)
        for path in paths:
            folder = self.fontMetrics().elidedText(str(path.parent), Qt.TextElideMode.ElideMiddle, 520)
            self._recent.addWidget(Tile(path.stem, folder, partial(self._files.open, path)))


def _side_by_side(tiles: list[Tile]) -> QHBoxLayout:
    layout = QHBoxLayout()
    layout.setSpacing(12)
    for tile in tiles:
        tile.setMinimumHeight(76)
        layout.addWidget(tile, 1)
    return layout
