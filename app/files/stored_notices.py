"""What was said while reading files, kept in the project so that a rejected line is not forgotten."""

from collections.abc import Iterable
from contextlib import suppress
from datetime import date
from typing import Any

from app.engine.notices import Detail, Notice
from app.wiring import wired


def stored_notices(notices: Iterable[Notice]) -> list[dict[str, Any]]:
    return [
        {"code": item.code, "details": {key: _stored(detail) for key, detail in item.details.items()}}
        for item in notices
    ]


def restored_notices(entries: Iterable[Any]) -> tuple[Notice, ...]:
    """One that this version cannot put into words is dropped: no figure depends on it."""
    notices = []
    for entry in entries:
        with suppress(LookupError, TypeError, ValueError, AttributeError):
            item = Notice(entry["code"], {key: _restored(detail) for key, detail in entry["details"].items()})
            wired().describe(item)
            notices.append(item)
    return tuple(notices)


def _stored(detail: Detail) -> object:
    return {"date": detail.isoformat()} if isinstance(detail, date) else detail


def _restored(detail: Any) -> Any:
    if isinstance(detail, dict):
        return date.fromisoformat(detail["date"])
    return tuple(detail) if isinstance(detail, list) else detail
