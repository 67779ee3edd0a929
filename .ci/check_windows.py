"""Under Wine, take the built installer through a user's life with it: upgrade, work, uninstall."""

import csv
import json
import math
import re
import shutil
import subprocess
import zipfile

import openpyxl
from bootstrap import VENV, program, run
from desktop import (
    check_farm_json,
    check_farm_pdf,
    expect,
    files_in,
    is_painted,
    poll,
    press,
    screenshot,
    wait_for,
    window_titled,
    xdotool,
)
from windows import BUNDLE, INSTALLER, PORTABLE, VERSION, make_installer
from wine import DRIVE_C, session, windows_path, wine

HOME = DRIVE_C / "山田 太郎"
FOLDER = HOME / "算定 アプリ"
PROJECT = FOLDER / "牧場 報告.santei"  # the worst place for it: inside the program's own folder
STALE = FOLDER / "_internal" / "old" / "stale.dll"
APPS_KEY = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\Santei"
CLASSES_KEY = r"HKCU\Software\Classes"
STATUS_RUNNING = 3


def install(installer):
    # /D= takes the rest of the line and allows no quotes, so a space must arrive as a break between arguments.
    return wine(installer, "/S", *f"/D={windows_path(FOLDER)}".split(" "), check=False).returncode


def cli(*arguments, folder=FOLDER):
    return wine(folder / "santei-cli.exe", *arguments).stdout


def registry(key):
    """A key's text values, by way of a file: the console's code page has no Japanese."""
    export = DRIVE_C / "export.reg"
    export.unlink(missing_ok=True)
    wine("reg", "export", key, windows_path(export), check=False)
    text = export.read_text(encoding="utf-16") if export.exists() else ""
    return {name.strip('"'): json.loads(value) for name, value in re.findall(r'^(@|"\w+")=(".*")$', text, re.MULTILINE)}


def associated_command(path):
    """What Explorer would run. Wine's own `start` does not look at per-user associations."""
    project_type = registry(rf"{CLASSES_KEY}\{path.suffix}")["@"]
    command = registry(rf"{CLASSES_KEY}\{project_type}\shell\open\command")["@"]
    return re.findall(r'"([^"]+)"', command.replace("%1", windows_path(path)))


def in_profile(pattern):
    return list(DRIVE_C.glob(f"users/*/AppData/{pattern}"))


def shortcuts():
    return in_profile("Roaming/Microsoft/Windows/Start Menu/Programs/Santei.lnk")


def install_older_version():
    bundle, installer = HOME / "older", HOME / "older.exe"
    for name in ("Santei.exe", STALE.relative_to(FOLDER)):
        (bundle / name).parent.mkdir(parents=True, exist_ok=True)
        (bundle / name).write_bytes(b"older")
    make_installer(bundle, "0.0.1", installer)
    expect(install(installer) == 0 and STALE.exists(), "an older version installs silently")


def upgrade():
    own_file = FOLDER / "_internal" / "控え.santei"
    own_file.write_bytes(b"the user's")
    expect(install(INSTALLER) == 0, "this version installs over it")
    wanted = files_in(BUNDLE) | {"uninstall.exe", own_file.relative_to(FOLDER).as_posix()}
    expect(files_in(FOLDER) == wanted, "the old version's files are gone, and the user's stay")
    expect(registry(APPS_KEY)["DisplayVersion"] == VERSION and shortcuts(), "it is in Apps and in the Start menu")
    return own_file


def use_command_line():
    cli("sample", "farm", windows_path(PROJECT))
    check_farm_json(cli("calc", windows_path(PROJECT), "--json"))
    ledger = HOME / "台帳.xlsx"
    write_ledger(ledger)
    expect('"3300"' in cli("calc", windows_path(ledger), "--year", "2025", "--json"), "a workbook is read")
    estimate = ("ods", "--year", "2014", "--csv")
    on_linux = run(program(VENV, "santei"), *estimate, capture_output=True, encoding="utf-8").stdout
    expect(
        math.isclose(total_kg(cli(*estimate)), total_kg(on_linux)), "pandas gives the estimate that it gives on Linux"
    )


def total_kg(text):
    return sum(float(row["kg"]) for row in csv.DictReader(text.splitlines()))


def write_ledger(path):
    book = openpyxl.Workbook()
    book.active.append(["事業所", "活動", "数量", "単位"])
    book.active.append(["架空工場", "炭素電極の使用", 900, "t"])
    book.save(path)


def ask_for_pdf(window):
    """Safe to repeat, since a window that is still busy drops keys."""
    press(window, "ctrl+1", "ctrl+e")
    return poll(lambda: window_titled("PDF"), seconds=30)


def use_window():
    quiet = {"stdin": subprocess.DEVNULL, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = subprocess.Popen(["wine", *associated_command(PROJECT)], **quiet)
    window = wait_for(lambda: window_titled(PROJECT.stem), "opening a .santei file opens the window")
    expect(install(INSTALLER) == STATUS_RUNNING, "the installer notices the running copy")
    wait_for(is_painted, "the window is drawn")
    screenshot("windows-home")
    dialog = wait_for(lambda: ask_for_pdf(window), "the window offers to save its PDF")
    screenshot("windows-save")
    pdf = DRIVE_C / "report.pdf"
    pdf.unlink(missing_ok=True)
    press(dialog, "ctrl+a")
    xdotool("type", "--delay", "60", windows_path(pdf))
    press(dialog, "Return")
    wait_for(pdf.exists, "the window writes the PDF")
    check_farm_pdf(pdf)
    screenshot("windows-preview")
    press(window, "alt+F4")
    wait_for(lambda: process.poll() == 0, "the window closes cleanly")
    expect(not in_profile("Local/Santei/logs/*"), "no error was logged")


def use_portable_zip():
    with zipfile.ZipFile(PORTABLE) as archive:
        archive.extractall(HOME)
    check_farm_json(cli("calc", windows_path(PROJECT), "--json", folder=HOME / BUNDLE.name))


def uninstall(own_files):
    wine(FOLDER / "uninstall.exe", "/S")  # it carries on from a copy of itself
    wait_for(lambda: not registry(APPS_KEY), "uninstalling removes the entry in Apps")
    expect(not shortcuts() and not registry(rf"{CLASSES_KEY}\.santei"), "and the shortcut and association")
    expect({FOLDER / name for name in files_in(FOLDER)} == own_files, "and every file but the user's projects")


def main():
    for folder in (HOME, *in_profile("Local/Santei")):
        shutil.rmtree(folder, ignore_errors=True)
    install_older_version()
    own_file = upgrade()
    use_command_line()
    use_window()
    use_portable_zip()
    uninstall({own_file, PROJECT})


if __name__ == "__main__":
    with session():
        main()
