"""Gather the licences of everything that the Windows program carries."""

import re
import shutil
from importlib.metadata import distributions

from bootstrap import ROOT

_BUILD_TOOLS = {"altgraph", "packaging", "pefile", "pip", "pywin32-ctypes", "setuptools"}
_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice|ofl", re.IGNORECASE)
_QT = {"pyside6-essentials", "shiboken6"}  # their terms are in installer/licences


def gather(folder, site_packages, python_home):
    shutil.copytree(ROOT / "installer" / "licences", folder)
    _copy([python_home / "LICENSE.txt"], python_home, folder / "Python")
    fonts = ROOT / "resources" / "fonts"
    _copy(_licence_files(fonts), fonts, folder / "BIZ-UDGothic")
    for distribution in distributions(path=[str(site_packages)]):
        name = distribution.name.lower().replace("_", "-")
        if name not in _BUILD_TOOLS:
            record = next(file for file in distribution.files if file.match("*.dist-info/METADATA"))
            metadata = record.locate().parent
            files = _licence_files(metadata) or ([record.locate()] if name in _QT else [])
            _copy(files, metadata, folder / f"{name}-{distribution.version}")


def _licence_files(folder):
    return [
        path for path in folder.rglob("*") if path.is_file() and _LICENCE_FILE.search(str(path.relative_to(folder)))
    ]


def _copy(files, source, target):
    """Join one component's files into one, since their own folders nest too deeply for a Windows path."""
    if not files:
        raise SystemExit(f"No licence was found in {source}")
    texts = [
        f"===== {file.relative_to(source).as_posix()} =====\n\n{file.read_text(encoding='utf-8', errors='replace')}"
        for file in sorted(files)
    ]
    target.with_name(f"{target.name}.txt").write_text("\n\n".join(texts), encoding="utf-8", newline="\r\n")
