"""A lock file beside the project. It needs only what every share has: exclusive creation and a modification time."""

import datetime
import os
import platform
import time
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import msgspec
from msgspec.structs import replace

from santei.i18n import _
from santei.paths import user_folder
from santei.store import encoding, local, presence
from santei.store.atomic import patiently, write_atomically

REFRESH_SECONDS = 30
STALE_SECONDS = 300


class Holder(msgspec.Struct, frozen=True, omit_defaults=True):
    user: str = ""
    computer: str = ""
    since: datetime.datetime | None = None
    token: Annotated[str, msgspec.Meta(pattern=r"^[0-9a-f]{1,32}\Z")] = ""
    profile: str = ""  # tells whether the token can be looked up on this computer
    stale: bool = False  # not refreshed lately: a crash, a sleeping laptop or a lost connection

    def __str__(self) -> str:
        if not self.user:
            return _("another user")
        return _("{user} (on {computer})").format(user=self.user[:60], computer=self.computer[:60])


class Lock:
    def __init__(self, project_path: Path, token: str) -> None:
        self.path = Path(os.path.realpath(project_path) + ".lock")
        computer = platform.node()
        profile = local.digest(os.fsencode(f"{computer}{user_folder()}"))
        self._me = Holder(local.user_name(), computer, local.now(), token, profile)

    def acquire(self) -> Holder | None:
        """Take or refresh the lock, or say who has it. Raises OSError where no lock can be written."""
        holder = self._holder()
        if holder is None:
            return self._create()
        if holder.token == self._me.token:
            os.utime(self.path)
        elif holder.profile == self._me.profile and not presence.is_running(holder.token):
            self.take_over()  # left by this user's own crash
        else:
            return holder
        return None

    def take_over(self) -> None:
        write_atomically(self.path, encoding.encode(self._me))

    def release(self) -> None:
        with suppress(OSError):
            if (holder := self._holder()) and holder.token == self._me.token:
                patiently(self.path.unlink)

    def _create(self) -> Holder | None:
        try:
            file = self.path.open("xb")
        except FileExistsError:
            return self._holder() or Holder()
        try:
            with file:
                file.write(encoding.encode(self._me))
        except OSError:  # on a full disk, an empty lock would shut out its own maker
            self.path.unlink()
            raise
        return None

    def _holder(self) -> Holder | None:
        try:
            stale = abs(time.time() - self.path.stat().st_mtime) > STALE_SECONDS
            with patiently(lambda: self.path.open("rb")) as file:
                return replace(encoding.decode(file.read(4096), Holder), stale=stale)
        except FileNotFoundError:
            return None
        except ValueError:
            return Holder(stale=stale)
