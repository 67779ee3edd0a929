"""Says, above every page, why the file is read-only or is not being kept safe."""

from santei.i18n import _
from santei.ui.kit.widgets import Banner
from santei.ui.safety.keeper import Keeper


class LockBanner(Banner):
    def __init__(self, keeper: Keeper) -> None:
        super().__init__()
        self._keeper = keeper
        self.retry_button = self.add_button(_("Open again for editing"), keeper.reopen)
        keeper.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        keeper = self._keeper
        self.set(self._why_read_only() if keeper.read_only else keeper.trouble, "warning")
        self.retry_button.setVisible(keeper.read_only and not keeper.unsaved)  # opening again would drop the edits

    def _why_read_only(self) -> str:
        holder = self._keeper.document and self._keeper.document.holder
        if not holder:
            return _("Read-only: this file's folder is write-protected or its disk is full. To edit it, use Save as.")
        if self._keeper.unsaved:
            return _("{holder} has taken over this file. Keep your edits with Save as.").format(holder=holder)
        if not holder.since:
            return _("Read-only: this file is in use by {holder}.").format(holder=holder)
        message = _("Read-only: {holder} has had this file open since {time:%Y/%m/%d %H:%M}.")
        return message.format(holder=holder, time=holder.since)
