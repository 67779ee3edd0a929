"""A farm's year as the farmer knows it. Names are rows of data/farm, and shares are per cent."""

from decimal import Decimal

from santei.model.record import Record


class Handling(Record, frozen=True):
    """How one part of a housed herd's manure is treated."""

    stream: str = ""
    treatment: str = ""
    share: Decimal | None = None


class Herd(Record, frozen=True):
    site: str = ""
    animal: str = ""
    head: Decimal | None = None  # the yearly average
    calves: Decimal | None = None  # those of `head` aged four months or less
    housed_days: Decimal | None = None
    grazing_days: Decimal | None = None
    handling: tuple[Handling, ...] = ()
    # Tonnes for each head and year; empty takes the reference value.
    feces_organic: Decimal | None = None
    urine_organic: Decimal | None = None
    feces_nitrogen: Decimal | None = None
    urine_nitrogen: Decimal | None = None


class Fertiliser(Record, frozen=True):
    kind: str = ""
    tonnes: Decimal | None = None
    nitrogen: Decimal | None = None  # per cent, from the label


class Crop(Record, frozen=True):
    site: str = ""
    crop: str = ""
    hectares: Decimal | None = None
    paddy: str = ""  # a kind of 稲作
    harvest: Decimal | None = None  # tonnes
    burned: Decimal | None = None  # share of the residue
    ploughed: Decimal | None = None
    fertilisers: tuple[Fertiliser, ...] = ()
    residue: Decimal | None = None  # tonnes as weighed; replaces harvest × ratio
    # Empty takes the reference value.
    burn_ratio: Decimal | None = None
    plough_ratio: Decimal | None = None
    dry_matter: Decimal | None = None
    residue_basis: str = ""  # "dry" or "fresh": the tonne that the factor for ploughed-in residue is taken to mean


class Farm(Record, frozen=True):
    herds: tuple[Herd, ...] = ()
    crops: tuple[Crop, ...] = ()
