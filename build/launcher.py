"""The script that both Windows programs start from."""

import ctypes
import os
import sys

from santei.cli import main

WINDOWED = sys.stderr is None
WARNING_ICON = 0x30


def explain_failure(error):
    """Qt itself may be what failed to load, so this uses Windows' own message box."""
    from santei.store.error_log import report

    message = report(error)
    if WINDOWED:
        ctypes.windll.user32.MessageBoxW(None, message, "Santei", WARNING_ICON)
    print(message, file=sys.stderr)


if WINDOWED:
    sys.stdout = sys.stderr = open(os.devnull, "w", encoding="utf-8")  # noqa: PTH123, SIM115
try:
    sys.exit(main())
except Exception as error:
    explain_failure(error)
    sys.exit(1)
