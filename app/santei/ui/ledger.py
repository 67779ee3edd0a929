"""All the entries of the chosen year on one page."""

from PySide6.QtWidgets import QComboBox

from santei.i18n import _
from santei.ui.kit.entry_table import EntryTable
from santei.ui.kit.step import Step
from santei.ui.session import Session


class LedgerPage(Step):
    def __init__(self, session: Session) -> None:
        super().__init__(session, _("Entries"), guide="ledger", scroll=False)
        self.table = self.add(EntryTable(session), 1)
        self.schemes = QComboBox()
        self.schemes.setAccessibleName(_("Which report's figure is shown"))
        self.schemes.setToolTip(self.schemes.accessibleName())
        self.schemes.addItem(_("Figures: SHK report"), "shk")
        self.schemes.addItem(_("Figures: municipal total"), "municipal")
        self.schemes.addItem(_("Figures: energy sheet"), "energy")
        self.schemes.activated.connect(lambda: self.table.set_scheme(self.schemes.currentData()))
        self.table.toolbar.insertWidget(self.table.toolbar.count() - 1, self.schemes)
        self.setFocusProxy(self.table)

    def refresh(self) -> None:
        intro = _("Everything entered for this year. A row is entered once, and each report takes what it counts.")
        if self.session.project.bodies:
            intro = _("This year's rows for the body chosen at the top. The municipal total's figures list all bodies.")
        self.intro_label.set(intro)
