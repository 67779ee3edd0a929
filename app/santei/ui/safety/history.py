"""Shows what was edited, when and by whom."""

from santei.i18n import _, pgettext
from santei.ui.kit.dialogs import Dialog
from santei.ui.kit.results import ResultColumn, ResultTable
from santei.ui.kit.widgets import search_box
from santei.ui.safety.keeper import Keeper, when


class HistoryDialog(Dialog):
    def __init__(self, keeper: Keeper) -> None:
        intro = _("The newest edit comes first. The history is saved in the project file.")
        super().__init__(keeper.window, _("History of edits"), intro)
        self._rows = [
            (when(change.at), change.user, change.label, detail)
            for change in reversed(keeper.journal.changes())
            for detail in change.details or ("",)
        ]
        names = (pgettext("history", "When"), pgettext("history", "User"), pgettext("history", "Edit"))
        columns = [ResultColumn(name) for name in (*names, pgettext("history", "Details"))]
        self.search = self.add(search_box())
        self.table = self.add(ResultTable(columns, _("There is no edit to show.")), 1)
        self.search.textChanged.connect(self._fill)
        self._fill()
        self.fit(1080, 600)

    def _fill(self) -> None:
        words = self.search.text().casefold().split()
        self.table.set_rows(row for row in self._rows if all(word in " ".join(row).casefold() for word in words))


def show_history(keeper: Keeper) -> None:
    HistoryDialog(keeper).run()
