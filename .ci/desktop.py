"""What the checks of the installed program share: a user's eyes and hands, and the sample farm's known figures."""

import json
import subprocess
import time
from decimal import Decimal

import pypdfium2
from bootstrap import ROOT
from PIL import ImageGrab

SCREENSHOTS = ROOT / "dist" / "screenshots"
PATIENCE_SECONDS = 120


def expect(condition, what):
    if not condition:
        raise SystemExit(f"FAILED: {what}")
    print(f"ok: {what}", flush=True)


def poll(probe, seconds):
    deadline = time.monotonic() + seconds
    while not (found := probe()) and time.monotonic() < deadline:
        time.sleep(0.3)
    return found


def wait_for(probe, what):
    if not (found := poll(probe, PATIENCE_SECONDS)):
        screenshot("failure")
    expect(found, what)
    return found


def files_in(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


def xdotool(*arguments):
    return subprocess.run(["xdotool", *arguments], capture_output=True, encoding="utf-8", timeout=30).stdout


def window_titled(words):
    windows = xdotool("search", "--onlyvisible", "--name", ".").split()
    return next((window for window in windows if words in xdotool("getwindowname", window)), None)


def press(window, *keys):
    xdotool("windowfocus", window, "sleep", "0.5", "key", "--delay", "300", *keys)


def is_painted():
    return ImageGrab.grab().getcolors(maxcolors=200) is None


def screenshot(name):
    SCREENSHOTS.mkdir(parents=True, exist_ok=True)
    ImageGrab.grab().save(SCREENSHOTS / f"{name}.png")


def check_farm_json(text):
    tonnes = json.loads(text)["tco2e"]
    figures = Decimal(tonnes["ch4"]), Decimal(tonnes["n2o"])
    expect(figures == (Decimal("5829.30726"), Decimal("887.409596")), "the command line gives the manual's figures")


def check_farm_pdf(path):
    data = path.read_bytes()
    text = "".join(page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(data))
    expect("5,829" in text and "887" not in text, "the PDF reports 5,829 t of CH4 and leaves N2O blank")
    expect("温室効果ガス" in text and b"BIZUDGothic" in data and "下書き" not in text, "it is a finished Japanese form")
