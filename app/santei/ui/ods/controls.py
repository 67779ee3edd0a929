"""The choosers of the workspace."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QComboBox, QGridLayout, QSizePolicy

from santei.i18n import _, pgettext
from santei.model.parse import YEARS
from santei.ods import names, views
from santei.ui.kit.widgets import Live, label
from santei.ui.ods.state import Workspace


class Chooser(QComboBox):
    def __init__(self, name: str, options: Mapping[str, str], chosen: Callable[[str], object], key: str = "") -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setMaxVisibleItems(16)
        self.offer(options, key)
        self.currentIndexChanged.connect(lambda: chosen(self.currentData()))

    def offer(self, options: Mapping[str, str], key: str) -> None:
        with QSignalBlocker(self):
            if list(options) != [self.itemData(index) for index in range(self.count())]:
                self.clear()
                for value, text in options.items():
                    self.addItem(text, value)
                self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 40)
        self.show_key(key)

    def show_key(self, key: str) -> None:
        with QSignalBlocker(self):
            self.setCurrentIndex(max(self.findData(key), 0))


def dimensions(*keys: str) -> dict[str, str]:
    return {key: views.heading(key) for key in keys}


class YearChooser(Chooser):
    def __init__(self, name: str, year: int, chosen: Callable[[], object]) -> None:
        super().__init__(name, {str(one): str(one) for one in YEARS}, lambda key: chosen(), str(year))

    def year(self) -> int:
        return int(self.currentData())


class Filters(Live):
    """They narrow the table, the trend, the map and the exports alike."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.changed)
        self._workspace = workspace
        self.choosers = {name: self._chooser(name, views.heading(name), {}) for name in views.FILTERS}
        self.choosers["unit"] = self._chooser("unit", pgettext("ods", "Unit"), views.UNITS)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setHorizontalSpacing(8)
        for number, (name, chooser) in enumerate(self.choosers.items()):
            grid.addWidget(label(chooser.accessibleName(), "muted", wrap=False), 0, 2 * number)
            grid.addWidget(chooser, 0, 2 * number + 1)
            grid.setColumnStretch(2 * number + 1, 2 if name == "model" else 1)

    def _chooser(self, name: str, title: str, options: Mapping[str, str]) -> Chooser:
        chooser = Chooser(title, options, lambda key: self._workspace.select(**{name: key}))
        chooser.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        return chooser

    def refresh(self) -> None:
        result, selection = self._workspace.estimate, self._workspace.selection
        self.choosers["unit"].show_key(selection.unit)
        for name in views.FILTERS:
            chosen = getattr(selection, name)  # stays on offer in a year that lacks it
            keys = filter(None, [*(views.keys_of(result.cells, name) if result else ()), chosen])
            everything = _("All Japan") if name == "prefecture" else pgettext("ods", "All")
            self.choosers[name].offer({"": everything} | {key: names.label(name, key) for key in keys}, chosen)
