"""What was filed, and how it differs from today's figures or from the filing before."""

from fractions import Fraction

from PySide6.QtWidgets import QComboBox, QWidget

from santei.engine import filing
from santei.i18n import _, pgettext
from santei.model.filing import GROUPS, Figure, Filing
from santei.model.finding import SanteiError
from santei.model.text import grouped
from santei.ui.kit import dialogs, saving
from santei.ui.kit.results import ResultColumn, ResultTable
from santei.ui.kit.widgets import button, label, row, tab_widget
from santei.ui.session import Session

_PLACES = 6


class FiledDialog(dialogs.Dialog):
    def __init__(self, parent: QWidget | None, session: Session, report: str) -> None:
        super().__init__(parent, _("What was filed"))
        self._session = session
        self._filings = filing.filings_of(session.project, report, session.year, session.body)
        self.choice = QComboBox()
        self.choice.setAccessibleName(_("Date filed"))
        self.choice.addItems([_name(one, number) for number, one in enumerate(self._filings)])
        self.choice.setCurrentIndex(len(self._filings) - 1)
        self.pdf_button = button(_("Save the PDF as filed"), self.save_pdf)
        self.add(row(self.choice, None, self.pdf_button))
        self._note = self.add(label(role="muted"))
        self.since = _differences_table(pgettext("filing", "As filed"), pgettext("filing", "Now"))
        self.corrected = _differences_table(pgettext("filing", "Before"), pgettext("filing", "Corrected"))
        self.frozen = _table(ResultColumn(pgettext("filing", "Value"), 0), ResultColumn(pgettext("filing", "Basis")))
        self.tabs = self.add(tab_widget(self.windowTitle()), 1)
        self.tabs.addTab(self.since, _("Changed since"))
        self.tabs.addTab(self.corrected, _("What this correction changed"))
        self.tabs.addTab(self.frozen, _("Figures and factors as filed"))
        self.choice.currentIndexChanged.connect(self._fill)
        self._fill()
        self.fit(1200, 640)

    def save_pdf(self) -> None:
        chosen = self._filings[self.choice.currentIndex()]
        name = _("Filed report fiscal {year} {date:%Y%m%d}.pdf").format(year=chosen.year, date=chosen.filed_on)
        saving.save(self, self._session, _("Save the PDF as filed"), name, saving.PDF, lambda _progress: chosen.pdf)

    def _fill(self) -> None:
        number = self.choice.currentIndex()
        chosen = self._filings[number]
        self._note.set(chosen.note)
        self.frozen.set_rows(
            (*_heading(figure), _written(figure, figure.value), figure.basis) for figure in chosen.figures
        )
        self.tabs.setTabVisible(1, number > 0)
        if number:
            self.corrected.set_rows(map(_row, filing.compare(self._filings[number - 1].figures, chosen.figures)))
        try:
            changes = filing.changes_since(self._session.calculator, chosen)
        except SanteiError as error:
            self._note.set(str(error))
            self.tabs.setTabVisible(0, False)
            return
        self.since.set_rows(map(_row, changes))
        self.tabs.setCurrentIndex(0 if changes else 1 if number else 2)


def _name(one: Filing, number: int) -> str:
    text = _("{date:%Y/%m/%d}, correction {number}") if number else _("{date:%Y/%m/%d}, first filing")
    return text.format(date=one.filed_on, number=number)


def _table(*columns: ResultColumn) -> ResultTable:
    names = (pgettext("filing", "Kind"), pgettext("filing", "Site"), pgettext("filing", "Item"))
    return ResultTable([*map(ResultColumn, (*names, pgettext("filing", "Unit"))), *columns], _("No figure differs."))


def _differences_table(before: str, after: str) -> ResultTable:
    return _table(*(ResultColumn(name, 0) for name in (before, after, pgettext("filing", "Difference"))))


def _heading(figure: Figure) -> tuple[str, ...]:
    place = figure.place or ("" if figure.group == "factor" else pgettext("filing", "All sites"))
    return _(GROUPS[figure.group]), place, figure.label, figure.unit


def _row(difference: filing.Difference) -> tuple[str | None, ...]:
    figure, change = difference.figure, difference.change
    values = (
        ", ".join(_written(figure, value) for value in side) or None for side in (difference.before, difference.after)
    )
    signed = None if change is None else ("+" if change > 0 else "") + _number(figure, change)
    return *_heading(figure), *values, signed


def _written(figure: Figure, value: str) -> str:
    return value if "/" in value else _number(figure, Fraction(value))


def _number(figure: Figure, value: Fraction) -> str:
    return grouped(value) if figure.group == "factor" else grouped(value, _PLACES)
