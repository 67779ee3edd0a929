"""The version, and whose data and software Santei carries."""

from PySide6.QtWidgets import QWidget

from santei import __version__
from santei.i18n import _
from santei.paths import DATA, RESOURCES
from santei.rules.editions import known_years
from santei.ui.kit.dialogs import Dialog
from santei.ui.kit.editors import MemoEdit
from santei.ui.kit.fields import TextField
from santei.ui.kit.widgets import tab_widget

_SOFTWARE = """\
Qt, PySide6: LGPL 3.0 (https://code.qt.io/)
Python: PSF License
msgspec, NumPy, pandas, ReportLab, xlrd: BSD
PDFium, pypdfium2: BSD 3-Clause, Apache 2.0
openpyxl, platformdirs, python-calamine: MIT
Pillow: MIT-CMU
BIZ UD Gothic: SIL Open Font License 1.1"""


class AboutDialog(Dialog):
    def __init__(self, parent: QWidget) -> None:
        years = known_years()
        intro = _(
            "It carries the law of fiscal {first} to {last}, and never uses the network. "
            "It is not the ministries' own software: check a report before you file it."
        ).format(first=years[0], last=years[-1])
        super().__init__(parent, f"Santei {__version__}", intro)
        self.tabs = self.add(tab_widget(_("About Santei")), 1)
        statutes = _(
            "Statutes: e-Gov, through the mirror yno9/legalize-jp (CC BY 4.0). "
            "Their factors were model-transcribed into Santei's tables, each with its provision."
        )
        credits = [path.read_text(encoding="utf-8").strip() for path in sorted(DATA.rglob("CREDIT.txt"))]
        licences = _("The installed program has the full texts of these licences in its folder.")
        self._add_text(_("Sources of the data"), "\n\n".join([statutes, *credits]))
        self._add_text(_("Software licences"), f"{_SOFTWARE}\n\n{licences}")
        self._add_text(_("Font licence"), (RESOURCES / "fonts" / "OFL.txt").read_text(encoding="utf-8"))
        self.fit(760, 520)

    def _add_text(self, title: str, text: str) -> None:
        box = MemoEdit(TextField("", title))
        box.setText(text)
        box.setReadOnly(True)
        box.setMaximumHeight(self.screen().size().height())
        self.tabs.addTab(box, title)
