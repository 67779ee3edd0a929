"""PyInstaller's recipe for the Windows folder. build/windows.py runs it."""

import runpy
from pathlib import Path

from PyInstaller.utils.win32 import versioninfo as info

ROOT = Path(SPECPATH).parent
APP = ROOT / "app"
VERSION = runpy.run_path(str(APP / "santei" / "__init__.py"))["__version__"]
JAPANESE, UNICODE = 0x0411, 1200

# Commands and samples are imported by name on first use, which PyInstaller cannot follow.
MODULES = [".".join(path.relative_to(APP).with_suffix("").parts).removesuffix(".__init__") for path in APP.rglob("*.py")]
UNUSED_MODULES = [
    *("tkinter", "setuptools", "pkg_resources", "pydoc_data", "numpy.f2py", "ssl", "_ssl"),
    *("PIL._avif", "PIL._webp", "PIL._imagingcms", "PIL._imagingft", "PIL.ImageQt", "PIL.ImageTk"),
    *("PySide6.QtNetwork", "PySide6.QtQml", "PySide6.QtQuick", "PySide6.QtOpenGL"),
]
UNUSED_FILES = {"opengl32sw.dll", "qt6network.dll", "qtuiotouchplugin.dll", "qdirect2d.dll"}


def is_used(item):
    path = Path(item[0])
    return path.name.lower() not in UNUSED_FILES and (path.suffix != ".qm" or path.name == "qtbase_ja.qm")


def version_resource(name, description):
    numbers = (*map(int, VERSION.split(".")), 0)
    strings = {
        "CompanyName": "Santei",
        "ProductName": "Santei",
        "FileDescription": description,
        "OriginalFilename": f"{name}.exe",
        "FileVersion": VERSION,
        "ProductVersion": VERSION,
    }
    table = info.StringTable(f"{JAPANESE:04X}{UNICODE:04X}", [info.StringStruct(*item) for item in strings.items()])
    return info.VSVersionInfo(
        info.FixedFileInfo(filevers=numbers, prodvers=numbers),
        [info.StringFileInfo([table]), info.VarFileInfo([info.VarStruct("Translation", [JAPANESE, UNICODE])])],
    )


def program(name, description, console):
    return EXE(
        archive,
        analysis.scripts,
        name=name,
        console=console,
        exclude_binaries=True,
        upx=False,
        icon=str(ROOT / "resources" / "icons" / "santei.ico"),
        version=version_resource(name, description),
    )


analysis = Analysis(
    [str(ROOT / "build" / "launcher.py")],
    pathex=[str(APP)],
    hiddenimports=[*MODULES, "pandas"],
    excludes=UNUSED_MODULES,
    datas=[(str(ROOT / folder), f"santei/{folder}") for folder in ("data", "resources")],
)
if missing := set(MODULES) - {name for name, *_rest in analysis.pure}:
    raise SystemExit(f"Not collected: {sorted(missing)}")
archive = PYZ(analysis.pure)
COLLECT(
    program("Santei", "Santei（算定）", console=False),
    # Windows ignores case, so this one cannot be santei.exe.
    program("santei-cli", "Santei コマンドライン", console=True),
    list(filter(is_used, analysis.binaries)),
    list(filter(is_used, analysis.datas)),
    name="Santei",
    upx=False,
)
