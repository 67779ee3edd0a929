"""Number formats that make a cell show something other than its value."""

import re
from collections.abc import Callable

from santei.exchange.reading.sheet import Cell, Unreadable
from santei.i18n import _
from santei.model.parse import as_text
from santei.rules.units import units

Display = Callable[[float], Cell]
_LITERAL = re.compile(r'"([^"]*)"|\\(.)')


def display_of(code: str) -> Display | None:
    """How to read a number of this format, or None if it means what it holds."""
    unit = "".join(quoted + escaped for quoted, escaped in _LITERAL.findall(code.partition(";")[0])).strip()
    code = re.sub(r'"[^"]*"|\[[^]]*]|[\\_*].', "", code).partition(";")[0]
    if "%" in code:
        return lambda value: as_text(value * 100.0) + "%"
    if re.search(r"[0#],+(?![0#,?])", code):
        return _scaled
    if re.fullmatch("00+", code):
        return lambda value: as_text(value).zfill(len(code))
    if unit and units().get(unit):
        return lambda value: f"{as_text(value)} {unit}"
    return None


def struck_out(value: float) -> Cell:
    reason = _("The figure is struck through. Delete it if it does not count, or else remove the line.")
    return Unreadable(as_text(value), reason)


def _scaled(value: float) -> Cell:
    reason = _("The cell holds {value} but is formatted to show it in thousands. Type the figure that fits the unit.")
    return Unreadable(as_text(value), reason.format(value=as_text(value)))
