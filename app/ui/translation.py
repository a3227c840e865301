"""The language of the window, Qt's own buttons and dialogs included."""

from functools import cache

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QLocale, QTranslator

from app.language import LANGUAGES, language, set_language


def preferred_language() -> str:
    names = (name[:2] for name in QLocale.system().uiLanguages())
    return next((name for name in names if name in LANGUAGES), "en")


def use_language(code: str) -> None:
    QCoreApplication.removeTranslator(_qt_catalogue(language()))
    set_language(code)
    QCoreApplication.installTranslator(_qt_catalogue(language()))


@cache
def _qt_catalogue(code: str) -> QTranslator:
    translator = QTranslator()
    translator.load(f"qtbase_{code}", QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath))
    return translator
