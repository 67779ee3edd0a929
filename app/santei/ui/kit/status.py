"""What a report tells the home page about itself."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass

from santei.ui.kit.figure import Total


@dataclass(frozen=True)
class ReportStatus:
    due: bool | None  # None: not known yet
    reason: str
    deadline: datetime.date | None = None
    todo: Sequence[str] = ()
    totals: Sequence[Total] = ()
