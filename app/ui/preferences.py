"""What Margelle remembers between two launches, outside any project, and the language that it speaks."""

import json
from functools import cache
from pathlib import Path
from typing import Any

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QLocale, QSettings, QStandardPaths, QTranslator

from app.language import LANGUAGES, language, set_language

_RECENT = 8


class Preferences:
    def __init__(self, folder: Path | None = None) -> None:
        location = QStandardPaths.StandardLocation.AppLocalDataLocation
        self.folder = folder or Path(QStandardPaths.writableLocation(location))
        self._store = QSettings(str(self.folder / "preferences.ini"), QSettings.Format.IniFormat)

    def get(self, key: str, default: Any) -> Any:
        try:
            value = json.loads(str(self._store.value(key)))
        except ValueError:
            return default
        return value if isinstance(value, type(default)) else default

    def set(self, key: str, value: Any) -> None:
        self._store.setValue(key, json.dumps(value))
        self._store.sync()

    @property
    def recent(self) -> list[Path]:
        return [Path(name) for name in self.get("recent", [])]

    def remember(self, path: Path) -> None:
        paths = dict.fromkeys([path.resolve(), *self.recent])
        self.set("recent", [str(one) for one in paths][:_RECENT])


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
