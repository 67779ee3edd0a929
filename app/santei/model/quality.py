"""What the user states about the quality of a year's figures: uncertainty and completeness."""

from decimal import Decimal

from santei.model.record import Record


class Uncertainty(Record, frozen=True):
    """Half-widths of a 95 % interval in per cent, for one source at all sites. None is not stated, nor zero."""

    activity: str = ""
    kind: str = ""
    gas: str = ""  # a family of the catalogue, such as "CO2" or "HFC"
    method: str = ""  # the calculator, if one gave the figure
    factor: Decimal | None = None
    factor_minus: Decimal | None = None  # the lower side, where it differs
    amount: Decimal | None = None
    amount_minus: Decimal | None = None
    basis: str = ""


class Notation(Record, frozen=True):
    """Why a source has no figure. A key is never a zero."""

    activity: str = ""  # the catalogue's name, or any other
    gas: str = ""  # a family; empty for all
    site: str = ""  # empty for all of the body's
    body: str = ""
    key: str = ""  # NO, NE, NA or IE
    reason: str = ""


class Quality(Record, frozen=True):
    uncertainties: tuple[Uncertainty, ...] = ()
    notations: tuple[Notation, ...] = ()
