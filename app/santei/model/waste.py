"""An incinerator's year as its operator knows it. Shares are per cent."""

from decimal import Decimal

from santei.model.record import Record


class Incinerator(Record, frozen=True):
    site: str = ""
    furnace: str = ""  # a kind of 一般廃棄物の焼却
    tonnes: Decimal | None = None  # municipal waste, wet
    moisture: Decimal | None = None
    heat_recovery: bool | None = None
    # Dry composition, in the six classes of 一般廃棄物処理実態調査.
    paper_and_cloth: Decimal | None = None
    plastics: Decimal | None = None  # with rubber and leather
    wood: Decimal | None = None
    kitchen: Decimal | None = None
    incombustible: Decimal | None = None
    other: Decimal | None = None
    # What that survey does not tell apart; empty takes the assumption in data/waste.
    cloth_share: Decimal | None = None
    synthetic_share: Decimal | None = None
    nappy_share: Decimal | None = None
    resin_share: Decimal | None = None
    pet_share: Decimal | None = None
