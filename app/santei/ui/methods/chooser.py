"""Choosing a calculator: by industry, then by the questions that lead to a tier."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QListWidget, QListWidgetItem, QStackedWidget, QWidget

from santei.i18n import _
from santei.methods.plant.declared import Group, Question, groups, methods
from santei.ui.kit.binding import local
from santei.ui.kit.dialogs import Dialog
from santei.ui.kit.fields import YesNoField
from santei.ui.kit.form import Form
from santei.ui.kit.widgets import Banner, column, label
from santei.ui.kit.wizard import contents_list

_NAME = Qt.ItemDataRole.UserRole


class _GroupPage(QWidget):
    def __init__(self, group: Group) -> None:
        super().__init__()
        self._group = group
        self._answers = local(dict[str, bool]())
        self.advice, self.offered = Banner(), QListWidget()
        self.offered.setAccessibleName(_("Calculators"))
        self.offered.setSpacing(3)
        layout = column(self, spacing=8)
        if group.questions:
            layout.addWidget(Form(self._answers, [*map(self._field, group.questions)], label_width=470))
        layout.addWidget(self.advice)
        layout.addWidget(label(_("Calculators"), "strong"))
        layout.addWidget(self.offered, 1)
        if str(group.note):
            layout.addWidget(label(str(group.note), "small"))
        self._answers.changed.connect(self._advise)
        self._advise()

    def _field(self, question: Question) -> YesNoField:
        return YesNoField(
            question.id, str(question.text), applies=lambda answers: question in self._group.follow(answers)[0]
        )

    def _advise(self) -> None:
        """Every calculator stays on offer; the advised ones come first."""
        group = self._group
        advice = group.follow(self._answers.get())[1]
        advised = advice.methods if advice else ()
        self.advice.set(str(advice.text) if advice else "", "good" if advised else "warning")
        self.offered.clear()
        for name in dict.fromkeys((*advised, *group.methods)):
            title = f"{methods()[name].title}  [{name}]"
            text = _("Advised: {calculator}").format(calculator=title) if name in advised else title
            QListWidgetItem(text, self.offered).setData(_NAME, name)
        if advised or not group.questions:
            self.offered.setCurrentRow(0)

    def chosen(self) -> str:
        item = self.offered.currentItem()
        return str(item.data(_NAME)) if item else ""


class Chooser(Dialog):
    def __init__(self, parent: QWidget) -> None:
        intro = _("Choose the industry. Answer the questions to be led to a tier, or choose a calculator outright.")
        super().__init__(parent, _("Choose a calculator"), intro, _("Use this calculator"))
        self.groups, self._stack = contents_list(_("Industries")), QStackedWidget()
        self.groups.setFixedWidth(290)
        self._pages = [_GroupPage(group) for group in groups()]
        for group, page in zip(groups(), self._pages, strict=True):
            self.groups.addItem(str(group.title))
            self._stack.addWidget(page)
            page.offered.itemDoubleClicked.connect(self.accept)
            page.offered.currentRowChanged.connect(self._follow)
        sides = QHBoxLayout()
        sides.setSpacing(20)
        sides.addWidget(self.groups)
        sides.addWidget(self._stack, 1)
        self.body.addLayout(sides, 1)
        self.groups.currentRowChanged.connect(self._follow)
        self.groups.setCurrentRow(0)
        self.groups.setFocus()
        self.fit(1010, 620)

    def chosen(self) -> str:
        return self._pages[self.groups.currentRow()].chosen()

    def _follow(self) -> None:
        self._stack.setCurrentIndex(self.groups.currentRow())
        self.accept_button.setEnabled(bool(self.chosen()))
