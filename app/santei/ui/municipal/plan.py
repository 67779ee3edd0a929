"""The plan's base year and target, and the measures of the year."""

from santei.engine import municipal_plan
from santei.i18n import _
from santei.model.finding import Finding
from santei.model.municipal import PastTotal, Plan
from santei.model.parse import parse_year
from santei.model.text import grouped
from santei.rules import categories
from santei.ui.kit.binding import bind_project
from santei.ui.kit.fields import ComputedField, Field, NumberField, TextField
from santei.ui.kit.form import Form
from santei.ui.kit.step import Step
from santei.ui.kit.table import RecordTable
from santei.ui.kit.widgets import Card
from santei.ui.kit.wizard import State, StepSpec, state_of
from santei.ui.session import Session

_UNFINISHED = ("plan.no_base", "plan.no_target", "plan.base_empty")


def findings(session: Session) -> list[Finding]:
    return [
        finding for finding in session.result(municipal_plan.check) if isinstance(finding.subject, Plan | PastTotal)
    ]


def _mistakes(session: Session) -> list[Finding]:
    return [finding for finding in findings(session) if finding.code not in _UNFINISHED[:2]]


def spec() -> StepSpec:
    def state(session: Session) -> State:
        found = findings(session)
        left = [finding for finding in found if finding.code in _UNFINISHED and not finding.answer]
        return state_of((finding for finding in found if finding not in left), complete=not left)

    return StepSpec(
        "plan",
        _("Base year and target"),
        PlanStep,
        state,
        owns=lambda finding: isinstance(finding.subject, Plan | PastTotal),
    )


class _YearField(NumberField):
    """Takes 2013, 平成25年度 or H25."""

    def parse(self, text: str, record: object) -> int | None:
        return parse_year(text)


def _year_field(path: str, label: str, hint: str = "") -> Field:
    return _YearField(path, label, hint=hint, integer=True, grouping=False, width=13)


class PlanStep(Step):
    def __init__(self, session: Session) -> None:
        intro = _("Copy these from your action plan. They hold for every year.")
        super().__init__(session, _("Base year and target"), intro, "municipal")
        plan = bind_project(session).at("plan")
        self.add(Card()).add(Form(plan, self._fields(), lambda: _mistakes(session)))
        advice = _(
            "For the base year or any earlier year whose amounts you do not have, enter the published t-CO2: the "
            "total, the gases, or both. To enter a year in detail instead, choose that year at the top of the window."
        )
        columns = [_year_field("year", _("Fiscal year")), NumberField("total", _("Total"), unit="t-CO2")]
        columns += [NumberField(gas, gas.upper(), width=10) for gas in categories.MUNICIPAL]
        self.table = RecordTable(
            plan.at("totals"),
            columns,
            PastTotal,
            lambda: findings(session),
            empty=_("No year is entered as totals."),
            name=_("Years entered as totals"),
        )
        self.table.setMinimumHeight(230)
        self.add(Card(_("Years entered as totals"), advice)).add(self.table)

    def _fields(self) -> list[Field]:
        return [
            TextField("name", _("Name of the plan"), hint=_("Printed under the report's title."), width=60),
            _year_field("base_year", _("Base year"), _("A fiscal year, such as 2013 or 平成25年度.")),
            _year_field("target_year", _("Target year")),
            NumberField("reduction", _("Reduction from the base year"), unit="%", maximum=100, width=10),
            ComputedField("target", _("Base year → target"), get=lambda _plan: self._target(), unit="t-CO2"),
        ]

    def _target(self) -> str:
        progress = municipal_plan.progress(self.session.calculator, self.session.year)
        figures = (progress.base.total if progress.base else None, progress.target)
        return " → ".join(grouped(figure, 1, pad=True) for figure in figures if figure is not None)


def measures_spec() -> StepSpec:
    return StepSpec(
        "measures",
        _("Measures taken"),
        MeasuresStep,
        lambda session: State.DONE if session.project.plan.measures.get(session.year) else State.NONE,
        owns=lambda finding: finding.code == "measures.missing",
    )


class MeasuresStep(Step):
    def __init__(self, session: Session) -> None:
        intro = _("The law asks that what you did under the plan be published with the total. Write in Japanese.")
        super().__init__(session, _("Measures taken"), intro, "municipal")
        text = bind_project(session).at("plan.measures").key(lambda: session.year, "")
        hint = _("Printed as a chapter of the report. Leave it empty if you publish this elsewhere.")
        form = self.add(Card()).add(Form(text, [TextField("", _("This year's measures"), multiline=True, hint=hint)]))
        form.editor("").setFixedHeight(280)
