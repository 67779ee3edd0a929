"""Starting the window."""

import sys
from pathlib import Path

from PySide6.QtCore import QLibraryInfo, QLocale, QTimer, QTranslator
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from santei import __version__, i18n
from santei.ui import collector, settings
from santei.ui.kit import theme
from santei.ui.main_window import MainWindow
from santei.ui.safety import errors


def prepare(application: QApplication) -> None:
    i18n.set_language(settings.get("language"))
    application.setApplicationName("Santei")
    application.setApplicationVersion(__version__)
    application.setWindowIcon(QIcon(str(theme.ICONS / "santei.png")))
    if i18n.language() == "ja":  # for Qt's own menus and dialogs
        QLocale.setDefault(QLocale("ja_JP"))
        translator = QTranslator(application)
        if translator.load("qtbase_ja", QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)):
            application.installTranslator(translator)
    theme.apply(application)


def run(path: Path | None) -> int:
    existing = QApplication.instance()
    application = existing if isinstance(existing, QApplication) else QApplication(sys.argv[:1])
    errors.install()
    collector.install(application)
    prepare(application)
    window = MainWindow()
    window.show_on_screen()
    QTimer.singleShot(0, lambda: window.files.take([path]) if path else window.files.recover())
    return application.exec()
