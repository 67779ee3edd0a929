"""Who reports. Each report asks only for what it prints."""

from collections.abc import Sequence

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout

from santei.engine.filer_checks import LABELS
from santei.i18n import _, sentences
from santei.model import codes
from santei.model.filer import Filer
from santei.model.finding import Finding
from santei.rules.editions import known_years
from santei.rules.factors import COMMON, factor
from santei.ui.common.bodies import BodiesCard
from santei.ui.common.details import (
    address_fields,
    code_field,
    contact_fields,
    full_list_button,
    industry_fields,
    text_field,
)
from santei.ui.common.help import Help
from santei.ui.kit.binding import bind_filer, bind_shk
from santei.ui.kit.fields import CheckField, Field, NumberField, TextField
from santei.ui.kit.form import Form
from santei.ui.kit.step import Step
from santei.ui.kit.widgets import Banner, Card
from santei.ui.kit.wizard import Findings, State, StepSpec, state_of
from santei.ui.session import Session

_WITH_FORMS = ("shk", "leak")
_LABEL_WIDTH = 196


def spec(report: str = "shk", findings: Findings = lambda _session: ()) -> StepSpec:
    """`findings` are the report's own about the filer."""

    def state(session: Session) -> State:
        found = findings(session)
        gaps = [finding for finding in found if is_gap(finding)]
        complete = bool(session.project.filer_of(session.body).name) and state_of(gaps) is not State.ERROR
        if report == "shk" and session.project.shk(session.year, session.body).employees is None:
            complete = False
        return state_of([finding for finding in found if finding not in gaps], complete)

    return StepSpec(
        "filer",
        _("Filer"),
        lambda session: FilerStep(session, report, findings),
        state,
        owns=lambda finding: isinstance(finding.subject, Filer) or finding.field == "employees",
    )


def is_gap(finding: Finding) -> bool:
    """Something not yet entered, which is unfinished work and not a mistake."""
    return "missing" in finding.code.split(".")


class FilerStep(Step):
    def __init__(self, session: Session, report: str = "shk", findings: Findings = lambda _session: ()) -> None:
        intro = _("Entered once, for every report and every year.")
        super().__init__(session, _("Filer"), intro, "filer")
        self._findings = findings
        forms = report in _WITH_FORMS
        if report == "shk":
            limit = _("The separate report of transport operators and shippers (特定輸送排出者) is not covered.")
            self.intro_label.set(sentences(intro, limit))
        if report == "municipal" and session.body:
            whole = _("The municipal total covers all bodies, and is published under the main filer's name.")
            self.add(Banner(whole))
        left, right = self._sides()
        self._card(left, _("Name and codes"), _identity(report))
        if report == "shk":
            left.addWidget(self._employees())
        self._card(left, _("Kind of filer"), _kinds(forms))
        if forms:
            self._card(right, _("Address of the head office"), address_fields(True))
            advice = _(
                "With several businesses, choose the one with the largest output or sales. A site can have its own."
            )
            self._card(right, _("Main business"), industry_fields(True), advice).add(full_list_button())
        self._card(right, _("Person to contact"), contact_fields(forms))
        left.addStretch()
        right.addStretch()
        self.bodies = self.add(BodiesCard(session))

    def _sides(self) -> tuple[QVBoxLayout, QVBoxLayout]:
        """A small screen has width to spare but no height."""
        both, sides = QHBoxLayout(), (QVBoxLayout(), QVBoxLayout())
        self.body.addLayout(both)
        for side in sides:
            both.addLayout(side, 1)
        return sides

    def _card(self, side: QVBoxLayout, title: str, fields: Sequence[Field], intro: str = "") -> Card:
        side.addWidget(card := Card(title, intro))
        card.add(Form(bind_filer(self.session), fields, self._mistakes, _LABEL_WIDTH))
        return card

    def _mistakes(self) -> list[Finding]:
        return [finding for finding in self._findings(self.session) if finding.subject and not is_gap(finding)]

    def _employees(self) -> Card:
        fewest = factor(COMMON, "threshold.employees", known_years()[-1]).text
        hint = _(
            "In the whole organisation, on 1 April of the fiscal year reported. "
            "Gases other than energy CO2 are reported only with {fewest} or more."
        )
        field = NumberField(
            "employees", _("Regular employees"), integer=True, required=True, hint=hint.format(fewest=fewest)
        )
        card = Card(_("Employees"))
        card.add(Form(bind_shk(self.session), [field], label_width=_LABEL_WIDTH))
        card.add(Help(_("Who is counted?"), _counting_advice()))
        return card

    def refresh(self) -> None:
        project, body = self.session.project, self.session.body
        self.title_label.setText(f"{self.title} — {body}" if body else self.title)
        self.bodies.setVisible(project.filer.municipality or bool(project.bodies))


def _identity(report: str) -> list[Field]:
    name = text_field("name", required=True)
    energy_number = text_field(
        "energy_number",
        clean=codes.ENERGY_NUMBER.clean,
        width=13,
        hint=_("The 特定事業者番号, only if METI has given you one."),
    )
    if report not in _WITH_FORMS:
        return [name, energy_number] if report == "energy" else [name]
    corporate = code_field(
        "corporate_number",
        _(LABELS["corporate_number"]),
        codes.CORPORATE_NUMBER,
        required=report == "shk",
        hint=_("13 digits. Local governments have one too; a sole proprietor leaves it empty."),
    )
    emitter = code_field(
        "emitter_code",
        _(LABELS["emitter_code"]),
        codes.EMITTER_CODE,
        required=True,
        hint=_("9 digits, from your last report or the Ministry of the Environment's website."),
    )
    leak = code_field("leak_code", _("Leak reporter code"), codes.LEAK_CODE)
    return [
        name,
        text_field("kana", required=True),
        TextField("representative_title", _("Representative's title"), width=24),
        text_field("representative", required=True),
        TextField("representative_kana", _("Representative's name in kana")),
        corporate,
        emitter if report == "shk" else leak,
        energy_number,
        TextField("previous_name", _("Name in the last report"), hint=_("Only if it has changed.")),
    ]


def _kinds(forms: bool) -> list[Field]:
    municipality = CheckField("municipality", _("A local government, or an association of them"))
    franchisor = CheckField(
        "franchisor",
        _("The head office of a franchise chain"),
        hint=_("If your terms make members report to you and specify their equipment, enter their shops as sites too."),
    )
    trademark = text_field("trademark", required=True, applies=lambda filer: filer.franchisor)
    return [municipality, franchisor, trademark] if forms else [municipality]


def _counting_advice() -> list[str]:
    return [
        _(
            "Count everyone hired with no end date or for more than a month, and anyone else who worked 18 days "
            "or more in both the February and the March before. Part-timers count on the same terms."
        ),
        _(
            "Officers do not count, unless they work and are paid as staff. "
            "If you started during the year, count on your first day."
        ),
        _("This follows the agriculture ministry's manual of 2011. For seconded or agency staff, see today's manual."),
    ]
