"""Make the pictures of the guide and the README anew, from the samples.

python build/screenshots.py
"""

import os
import tempfile
from pathlib import Path

import pypdfium2
from PIL import Image
from PySide6.QtWidgets import QApplication, QWidget

from santei import i18n, samples
from santei.engine.calculator import Calculator
from santei.forms import shk_report
from santei.ui import collector
from santei.ui.kit import theme
from santei.ui.kit.tasks import Background
from santei.ui.main_window import MainWindow
from santei.ui.session import opening_year

ROOT = Path(__file__).resolve().parents[1]
GUIDE = ROOT / "resources" / "guide" / "images"
README = ROOT / "docs" / "images"

# For each sample: the picture, its page and its step.
VIEWS = {
    "city": (
        (README / "window.png", "shk", "thresholds"),
        (GUIDE / "home.png", "home", ""),
        (GUIDE / "entries.png", "shk", "energy"),
        (GUIDE / "preview.png", "shk", "preview"),
        (GUIDE / "municipal.png", "municipal", "results"),
    ),
    "farm": ((GUIDE / "herds.png", "shk", "herds"),),
}
WINDOW = (1366, 720)
FORM_PAGES = (0, 1)
FORM_SCALE = 1.25  # of 72 dpi
GAP = 16


def capture(widget: QWidget, path: Path) -> None:
    for job in widget.findChildren(Background):
        job.wait(widget, "")
    for _pass in range(5):  # wrapped labels settle over several layouts
        QApplication.processEvents()
    widget.grab().save(str(path), quality=0)  # for a PNG, the tightest compression


def windows() -> None:
    window = MainWindow()
    window.resize(*WINDOW)
    window.show()
    for name, views in VIEWS.items():
        window.files.start(samples.build(name))
        for path, page, step in views:
            window.open_page(page, step)
            capture(window, path)
    window.close()


def form() -> None:
    project = samples.build("city")
    document = pypdfium2.PdfDocument(shk_report.render(Calculator(project), opening_year(project)).pdf)
    pages = [document[number].render(scale=FORM_SCALE).to_pil() for number in FORM_PAGES]
    width, height = pages[0].size
    sheet = Image.new("RGB", (len(pages) * (width + GAP) + GAP, height + 2 * GAP), theme.LINE)
    for number, page in enumerate(pages):
        sheet.paste(page, (GAP + number * (width + GAP), GAP))
    sheet.convert("L").save(README / "form.png", optimize=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(SANTEI_HOME=home, QT_QPA_PLATFORM="offscreen")
        i18n.set_language("ja")
        application = QApplication([])
        theme.apply(application)
        collector.install(application)
        windows()
        form()


if __name__ == "__main__":
    main()
