"""The one theme. It sets every colour itself, so a dark system cannot make anything unreadable."""

from functools import cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QIcon, QPalette
from PySide6.QtWidgets import QApplication

from santei.model.finding import Level
from santei.paths import RESOURCES

INK = "#1d2a33"
MUTED = "#56656f"
FAINT = "#8b98a1"
LINE = "#d8dfe4"
GRID = "#e7ecef"
PAPER = "#ffffff"
CANVAS = "#f4f6f8"
ACCENT = "#0f6b6b"
ACCENT_DARK = "#0a5253"
ACCENT_TINT = "#e1f1f0"
NAVY = "#12333b"
ERROR, ERROR_TINT = "#b3261e", "#fdecea"
WARNING, WARNING_TINT = "#8a5a00", "#fff4d9"
NOTE, NOTE_TINT = "#1f5f99", "#e9f2fb"
GOOD, GOOD_TINT = "#1e7040", "#e5f4ea"

# Foreground and background by tone. A finding's level is a tone.
TONES = {
    Level.ERROR.value: (ERROR, ERROR_TINT),
    Level.WARNING.value: (WARNING, WARNING_TINT),
    Level.NOTE.value: (NOTE, NOTE_TINT),
    "good": (GOOD, GOOD_TINT),
    "accent": (ACCENT_DARK, ACCENT_TINT),
    "plain": (MUTED, GRID),
}

FAMILY = "BIZ UDGothic"
FONT_PIXELS = 14
ICONS = RESOURCES / "icons"

_Role = QPalette.ColorRole
_PALETTE = {
    CANVAS: (_Role.Window, _Role.AlternateBase),
    PAPER: (_Role.Base, _Role.Button, _Role.Light, _Role.BrightText, _Role.ToolTipBase),
    INK: (_Role.WindowText, _Role.Text, _Role.ButtonText, _Role.ToolTipText, _Role.HighlightedText),
    FAINT: (_Role.PlaceholderText, _Role.Dark, _Role.Shadow),
    LINE: (_Role.Mid, _Role.Midlight),
    ACCENT: (_Role.Link, _Role.LinkVisited, _Role.Accent),
    "#bfe0de": (_Role.Highlight,),
}


@cache
def icon(name: str) -> QIcon:
    made = QIcon(str(ICONS / f"{name}.svg"))
    made.addFile(str(ICONS / f"{name}.svg"), mode=QIcon.Mode.Selected)  # or a selected row would tint it
    return made


def apply(application: QApplication) -> None:
    application.setStyle("Fusion")
    application.styleHints().setColorScheme(Qt.ColorScheme.Light)
    application.setPalette(_palette())
    application.setFont(_font())
    application.setStyleSheet(_style_sheet())


def _palette() -> QPalette:
    palette = QPalette(QColor(CANVAS))
    for colour, roles in _PALETTE.items():
        for role in roles:
            palette.setColor(role, QColor(colour))
    for role in (_Role.WindowText, _Role.Text, _Role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor(FAINT))
    return palette


def _font() -> QFont:
    for weight in ("Regular", "Bold"):
        QFontDatabase.addApplicationFont(str(RESOURCES / "fonts" / f"BIZUDGothic-{weight}.ttf"))
    font = QFont(FAMILY)
    font.setPixelSize(FONT_PIXELS)
    font.setHintingPreference(QFont.HintingPreference.PreferVerticalHinting)
    return font


def _style_sheet() -> str:
    from string import Template

    colours = {name: value for name, value in globals().items() if name.isupper() and isinstance(value, str)}
    template = Template((RESOURCES / "theme.qss").read_text(encoding="utf-8"))
    sheet = template.substitute(colours, ICONS=ICONS.as_posix(), FONT_PIXELS=FONT_PIXELS)
    return sheet + "".join(
        f'Banner[tone="{tone}"], Badge[tone="{tone}"] {{ background: {back}; color: {fore}; }}'
        f'Label[tone="{tone}"] {{ color: {fore}; }}'
        for tone, (fore, back) in TONES.items()
    )
