"""The step in which a farmer enters paddies, harvests, residue and fertiliser."""

from santei.i18n import _
from santei.methods import crops
from santei.methods.working import WHOLE
from santei.model.farm import Crop, Fertiliser
from santei.rules.catalogue import catalogue
from santei.rules.tables import Row
from santei.ui.farm.options import options, row_of
from santei.ui.kit.fields import ChoiceField, Field, NumberField, Option
from santei.ui.kit.wizard import StepSpec
from santei.ui.session import Session
from santei.ui.sources.source import Source
from santei.ui.sources.step import SourceStep


def spec(scheme: str = "shk") -> StepSpec:
    return _source(scheme).spec(_("Crops"), lambda session: CropsStep(session, scheme))


def _source(scheme: str) -> Source:
    return Source("crops", "crops", "farm.crops", Crop, crops.ACTIVITIES, crops.derive_crop, scheme)


class CropsStep(SourceStep):
    def __init__(self, session: Session, scheme: str = "shk") -> None:
        texts = (
            _("Crops"),
            _("Enter one row for each crop at a site. Santei works out the residue and the nitrogen."),
            _("No crops yet. Choose the crop in the first row."),
        )
        super().__init__(session, _source(scheme), texts, "farm", _crop_fields(scheme), Crop)
        self.fertilisers = self.add_parts(
            _("Fertilisers"),
            "fertilisers",
            _fertiliser_fields(),
            Fertiliser,
            _("Add what was applied to this crop. Leave out your own compost if its nitrogen is not known."),
            lambda crop: True,
        )
        self.add_forms(
            _("Residue"),
            _("An empty field takes the grey reference value, from the farm ministry's manual of 2011."),
            [self._residue_fields()],
            lambda crop: bool(crop.burned or crop.ploughed),
        )

    def defaults(self, record: Crop) -> dict[str, str]:
        row = _row(record)
        basis = _("{basis} (inferred)").format(basis=_(crops.BASES.get(row["inferred_basis"], "")))
        return {path: row[path] for path in (*crops.RATIOS, "dry_matter")} | {"residue_basis": basis}

    def _residue_fields(self) -> list[Field]:
        return [
            ChoiceField(
                "residue_basis",
                _("Basis of the weight"),
                choices=[Option(basis, _(name)) for basis, name in crops.BASES.items()],
                applies=lambda crop: bool(crop.ploughed) and crops.basis_is_open(_row(crop), self.session.year),
                width=20,
            ),
            NumberField(
                "residue",
                _("Weighed residue"),
                unit="t",
                hint=_("All of the residue, as weighed. It replaces harvest times ratio."),
            ),
            NumberField(
                "burn_ratio",
                _(crops.RATIOS["burn_ratio"]),
                applies=lambda crop: bool(crop.burned) and crop.residue is None,
            ),
            NumberField(
                "plough_ratio",
                _(crops.RATIOS["plough_ratio"]),
                applies=lambda crop: bool(crop.ploughed) and crop.residue is None,
            ),
            NumberField(
                "dry_matter", _("Dry matter"), unit="%", maximum=WHOLE, applies=lambda crop: bool(crop.ploughed)
            ),
        ]


def _row(crop: Crop) -> Row:
    return row_of("crops", crop.crop)


def _has_residue(crop: Crop) -> bool:
    return not crop.crop or not crops.is_forest(_row(crop))


def _share_field(path: str, label: str) -> Field:
    hint = _("The share of the residue, such as straw, stems and leaves. Enter 0 if there is none.")
    return NumberField(path, label, unit="%", maximum=WHOLE, width=9, applies=_has_residue, hint=hint)


def _crop_fields(scheme: str) -> list[Field]:
    paddies = [
        Option(kind.name, kind.label, aliases=kind.aliases) for kind in catalogue().kinds(crops.RICE).rows.values()
    ]
    fields = [
        ChoiceField("crop", _("Crop"), choices=options("crops"), width=16),
        NumberField(
            "hectares",
            _("Planted area"),
            unit="ha",
            width=9,
            applies=lambda crop: bool(_row(crop)["paddy"] or _row(crop)["yield"]),
            hint=_("For rice, and for forage that is ploughed in uncut. 10 a is 0.1 ha."),
        ),
        ChoiceField(
            "paddy",
            _("Type of paddy"),
            choices=paddies,
            width=13,
            applies=lambda crop: bool(_row(crop)["paddy"]),
            hint=_("A paddy that is drained in mid-season is intermittently flooded."),
        ),
        NumberField(
            "harvest",
            _("Harvest"),
            unit="t",
            width=9,
            applies=_has_residue,
            hint=_("Needed if residue is burned or ploughed in. For forage, the weight that was cut."),
        ),
        _share_field("burned", _("Share burned")),
    ]
    return [*fields, _share_field("ploughed", _("Share ploughed in"))] if scheme == "shk" else fields


def _fertiliser_fields() -> list[Field]:
    return [
        ChoiceField("kind", _("Fertiliser"), choices=options("fertilisers"), width=30),
        NumberField("tonnes", _("Amount applied"), unit="t", hint=_("The weight of the fertiliser itself.")),
        NumberField(
            "nitrogen",
            _("Nitrogen content"),
            unit="%",
            maximum=WHOLE,
            applies=lambda item: not item.kind or bool(row_of("fertilisers", item.kind)["nitrogen_activity"]),
            hint=_("As on the label. Leave it empty only for unlabelled food-waste compost."),
        ),
    ]
