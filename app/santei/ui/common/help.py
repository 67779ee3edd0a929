"""Advice that stays folded until it is asked for."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from santei.ui.kit.widgets import Banner, button, column, no_mnemonic


class Help(QWidget):
    def __init__(self, question: str, paragraphs: Sequence[str]) -> None:
        super().__init__()
        self._question = question
        self.link = button(question, lambda: self._fold(not self.answer.isHidden()), "link")
        self.answer = Banner("\n\n".join(paragraphs))
        layout = column(self, spacing=6)
        layout.addWidget(self.link)
        layout.addWidget(self.answer)
        self._fold(True)

    def _fold(self, folded: bool) -> None:
        self.answer.setHidden(folded)
        self.link.setText(no_mnemonic(f"{'▶' if folded else '▼'} {self._question}"))
