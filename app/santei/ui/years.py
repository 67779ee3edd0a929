"""Choosing the fiscal year and the body that the pages show."""

import datetime

from PySide6.QtWidgets import QComboBox, QHBoxLayout, QWidget

from santei.i18n import _
from santei.model.finding import Level
from santei.rules.editions import NoEdition, edition_for, known_years
from santei.ui.kit import dialogs
from santei.ui.kit.focus import commit_typing
from santei.ui.kit.widgets import Banner, Live
from santei.ui.session import Session, reporting_year

_REIWA, _HEISEI = 2018, 1988  # the year before each era's first


def year_label(year: int) -> str:
    era, count = (_("Reiwa"), year - _REIWA) if year > _REIWA else (_("Heisei"), year - _HEISEI)
    return _("FY{year} ({era} {count})").format(year=year, era=era, count=_("1 (first)") if count == 1 else count)


def date_text(date: datetime.date) -> str:
    return _("{year}-{month:02}-{day:02}").format(year=date.year, month=date.month, day=date.day)


def accept_provisional(parent: QWidget, session: Session, year: int) -> bool:
    """Whether a year can be calculated, asking first if only the latest edition could stand in for its law."""
    try:
        edition_for(year, session.project.year(year).provisional)
    except NoEdition as refusal:
        if year < known_years()[0]:
            dialogs.inform(parent, str(refusal))
            return False
        text = _("The law may have changed, so the figures are only a guide, and every page says that they are.")
        if not dialogs.confirm(parent, str(refusal), text, _("Calculate provisionally")):
            return False
        return session.edit(_("Calculate provisionally"), session.project.with_year(year, provisional=True), year)
    return True


class ScopeChooser(Live):
    def __init__(self, session: Session) -> None:
        super().__init__(session.changed)
        self._session = session
        self.years, self.bodies = QComboBox(), QComboBox()
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for box, name in ((self.bodies, _("Filing body")), (self.years, _("Fiscal year of the emissions"))):
            box.setAccessibleName(name)
            box.setToolTip(name)
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
            box.setMaximumWidth(260)
            box.setMaxVisibleItems(14)
            layout.addWidget(box)
        self.years.activated.connect(lambda: self.choose_year(self.years.currentData()))
        self.bodies.activated.connect(self._choose_body)

    def choose_year(self, year: int) -> None:
        commit_typing()
        session = self._session
        if year != session.year and accept_provisional(self, session, year):
            session.choose(year)
        self.refresh()

    def refresh(self) -> None:
        session, known = self._session, known_years()
        project, last = session.project, max(known[-1], reporting_year() + 1) + 1
        years = sorted({*range(known[0], last + 1), *project.years, session.year}, reverse=True)
        marks = {year: _(" provisional") for year in years if year not in known and project.year(year).provisional}
        _offer(self.years, [(year_label(year) + marks.get(year, ""), year) for year in years], session.year)
        bodies = [(project.filer.name or _("Main filer"), ""), *((body, body) for body in project.bodies)]
        _offer(self.bodies, bodies, session.body)
        self.bodies.setVisible(bool(project.bodies))

    def _choose_body(self) -> None:
        body = self.bodies.currentData()
        commit_typing()
        self._session.choose(body=body)


def _offer(box: QComboBox, items: list[tuple[str, int]] | list[tuple[str, str]], current: object) -> None:
    if items != [(box.itemText(number), box.itemData(number)) for number in range(box.count())]:
        box.clear()
        for text, value in items:
            box.addItem(text, value)
    box.setCurrentIndex(box.findData(current))


class EditionBanner(Banner):
    """Stands above every page while the chosen year's law is missing or borrowed."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._accept = self.add_button(
            _("Calculate provisionally"), lambda: accept_provisional(self, session, session.year)
        )
        session.changed.connect(self._refresh)

    def _refresh(self) -> None:
        session = self._session
        try:
            edition = edition_for(session.year, session.facts.provisional)
        except NoEdition as refusal:
            self.set(str(refusal), Level.ERROR)
            self._accept.setVisible(session.year > known_years()[-1])
            return
        message = _("Fiscal {year} is calculated provisionally, under the law of fiscal {law_year}.")
        text = message.format(year=session.year, law_year=edition.law_year)
        self.set(text if edition.provisional else "", Level.WARNING)
        self._accept.hide()
