"""Opens the workspace."""

from importlib import import_module

from PySide6.QtWidgets import QWidget

from santei.i18n import _
from santei.ui.kit.tasks import run_task
from santei.ui.session import Session


def open_tool(session: Session, parent: QWidget) -> QWidget:
    # pandas takes seconds to load on an old laptop, so it does that off the interface thread.
    title = _("Estimates of ozone-depleting substances")
    run_task(parent, title, lambda progress: import_module("santei.ods.estimate"), cancellable=False)
    from santei.ui.ods.page import OdsPage

    return OdsPage(session)
