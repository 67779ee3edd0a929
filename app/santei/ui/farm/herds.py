"""The step in which a farmer enters head counts, days and manure handling."""

from decimal import Decimal

from msgspec.structs import replace

from santei.i18n import _
from santei.methods import livestock
from santei.methods.livestock import PER_HEAD, YEAR_DAYS, excreta_of
from santei.methods.working import WHOLE
from santei.model.farm import Handling, Herd
from santei.rules.tables import Row
from santei.ui.farm.options import options, row_of
from santei.ui.kit.fields import ChoiceField, Field, NumberField, Option
from santei.ui.kit.wizard import StepSpec
from santei.ui.session import Session
from santei.ui.sources.source import Source
from santei.ui.sources.step import SourceStep


def spec(scheme: str = "shk") -> StepSpec:
    return _source(scheme).spec(_("Livestock"), lambda session: HerdsStep(session, scheme))


def _source(scheme: str) -> Source:
    return Source("herds", "livestock", "farm.herds", Herd, livestock.ACTIVITIES, livestock.derive_herd, scheme)


class HerdsStep(SourceStep):
    def __init__(self, session: Session, scheme: str = "shk") -> None:
        texts = (
            _("Livestock"),
            _("Enter one row for each type of animal at a site. Santei works out the organic matter and nitrogen."),
            _("No animals yet. Choose the type of animal in the first row."),
        )
        super().__init__(session, _source(scheme), texts, "farm", _herd_fields(), _new_herd)
        self.handling = self.add_parts(
            _("Manure handling"),
            "handling",
            self._handling_fields(),
            self._new_handling,
            _("Kept apart: one row for feces and one for urine. Kept together: one row for the mixture."),
            self._needs_handling,
        )
        self.add_forms(
            _("Amounts per head"),
            _("An empty field takes the grey reference value, from the farm ministry's manual of 2011."),
            [[_per_head_field(path) for path in PER_HEAD if path.endswith(content)] for content in livestock.MANURE],
            self._needs_handling,
        )

    def defaults(self, record: Herd) -> dict[str, str]:
        return {path: _animal(record)[path] for path in PER_HEAD}

    def _needs_handling(self, herd: Herd) -> bool:
        return self.source.scheme == "shk" and herd.housed_days != 0 and bool(excreta_of(_animal(herd)))

    def _current_animal(self) -> Row:
        return _animal(self.current.get() or Herd())

    def _new_handling(self) -> Handling:
        streams = livestock.streams_for(self._current_animal())
        return Handling(stream=streams[0] if len(streams) == 1 else "", share=WHOLE)

    def _handling_fields(self) -> list[Field]:
        def streams(_handling: Handling) -> list[Option]:
            return options("streams", livestock.streams_for(self._current_animal()))

        def treatments(handling: Handling) -> list[Option]:
            return options("treatments", livestock.treatments_for(self._current_animal(), handling.stream))

        hint = _(
            "Feces and urine must each make 100 %, counting the mixture in both. A rough figure such as 30 will do."
        )
        return [
            ChoiceField("stream", _("Part of the manure"), choices=streams),
            ChoiceField("treatment", _("Treatment"), choices=treatments, width=28),
            NumberField("share", _("Share handled so"), unit="%", maximum=WHOLE, hint=hint),
        ]


def _animal(herd: Herd) -> Row:
    return row_of("animals", herd.animal)


def _new_herd(site: str) -> Herd:
    return Herd(site, housed_days=YEAR_DAYS, grazing_days=Decimal(0))


def _with_days(herd: Herd, name: str, days: Decimal | None) -> Herd:
    """The first change from "always housed" fills in the other field. After that, nothing typed is overwritten."""
    if days is not None and (herd.housed_days, herd.grazing_days) == (YEAR_DAYS, Decimal(0)):
        herd = replace(herd, housed_days=YEAR_DAYS - days, grazing_days=YEAR_DAYS - days)
    return replace(herd, **{name: days})


def _days_field(path: str, label: str) -> Field:
    hint = _("Days housed and days grazing make 365 together.")
    return NumberField(
        path, label, maximum=YEAR_DAYS, width=10, hint=hint, put=lambda herd, days: _with_days(herd, path, days)
    )


def _herd_fields() -> list[Field]:
    return [
        ChoiceField("animal", _("Animal"), choices=options("animals"), width=24),
        NumberField(
            "head",
            _("Average head"),
            width=11,
            hint=_("The count at a typical time of the year, or the mean of the highest and lowest counts."),
        ),
        NumberField(
            "calves",
            _("Calves of 4 months or less"),
            width=10,
            applies=lambda herd: bool(_animal(herd)["calves"]),
            hint=_("Optional. The 2011 manual leaves them out of enteric methane."),
        ),
        _days_field("housed_days", _("Days housed")),
        _days_field("grazing_days", _("Days grazing")),
    ]


def _per_head_field(path: str) -> Field:
    unit = _("t/head/year")
    return NumberField(path, _(PER_HEAD[path]), unit=unit, width=9, applies=lambda herd: bool(_animal(herd)[path]))
