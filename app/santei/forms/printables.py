"""Which function prints which form of each scheme. Importing this loads every form, so do it where one is printed."""

from collections.abc import Callable

from santei.engine.calculator import Calculator
from santei.forms import (
    energy_sheet,
    leak_information,
    leak_report,
    municipal_report,
    shk_disk_slip,
    shk_information,
    shk_report,
    shk_withholding,
    statement,
)
from santei.forms.document import Printout

Render = Callable[[Calculator, int, str], Printout]  # given the year and the body

# The keys are public: they are the command line's --scheme and --form.
PRINTABLES: dict[str, dict[str, Render]] = {
    "shk": {
        "main": shk_report.render,
        "withholding": shk_withholding.render,
        "information": shk_information.render,
        "disk": shk_disk_slip.render,
        "statement": statement.render,
    },
    "municipal": {"main": municipal_report.render},
    "leak": {"main": leak_report.render, "information": leak_information.render},
    "energy": {"main": energy_sheet.render},
}
