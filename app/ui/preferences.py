"""What Margelle remembers between two launches, outside any project."""

import json
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSettings, QStandardPaths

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
