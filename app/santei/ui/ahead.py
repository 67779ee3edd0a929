"""A large ledger is calculated off the interface thread, so that the pages find their figures ready."""

from contextlib import suppress
from functools import partial

from PySide6.QtWidgets import QApplication, QWidget

from santei.engine import leak, shk
from santei.engine.calculator import Calculator
from santei.i18n import _
from santei.model.finding import SanteiError
from santei.model.project import Project
from santei.rules.terms import SCHEMES
from santei.ui import collector
from santei.ui.kit.tasks import Progress, run_task
from santei.ui.session import QUICK_ENTRIES


def calculate_ahead(parent: QWidget, project: Project, year: int, body: str = "") -> Calculator | None:
    """None if the user cancelled."""
    if len(project.entries) < QUICK_ENTRIES:
        return Calculator(project)
    parent = QApplication.activeModalWidget() or parent
    calculator = run_task(parent, _("Calculating"), partial(calculated, project, year, body))
    collector.settle()
    return calculator


def calculated(project: Project, year: int, body: str, progress: Progress) -> Calculator:
    """Site by site, so that it shows progress and can be cancelled."""
    calculator = Calculator(project)
    # The municipal total is shown against the years before.
    earlier = [one for one in calculator.years() if one < year and project.filer.municipality]
    wanted = [*(("municipal", one) for one in earlier), *((scheme, year) for scheme in SCHEMES)]
    places = [(scheme, one, site) for scheme, one in wanted for site in calculator.ledger.sites(one)]
    for done, place in enumerate(places):
        progress(done, len(places))
        with suppress(SanteiError):  # the pages say why
            calculator.work_out(*place)
    for one in (*earlier, year):
        progress()
        with suppress(SanteiError):
            calculator.inventory("municipal", one)
    with suppress(SanteiError):
        for _figures in shk.calculate(calculator, year, body).sites.values():
            progress()
        leak.calculate(calculator, year, body)
    return calculator
