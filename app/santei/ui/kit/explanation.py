"""The dialog that explains a figure, down to entries, factors and provisions."""

from collections.abc import Callable, Iterator
from itertools import islice

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHeaderView, QPushButton, QTreeWidget, QTreeWidgetItem, QWidget

from santei.engine.result import Explanation
from santei.i18n import _, pgettext
from santei.model.entry import Entry
from santei.model.finding import Finding, Level
from santei.ui.kit.clipboard import copy_block
from santei.ui.kit.dialogs import Dialog
from santei.ui.kit.widgets import button, label, tooltip
from santei.ui.session import Session

_BATCH = 500
_OPEN_ROWS = 24


class _Item(QTreeWidgetItem):
    """Children are made when first shown, in batches: a total may rest on a hundred thousand entries."""

    def __init__(self, parent: QTreeWidget | QTreeWidgetItem, node: Explanation) -> None:
        super().__init__(parent, [node.label, node.value, node.basis])
        self.node, self.made = node, 0
        self.setTextAlignment(1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        if node.children:
            self.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)
        for number, text in enumerate((node.label, node.value, node.basis)):
            self.setToolTip(number, tooltip(text))

    def grow(self) -> None:
        if self.made:
            self.takeChild(self.made)
        for child in islice(self.node.children, self.made, self.made + _BATCH):
            _Item(self, child)
        self.made = self.childCount()
        if left := len(self.node.children) - self.made:
            QTreeWidgetItem(self, [_("Show more ({count} left)").format(count=f"{left:,}")])


class ExplanationDialog(Dialog):
    def __init__(self, parent: QWidget | None, explanation: Explanation) -> None:
        super().__init__(parent, _("How this figure is worked out"))
        self.explanation = explanation
        self.chosen_entry: Entry | None = None
        self.tree = self.add(QTreeWidget(), 1)
        self.detail = self.add(label(role="muted"))
        self.detail.setMinimumHeight(44)
        self.detail.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.tree.setAccessibleName(self.windowTitle())
        self.tree.setHeaderLabels([pgettext("explanation", "Item"), pgettext("explanation", "Value"), _("Rests on")])
        self.tree.ensurePolished()
        self.tree.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.tree.setColumnWidth(0, 440)
        self.tree.itemExpanded.connect(self._expand)
        self.tree.itemActivated.connect(self._activate)
        self.tree.currentItemChanged.connect(self._describe)
        self.entry_button = button(_("Go to this entry"), self._choose_entry)
        self.buttons.insertWidget(0, button(_("Copy all"), lambda: copy_block(_lines(explanation))))
        self.buttons.insertWidget(1, self.entry_button)
        self.accept_button.setDefault(False)
        self._open(_Item(self.tree, explanation))
        self.fit(1060, 600)
        self.tree.setFocus()

    def _open(self, root: _Item) -> None:
        """Open level by level, while it all stays on one screen."""
        level, rows = [root], 0
        while level and (level == [root] or rows + sum(len(item.node.children) for item in level) <= _OPEN_ROWS):
            for item in level:
                item.setExpanded(True)
            children = [item.child(number) for item in level for number in range(item.made)]
            level = [child for child in children if isinstance(child, _Item)]
            rows += len(level)
        font = root.font(0)
        font.setBold(True)
        root.setFont(0, font)
        root.setFont(1, font)
        self.tree.setCurrentItem(root)

    def _expand(self, item: QTreeWidgetItem) -> None:
        if isinstance(item, _Item) and not item.made:
            item.grow()

    def _activate(self, item: QTreeWidgetItem) -> None:
        if not isinstance(item, _Item) and isinstance(parent := item.parent(), _Item):
            parent.grow()

    def _describe(self, item: QTreeWidgetItem | None) -> None:
        node = item.node if isinstance(item, _Item) else Explanation("")
        self.detail.setText("\n".join(filter(None, (f"{node.label}  {node.value}".strip(), node.basis))))
        self.entry_button.setEnabled(node.entry is not None and not node.entry.derivation)

    def _choose_entry(self) -> None:
        item = self.tree.currentItem()
        self.chosen_entry = item.node.entry if isinstance(item, _Item) else None
        self.accept()


def _lines(node: Explanation, depth: int = 0) -> Iterator[list[str]]:
    yield ["　" * depth + node.label, node.value, node.basis]
    for child in node.children:
        yield from _lines(child, depth + 1)


def show_explanation(parent: QWidget | None, explanation: Explanation | None) -> None:
    if explanation is None:
        return
    dialog = ExplanationDialog(parent, explanation)
    dialog.run()
    # Only now: going to another year discards the page, which must not die under the dialog that it opened.
    if dialog.chosen_entry and (session := _session_of(parent)):
        session.go_to(Finding(Level.NOTE, "entry", "", subject=dialog.chosen_entry, field="quantity"))


def _session_of(widget: QWidget | None) -> Session | None:
    while widget is not None and not hasattr(widget, "session"):
        widget = widget.parentWidget()
    return getattr(widget, "session", None)


def explain_button(parent: QWidget, explain: Callable[[], Explanation | None]) -> QPushButton:
    return button(_("Show the working"), lambda: show_explanation(parent, explain()), "link")
