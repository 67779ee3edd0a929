"""A figure with its unit, which opens its explanation."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QSizePolicy, QWidget

from santei.i18n import _
from santei.ui.kit.widgets import Panel, label, restyle, tooltip

if TYPE_CHECKING:
    from santei.engine.result import Explanation


@dataclass(frozen=True)
class Total:
    label: str
    value: str  # written out, as by model.text.grouped
    unit: str = ""
    explain: "Callable[[], Explanation] | None" = None
    note: str = ""


class Figure(Panel):
    def __init__(self, total: Total | None = None) -> None:
        super().__init__()
        self.total = Total("", "")
        self._label, self._unit, self._note = (label(role="small", wrap=False) for _part in range(3))
        self._value = label(role="title", wrap=False)
        grid = QGridLayout(self)
        grid.setContentsMargins(3, 4, 10, 4)
        grid.setSpacing(3)
        grid.addWidget(self._label, 0, 0, 1, 2)
        grid.addWidget(self._value, 1, 0)
        grid.addWidget(self._unit, 1, 1, Qt.AlignmentFlag.AlignBottom)
        grid.addWidget(self._note, 2, 0, 1, 2)
        grid.setColumnStretch(1, 1)
        grid.setRowStretch(3, 1)
        self.setAutoDefault(False)
        self.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Preferred)
        self.clicked.connect(self._explain)
        self.set(total or self.total)

    def set(self, total: Total) -> None:
        self.total, explained = total, total.explain is not None
        self._label.setText(total.label)
        self._value.setText(total.value or "—")
        self._unit.setText(total.unit)
        self._note.set(total.note)
        restyle(self._value, "tone", "accent" if explained else "")
        self.setAccessibleName(f"{total.label} {total.value} {total.unit} {total.note}".strip())
        self.setToolTip(tooltip(_("Click to see how this figure is worked out.")) if explained else "")
        self.setCursor(Qt.CursorShape.PointingHandCursor if explained else Qt.CursorShape.ArrowCursor)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus if explained else Qt.FocusPolicy.NoFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents, not explained)

    def _explain(self) -> None:
        from santei.ui.kit.explanation import show_explanation

        if self.total.explain:
            show_explanation(self, self.total.explain())


class FigureRow(QWidget):
    """Figures side by side. Those that do not fit are left out whole, never cut in the middle of a number."""

    def __init__(self, totals: Sequence[Total] = ()) -> None:
        super().__init__()
        self.figures: list[Figure] = []
        self._count = 0
        self._layout = QHBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setSpacing(10)
        self._layout.addStretch()
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.set(totals)

    def totals(self) -> list[Total]:
        return [figure.total for figure in self.figures[: self._count]]

    def set(self, totals: Sequence[Total]) -> None:
        while len(self.figures) < len(totals):
            self.figures.append(Figure())
            self._layout.insertWidget(len(self.figures) - 1, self.figures[-1])
        for figure, total in zip(self.figures, totals, strict=False):
            figure.set(total)
        self._count = len(totals)
        self._fit()

    def _fit(self) -> None:
        used = -self._layout.spacing()
        for number, figure in enumerate(self.figures):
            figure.ensurePolished()
            used += figure.sizeHint().width() + self._layout.spacing()
            figure.setVisible(number < self._count and (number == 0 or used <= self.width()))

    def resizeEvent(self, event: object) -> None:
        self._fit()
