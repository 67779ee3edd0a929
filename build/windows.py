"""Build the Windows installer and the portable zip into dist/: natively on Windows, under Wine on Debian.

    python build/windows.py [--sign COMMAND]

COMMAND signs the file whose path is added to it. It is run on both programs, the uninstaller and the installer.
"""

import argparse
import os
import runpy
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

import licences
import wine
from bootstrap import ROOT, VENV, apt_install, missing_packages, pip_install, program, run

NATIVE = sys.platform == "win32"
VERSION = runpy.run_path(str(ROOT / "app" / "santei" / "__init__.py"))["__version__"]
DIST = ROOT / "dist"
WORK = DIST / "windows"
BUNDLE = WORK / "Santei"
INSTALLER = DIST / f"Santei-{VERSION}-installer.exe"
PORTABLE = DIST / f"Santei-{VERSION}-portable.zip"
MAX_INSTALLER_BYTES = 70_000_000


def requirements():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    return project["dependencies"] + project["optional-dependencies"]["windows-build"]


def pyinstaller_arguments(path):
    folders = ["--distpath", path(WORK), "--workpath", path(WORK / "work")]
    return ["-m", "PyInstaller", "--noconfirm", "--log-level=WARN", *folders, path(ROOT / "build" / "santei.spec")]


def freeze_natively():
    venv = WORK / "venv"
    run(sys.executable, "-m", "venv", "--clear", venv)
    pip_install(program(venv, "python"), *requirements())
    run(program(venv, "python"), *pyinstaller_arguments(str))
    licences.gather(BUNDLE / "licences", venv / "Lib" / "site-packages", Path(sys.base_prefix))


def freeze_under_wine():
    with wine.session():
        site_packages = wine.PYTHON.parent / "Lib" / "site-packages"
        shutil.rmtree(site_packages, ignore_errors=True)
        platform = ["--platform=win_amd64", "--python-version=3.11", "--only-binary=:all:", "--no-compile"]
        pip_install(sys.executable, *platform, "--target", site_packages, *requirements())
        print(wine.wine(wine.PYTHON, *pyinstaller_arguments(wine.windows_path)).stderr, end="", flush=True)
    licences.gather(BUNDLE / "licences", site_packages, wine.PYTHON.parent)


def check_bundle():
    shims = {f"{shim.stem}.dll" for shim in wine.SHIMS}
    if found := [str(path) for path in BUNDLE.rglob("*.dll") if path.name.lower() in shims]:
        sys.exit(f"Stand-ins for Wine must never be shipped: {found}")


def removal_script(bundle):
    """Name each installed file, so that uninstalling cannot take anything that the user put beside them."""
    lines = []
    for path in sorted(bundle.rglob("*"), reverse=True):  # a folder comes after its contents
        name = str(path.relative_to(bundle)).replace("/", "\\").replace("$", "$$")
        lines.append(f'{"RMDir" if path.is_dir() else "Delete"} "$INSTDIR\\{name}"\n')
    return "".join(lines)


def make_installer(bundle, version, output, sign=""):
    usual_place = Path(os.environ.get("PROGRAMFILES(X86)", "")) / "NSIS"
    makensis = shutil.which("makensis") or shutil.which("makensis", path=usual_place)
    if not makensis:
        sys.exit("Install NSIS 3.08 or later first: winget install NSIS.NSIS")
    with tempfile.TemporaryDirectory() as folder:
        removals = Path(folder) / "removals.nsh"
        removals.write_text(removal_script(bundle), encoding="utf-8")
        symbols = {
            "VERSION": version,
            "BUNDLE": bundle,
            "REMOVALS": removals,
            "OUTPUT": output,
            "ICON": ROOT / "resources" / "icons" / "santei.ico",
            "KILOBYTES": sum(path.stat().st_size for path in bundle.rglob("*")) // 1024,
            # NSIS for Windows comes with 32-bit stubs only, and a 64-bit Wine prefix cannot run those.
            "TARGET": "x86-unicode" if NATIVE else "amd64-unicode",
            **({"SIGN": sign} if sign else {}),
        }
        definitions = [f"-D{name}={value}" for name, value in symbols.items()]
        run(makensis, "-V2", "-WX", "-INPUTCHARSET", "UTF8", *definitions, ROOT / "installer" / "santei.nsi")


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--sign", metavar="COMMAND", default="")
    sign = parser.parse_args().sign
    if not NATIVE and sys.prefix == sys.base_prefix:  # Debian's own Python has no pip
        apt_install(missing_packages(window=False))
        run(sys.executable, "-m", "venv", VENV)
        run(program(VENV, "python"), *sys.argv)
        return
    print("Freezing the program ...", flush=True)
    (freeze_natively if NATIVE else freeze_under_wine)()
    check_bundle()
    if sign:
        for executable in BUNDLE.glob("*.exe"):
            subprocess.run(f'{sign} "{executable}"', shell=True, check=True)
    print("Packing ...", flush=True)
    make_installer(BUNDLE, VERSION, INSTALLER, sign)
    shutil.make_archive(str(PORTABLE.with_suffix("")), "zip", WORK, BUNDLE.name)
    for path in (INSTALLER, PORTABLE):
        print(f"{path}: {path.stat().st_size / 1e6:.1f} MB")
    if INSTALLER.stat().st_size > MAX_INSTALLER_BYTES:
        sys.exit(f"The installer is over {MAX_INSTALLER_BYTES / 1e6:.0f} MB.")


if __name__ == "__main__":
    main()
