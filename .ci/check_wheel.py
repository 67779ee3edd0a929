"""Install Santei from a wheel and from a git URL, and run each away from the checkout. Needs a display."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from bootstrap import ROOT, pip_install, program, run
from desktop import check_farm_json, check_farm_pdf, expect, files_in, wait_for, window_titled


def check_installed(venv, folder):
    folder.mkdir()
    os.environ["SANTEI_HOME"] = str(folder / "user")
    santei = program(venv, "santei")
    [package] = venv.glob("lib/*/site-packages/santei")
    for name in ("data", "resources"):
        expect(files_in(ROOT / name) <= files_in(package / name), f"all of {name}/ is inside the package")
    run(santei, "sample", "farm", "牧場.santei", cwd=folder)
    check_farm_json(run(santei, "calc", "牧場.santei", "--json", cwd=folder, stdout=subprocess.PIPE).stdout)
    run(santei, "report", "牧場.santei", "-o", "報告.pdf", cwd=folder)
    check_farm_pdf(folder / "報告.pdf")
    with subprocess.Popen([santei, "牧場.santei"], cwd=folder) as window:
        try:
            wait_for(lambda: window_titled("牧場"), "the window opens the sample")
        finally:
            window.terminate()
    expect(not (folder / "user" / "logs").exists(), "no error was logged")


def snapshot(folder):
    """A repository of the tree as it stands, which may be an export with no history or hold uncommitted work."""
    shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns(".git", ".venv", "dist", ".*_cache", "__pycache__"))
    for command in (["init", "--quiet"], ["add", "."], ["commit", "--quiet", "--message=Snapshot"]):
        run("git", "-c", "user.name=check", "-c", "user.email=check@example.invalid", *command, cwd=folder)
    return folder


def main(folder):
    for name in ("PYTHONPATH", "QT_QPA_PLATFORM"):
        os.environ.pop(name, None)
    os.environ["LC_ALL"] = "C.UTF-8"
    venv = folder / "venv"
    python = program(venv, "python")
    run(sys.executable, "-m", "venv", venv)
    run(python, "-m", "pip", "wheel", "--quiet", "--no-deps", "--wheel-dir", folder, ROOT)
    pip_install(python, "--no-compile", next(folder.glob("*.whl")))
    check_installed(venv, folder / "from wheel")
    run(python, "-m", "pip", "uninstall", "--quiet", "--yes", "santei")
    pip_install(python, "--no-compile", f"git+{snapshot(folder / 'repository').as_uri()}")
    check_installed(venv, folder / "from git")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
