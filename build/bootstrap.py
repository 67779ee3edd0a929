"""Set Santei up in .venv, with nothing but Python to start from, and run it.

    python build/bootstrap.py [ARGUMENT...]         open the window, or run `santei ARGUMENT...`
    python build/bootstrap.py test [ARGUMENT...]    run the tests
    python build/bootstrap.py install               only install, with the development tools

Later runs install again only if the dependencies have changed.
"""

import ctypes
import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
CONSTRAINTS = ROOT / "build" / "constraints.txt"
VENV = ROOT / ".venv"

# What Qt loads from the system, with the Debian or Ubuntu package that holds it.
QT_LIBRARIES = {
    "libglib-2.0.so.0": "libglib2.0-0",
    "libGL.so.1": "libgl1",
    "libEGL.so.1": "libegl1",
    "libfontconfig.so.1": "libfontconfig1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libxkbcommon.so.0": "libxkbcommon0",
}
WINDOW_LIBRARIES = {
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}


def run(*command, **options):
    """Run a program, and stop with its name if it fails."""
    result = subprocess.run([str(part) for part in command], check=False, **options)
    if result.returncode:
        sys.exit(f"Failed with status {result.returncode}: {' '.join(map(str, command))}")
    return result


def program(venv, name):
    return venv / "Scripts" / f"{name}.exe" if sys.platform == "win32" else venv / "bin" / name


def pip_install(python, *arguments):
    run(python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-c", CONSTRAINTS, *arguments)


def apt_install(packages):
    """Install system packages if that needs no password, and otherwise say what to run."""
    if not packages:
        return
    names = " ".join(packages)
    if not shutil.which("apt-get"):
        sys.exit(f"Install your system's equivalents of these Debian packages, then run this again:\n  {names}")
    prefix = [] if os.geteuid() == 0 else ["sudo", "-n"]
    if prefix and (not shutil.which("sudo") or subprocess.run([*prefix, "true"], capture_output=True).returncode):
        sys.exit(f"Run this first, then try again:\n  sudo apt-get update && sudo apt-get install -y {names}")
    print(f"Installing system packages: {names}", flush=True)
    apt_get = [*prefix, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
    subprocess.run([*apt_get, "update"], check=False)  # one stale source must not stop the others being used
    run(*apt_get, "install", "-y", "--no-install-recommends", *packages, stdout=subprocess.DEVNULL)


def can_load(library):
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def missing_packages(window):
    if sys.platform != "linux":
        return []
    libraries = {**QT_LIBRARIES, **WINDOW_LIBRARIES} if window else QT_LIBRARIES
    packages = [package for library, package in libraries.items() if not can_load(library)]
    if subprocess.run([sys.executable, "-c", "import ensurepip"], capture_output=True).returncode:
        packages.append(f"python3.{sys.version_info.minor}-venv")
    return packages


def install(development):
    inputs = (ROOT / "pyproject.toml").read_bytes() + CONSTRAINTS.read_bytes() + f"{ROOT}{sys.version}".encode()
    stamp = VENV / f"installed-{hashlib.sha256(inputs).hexdigest()[:16]}"
    development_stamp = stamp.with_suffix(".dev")
    if (development_stamp if development else stamp).exists():
        return
    print(f"Installing into {VENV} ...", flush=True)
    if not stamp.exists():
        run(sys.executable, "-m", "venv", VENV)
    pip_install(program(VENV, "python"), "--editable", f"{ROOT}[dev]" if development else ROOT)
    stamp.touch()
    if development:
        development_stamp.touch()


def main(arguments):
    if sys.version_info < (3, 11):  # noqa: UP036 - this script is what an older Python meets first
        sys.exit(f"Santei needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    command = arguments[0] if arguments else ""
    apt_install(missing_packages(window=command != "test"))
    install(development=command in ("test", "install"))
    if command == "install":
        return 0
    if command == "test":
        return subprocess.call([program(VENV, "python"), "-m", "pytest", *arguments[1:]], cwd=ROOT)
    return subprocess.call([program(VENV, "santei"), *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
