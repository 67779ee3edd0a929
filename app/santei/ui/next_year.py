"""The tool that starts the next year from the chosen one."""

from PySide6.QtWidgets import QWidget

from santei.engine import next_year
from santei.i18n import _
from santei.rules.editions import known_years
from santei.ui.kit import dialogs
from santei.ui.session import Session


def open_tool(session: Session, parent: QWidget) -> None:
    year, project = session.year, session.project
    title = _("Start fiscal {next} from fiscal {year}").format(year=year, next=year + 1)
    carried = next_year.carry_forward(project, year)
    rows = len(carried.entries) - len(project.entries)
    if not rows and carried.year(year + 1) == project.year(year + 1):
        dialogs.inform(parent, title, _("There is nothing more to carry forward."))
        return
    text = _(
        "Your sites, contracts and activities are carried forward with empty amounts ({rows:,} rows). Factors that "
        "you typed are not, because they change each year. Nothing that is already entered is changed."
    ).format(rows=rows)
    if year + 1 > known_years()[-1]:
        text += "\n\n" + _("Santei has no law for that year yet, so it will be calculated provisionally.")
        carried = carried.with_year(year + 1, provisional=True)
    if dialogs.choose(parent, title, text, [_("Carry forward")], default=0) == 0:
        session.edit(title, carried, year + 1)
