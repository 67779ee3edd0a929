"""The equipment register."""

from santei.engine.leak_register import refrigerant_name
from santei.i18n import _
from santei.model.leak import AIR_CONDITIONER, REFRIGERATOR, Asset
from santei.rules import refrigerants
from santei.rules.catalogue import catalogue
from santei.ui.common.site_list import only_site, own_sites, site_field
from santei.ui.kit.binding import bind_project
from santei.ui.kit.fields import ChoiceField, Field, NumberField, Option, TextField
from santei.ui.kit.step import Step
from santei.ui.kit.table import RecordTable
from santei.ui.kit.wizard import State, StepSpec, state_of
from santei.ui.leak import state
from santei.ui.session import Session


def spec() -> StepSpec:
    return StepSpec(
        "register",
        _("Equipment register"),
        RegisterStep,
        lambda session: state_of(state.findings(session, Asset)) if session.project.assets else State.NONE,
        owns=lambda finding: isinstance(finding.subject, Asset),
    )


class _RefrigerantField(ChoiceField):
    def parse(self, text: str, record: object) -> str:
        return refrigerant_name(super().parse(text, record))


def refrigerant_field(width: int = 12) -> ChoiceField:
    """A name outside the list is kept, since the user can give it a GWP."""
    options = [
        Option(name, aliases=(catalogue().find_substance(name).name, name.replace("-", "")))
        for name in refrigerants.listed()
    ]
    return _RefrigerantField("substance", _("Refrigerant"), choices=options, free=True, width=width)


class RegisterStep(Step):
    def __init__(self, session: Session) -> None:
        intro = _(
            "Commercial air conditioners, refrigerators and freezers that you manage; not household or car units. "
            "The register is optional, and holds for every year. It fills in the refrigerant and catches slips."
        )
        super().__init__(session, _("Equipment register"), intro, "leak", scroll=False)
        table = RecordTable(
            bind_project(session).at("assets"),
            self._fields(),
            self._new,
            lambda: state.findings(session, Asset),
            keep=lambda asset: not asset.site or session.calculator.body_of(asset.site) == session.body,
            empty=_("No machines yet. Type in the first row, or paste your list from Excel."),
            name=self.title,
        )
        self.table = self.add(table, 1)

    def _new(self) -> Asset:
        return Asset(site=only_site(own_sites(self.session)))

    def _fields(self) -> list[Field]:
        products = [
            Option(AIR_CONDITIONER, _("Air conditioner"), aliases=("エアコン", "空調", "空調機器")),
            Option(
                REFRIGERATOR, _("Refrigerator or freezer"), aliases=("冷蔵", "冷凍", "冷凍冷蔵機器", "冷蔵庫", "冷凍庫")
            ),
        ]
        return [
            site_field(self.session),
            TextField("number", _("Machine number"), hint=_("Your own number, unique within the site."), width=10),
            TextField("name", _("Name or place"), width=18),
            ChoiceField("product", _("Type of product"), choices=products, width=22),
            refrigerant_field(),
            NumberField("charge", _("Refrigerant charge"), unit="kg", width=11),
            TextField("note", _("Remarks"), width=12),
        ]
