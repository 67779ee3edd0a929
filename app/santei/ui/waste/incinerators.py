"""The step in which an operator enters tonnage, moisture and composition, and sees each assumption."""

from santei.i18n import _, pick
from santei.methods import waste
from santei.methods.working import WHOLE
from santei.model.text import grouped
from santei.model.waste import Incinerator
from santei.rules.catalogue import catalogue
from santei.ui.kit.fields import ChoiceField, ComputedField, Field, NumberField, Option, YesNoField
from santei.ui.kit.wizard import StepSpec
from santei.ui.session import Session
from santei.ui.sources.source import Source
from santei.ui.sources.step import SourceStep


def spec(scheme: str = "shk") -> StepSpec:
    return _source(scheme).spec(_("Incinerators"), lambda session: IncineratorsStep(session, scheme))


def _source(scheme: str) -> Source:
    return Source(
        "incinerators", "incineration", "incinerators", Incinerator, waste.ACTIVITIES, waste.derive_incinerator, scheme
    )


class IncineratorsStep(SourceStep):
    def __init__(self, session: Session, scheme: str = "shk") -> None:
        texts = (
            _("Incinerators"),
            _("Enter the figures that you give in the yearly waste survey. Santei works out the waste classes."),
            _("No incinerator yet. Industrial waste and sludge are entered as activities instead."),
        )
        super().__init__(session, _source(scheme), texts, "incinerator", _plant_fields(), Incinerator)
        classes = [
            *map(_class_field, waste.COMPOSITION),
            ComputedField("sum", _("Sum of the classes"), get=_sum, unit="%"),
        ]
        self.add_forms(
            _("Dry composition"),
            _("The yearly average of your waste analyses. The last four classes only check the sum."),
            [classes[:3], classes[3:]],
            lambda plant: True,
        )
        self.add_forms(
            _("Assumptions"),
            _("These split the six classes further, by dry weight. An empty field takes the grey value."),
            [[*map(_assumption_field, waste.assumptions())]],
            lambda plant: True,
        )

    def defaults(self, record: Incinerator) -> dict[str, str]:
        return {path: row["value"] for path, row in waste.assumptions().items()}


def _plant_fields() -> list[Field]:
    kinds = catalogue().kinds(waste.FURNACE).rows.values()
    return [
        ChoiceField(
            "furnace",
            _("Type of furnace"),
            choices=[Option(kind.name, kind.label, aliases=kind.aliases) for kind in kinds],
            width=22,
            hint=_("Choose gasification for a gasification and melting plant, even if it runs continuously."),
        ),
        NumberField(
            "tonnes", _("Waste burned"), unit="t", hint=_("Municipal waste only, as weighed, with its moisture.")
        ),
        NumberField(
            "moisture",
            _("Moisture"),
            unit="%",
            maximum=WHOLE,
            width=9,
            hint=_("The moisture among the three components: moisture, combustibles and ash."),
        ),
        YesNoField(
            "heat_recovery", _("Heat recovery"), hint=_("Whether the heat is used, for power, steam or hot water.")
        ),
    ]


def _class_field(path: str) -> Field:
    return NumberField(path, _(waste.COMPOSITION[path]), unit="%", maximum=WHOLE, required=path in waste.FOSSIL_CLASSES)


def _assumption_field(path: str) -> Field:
    row = waste.assumptions()[path]
    basis = pick(row["basis"], row["basis_en"])
    return NumberField(path, pick(row["name"], row["name_en"]), unit="%", maximum=WHOLE, hint=basis)


def _sum(plant: Incinerator) -> str:
    shares = [share for path in waste.COMPOSITION if (share := getattr(plant, path)) is not None]
    return grouped(sum(shares)) if shares else ""
