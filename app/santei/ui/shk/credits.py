"""Credits, certificates, captured CO2 and carbon stocks: each only in the years that have it."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtWidgets import QWidget

from santei.engine import explain
from santei.engine.shk_offsets import Offset
from santei.i18n import _
from santei.model.finding import Finding
from santei.model.shk import Capture, CarbonStock, Certificate, Credit
from santei.model.text import grouped
from santei.rules import categories
from santei.rules.credits import kinds_for
from santei.rules.editions import Edition, NoEdition, known_years
from santei.ui.common.site_list import only_site, own_sites, site_field
from santei.ui.kit.binding import bind_shk
from santei.ui.kit.fields import (
    CheckField,
    ChoiceField,
    ComputedField,
    DateField,
    Field,
    NumberField,
    Option,
    TextField,
    YesNoField,
)
from santei.ui.kit.figure import FigureRow
from santei.ui.kit.step import Step
from santei.ui.kit.table import RecordTable
from santei.ui.kit.widgets import column, label, no_mnemonic, tab_widget
from santei.ui.kit.wizard import State, StepSpec, state_of
from santei.ui.session import Session
from santei.ui.shk import progress
from santei.ui.shk.totals import PLACES, adjusted


@dataclass(frozen=True)
class _Sheet:
    path: str  # in ShkDetails
    title: str
    advice: str
    fields: list[Field]
    new: Callable[[], Offset]
    exists: Callable[[Edition], object]


def _owns(finding: Finding) -> bool:
    return isinstance(finding.subject, Offset)


def spec() -> StepSpec:
    def state(session: Session) -> State:
        details = session.project.shk(session.year, session.body)
        used = details.credits or details.certificates or details.captures or details.carbon_stocks
        return state_of(filter(_owns, progress.result(session).findings)) if used else State.NONE

    return StepSpec("credits", _("Credits (optional)"), CreditsStep, state, owns=_owns)


class CreditsStep(Step):
    def __init__(self, session: Session) -> None:
        intro = _("Most filers have none of these, and go on to the next step.")
        super().__init__(session, _("Credits and other deductions"), intro, "credits", scroll=False)
        self._sheets = [_credits(session), _certificates(session), _captures(session), _stocks()]
        self.tabs = self.add(tab_widget(self.title), 1)
        self.tables: dict[str, RecordTable] = {}
        for sheet in self._sheets:
            self.tabs.addTab(self._page(sheet), sheet.title)
        self.figures = self.add(FigureRow())

    def _page(self, sheet: _Sheet) -> QWidget:
        page, session = QWidget(), self.session
        effect = ComputedField(
            "effect",
            _("Effect"),
            unit="t-CO2",
            hint=_("On the adjusted total, after any cap."),
            get=self._effect,
            explain=lambda _record: explain.adjusted(progress.result(session)),
            numeric=True,
            width=10,
        )
        self.tables[sheet.path] = table = RecordTable(
            bind_shk(session).at(sheet.path),
            [*sheet.fields, effect],
            sheet.new,
            lambda: progress.result(session).findings,
            name=sheet.title,
        )
        layout = column(page, spacing=10)
        layout.setContentsMargins(0, 12, 0, 0)
        layout.addWidget(label(sheet.advice, "muted"))
        layout.addWidget(table, 1)
        return page

    def _effect(self, record: Offset) -> str:
        try:
            steps = progress.result(self.session).adjusted_steps
        except NoEdition:
            return ""
        return next((grouped(step.tonnes, PLACES, pad=True) for step in steps if step.record is record), "")

    def refresh(self) -> None:
        session = self.session
        now, details = progress.result(session), session.project.shk(session.year, session.body)
        for number, sheet in enumerate(self._sheets):
            count = len(getattr(details, sheet.path))
            self.tabs.setTabVisible(number, bool(count or sheet.exists(now.inventory.edition)))
            self.tabs.setTabText(number, no_mnemonic(f"{sheet.title} ({count})" if count else sheet.title))
        self.figures.set([adjusted(now)])


def _kind(session: Session, certificates: bool) -> Field:
    def kinds(_record: object) -> list[Option]:
        year = min(session.year, known_years()[-1])
        return [Option(kind.name, kind.label) for kind in kinds_for(year, certificates)]

    return ChoiceField("kind", _("Type"), choices=kinds, width=22 if certificates else 28)


def _optional_site(session: Session) -> Field:
    return site_field(session, _("Optional: the site whose figure it also lowers."))


def _credits(session: Session) -> _Sheet:
    advice = _("Enter the credits retired for this year's report, one row for each range of serial numbers.")
    fields = [
        _kind(session, False),
        NumberField("tonnes", _("Amount"), unit="t-CO2", width=10),
        TextField("serial_from", _("First serial number"), width=16),
        TextField("serial_to", _("Last serial number"), width=16),
        DateField("date", _("Retired on"), width=12),
        CheckField(
            "sold",
            _("Sold"),
            hint=_("Tick a credit that you created and transferred to another. It is added back."),
            width=5,
        ),
        _optional_site(session),
    ]
    return _Sheet("credits", _("Credits"), advice, fields, Credit, lambda _edition: True)


def _certificates(session: Session) -> _Sheet:
    advice = _("Only certificates that you bought yourself. Those in your supplier's menu are already in its factor.")
    fields = [
        _kind(session, True),
        NumberField("kwh", _("Electricity covered"), unit="kWh"),
        NumberField(
            "correction_rate",
            _("Correction rate"),
            hint=_("Published each year for FIT and non-FIT certificates. Santei does not assume one."),
            width=10,
        ),
        NumberField(
            "average_factor",
            _("National average"),
            unit="t-CO2/kWh",
            hint=_("Leave it empty to use that of the year's supplier table."),
        ),
        _optional_site(session),
    ]
    return _Sheet(
        "certificates",
        _("Non-fossil certificates"),
        advice,
        fields,
        Certificate,
        lambda edition: kinds_for(edition.law_year, True),
    )


def _captures(session: Session) -> _Sheet:
    def new() -> Capture:
        return Capture(only_site(own_sites(session)))

    advice = _("CO2 that was captured and properly treated. The same CO2 may be deducted only once, by one filer.")
    fields = [
        site_field(session),
        ChoiceField(
            "category",
            _("Deducted from"),
            choices=[Option(key, categories.label(key)) for key in categories.CAPTURABLE],
            width=24,
        ),
        NumberField("tonnes", _("Captured"), unit="t", width=10),
        NumberField(
            "transferred",
            _("Of which transferred"),
            unit="t",
            hint=_("Handed to a gas supplier for its factor. That part is not deducted."),
            width=10,
        ),
        TextField("captured_by", _("Captured by"), width=16),
        DateField("date", _("Captured on"), width=12),
        TextField("use", _("Use or treatment"), width=16),
    ]
    return _Sheet("captures", _("CO2 capture"), advice, fields, new, lambda edition: edition.feature("capture"))


def _stocks() -> _Sheet:
    def forest(stock: CarbonStock) -> bool:
        return not stock.wood

    advice = _(
        "The change over the year in the carbon of your forests or wood products. "
        "Santei could not confirm the notice behind this: take the coefficients from the ministry's guidance."
    )
    fields = [
        YesNoField("wood", _("Type"), yes=_("Wood"), no=_("Forest"), width=7),
        TextField("name", _("Description"), width=12),
        TextField("species", _("Species"), width=8),
        NumberField("volume_start", _("At the start"), unit="m3", width=9),
        NumberField("volume_end", _("At the end"), unit="m3", width=9),
        NumberField("expansion", _("Expansion factor"), applies=forest, width=7),
        NumberField("root_ratio", _("Root ratio"), applies=forest, width=7),
        NumberField("density", _("Density"), unit="t/m3", width=8),
        NumberField("carbon_share", _("Carbon"), percent=True, maximum=100, width=7),
    ]
    return _Sheet(
        "carbon_stocks",
        _("Forest and wood carbon"),
        advice,
        fields,
        CarbonStock,
        lambda edition: edition.feature("carbon_stock"),
    )
