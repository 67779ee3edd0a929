"""Where the bundled files are: inside the package once installed, beside app/ in a checkout."""

import os
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE if (_PACKAGE / "data").is_dir() else _PACKAGE.parents[1]

DATA = _ROOT / "data"
RESOURCES = _ROOT / "resources"


def user_folder() -> Path:
    """Where settings, logs and recovery files go. SANTEI_HOME moves it."""
    import platformdirs

    folder = Path(os.environ.get("SANTEI_HOME") or platformdirs.user_data_dir("Santei", appauthor=False))
    folder.mkdir(parents=True, exist_ok=True)
    return folder
