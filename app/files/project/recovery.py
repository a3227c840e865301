"""Copies of unsaved work, from which a closing is recovered after a crash."""

import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from app.engine.notices import Notice
from app.files.project import SUFFIX, project_bytes
from app.files.saving import make_folder, write_file
from app.model.closing import Closing
from app.model.display import show_date


@dataclass(frozen=True)
class RecoveryCopy:
    """An ordinary project file, with a note beside it that names the project it belongs to."""

    path: Path

    def write(
        self, closing: Closing, project: Path | None, on_disk: str | None, notices: Sequence[Notice] = ()
    ) -> None:
        make_folder(self.path.parent)
        write_file(self.path, project_bytes(closing, notices))
        write_file(self._note, json.dumps({"project": project and str(project), "on_disk": on_disk}).encode())

    @property
    def project(self) -> Path | None:
        name = self._noted("project")
        return Path(name) if name else None

    @property
    def on_disk(self) -> str | None:
        return self._noted("on_disk")

    def when(self) -> str:
        moment = datetime.fromtimestamp(self.path.stat().st_mtime)
        return f"{show_date(moment.date())} {moment:%H:%M}"

    def discard(self) -> None:
        for path in (self.path, self._note):
            with suppress(OSError):
                path.unlink()

    @property
    def _note(self) -> Path:
        return self.path.with_suffix(".json")

    def _noted(self, key: str) -> str | None:
        with suppress(OSError, ValueError, LookupError, TypeError):
            value = json.loads(self._note.read_bytes())[key]
            return value if isinstance(value, str) else None
        return None


def recovery_copies(folder: Path) -> list[RecoveryCopy]:
    """The newest first."""
    return [RecoveryCopy(path) for path in sorted(folder.glob(f"*{SUFFIX}"), key=lambda path: -path.stat().st_mtime)]
