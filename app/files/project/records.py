"""The records in a project's manifest: its journal, its lock, what it awaits, and what was said of its files."""

import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import asdict, replace
from datetime import date, datetime
from typing import Any

from app.engine.notices import Detail, Notice
from app.model.catalogue import Catalogue
from app.model.closing import Closing
from app.model.records import JournalEntry, KeptFigure, Lock


def stored_records(closing: Closing) -> dict[str, Any]:
    records = {
        "journal": [{**vars(entry), "when": entry.when.isoformat()} for entry in closing.journal],
        "lock": closing.lock and {**asdict(closing.lock), "when": closing.lock.when.isoformat()},
        "awaited": dict(closing.awaited),
    }
    return {key: value for key, value in records.items() if value}


def with_records(closing: Closing, manifest: Any) -> Closing:
    """A record of the wrong shape raises one of the errors that mark a project as damaged."""
    journal = tuple(JournalEntry(**_dated(entry)) for entry in manifest.get("journal", ()))
    awaited = {str(item): str(digest) for item, digest in manifest.get("awaited", {}).items()}
    lock = None
    if stored := manifest.get("lock"):
        figures = {name: _figure(**one) for name, one in stored["figures"].items()}
        lock = Lock(**{**_dated(stored), "figures": figures})
    return replace(closing, journal=journal, awaited=awaited, lock=lock)


def _dated(record: Any) -> dict[str, Any]:
    return {**{key: str(value) for key, value in record.items()}, "when": datetime.fromisoformat(record["when"])}


def _figure(value: float, labels: list[str], segment: str, is_ratio: bool) -> KeptFigure:
    if not math.isfinite(value):
        raise ValueError(value)
    return KeptFigure(float(value), tuple(map(str, labels)), str(segment), bool(is_ratio))


def stored_notices(notices: Iterable[Notice]) -> list[dict[str, Any]]:
    return [
        {"code": item.code, "details": {key: _stored(detail) for key, detail in item.details.items()}}
        for item in notices
    ]


def restored_notices(entries: Iterable[Any], catalogue: Catalogue) -> tuple[Notice, ...]:
    """One that this version cannot put into words is dropped: no figure depends on it."""
    notices = []
    for entry in entries:
        with suppress(LookupError, TypeError, ValueError, AttributeError):
            item = Notice(entry["code"], {key: _restored(detail) for key, detail in entry["details"].items()})
            catalogue.describe(item)
            notices.append(item)
    return tuple(notices)


def _stored(detail: Detail) -> object:
    return {"date": detail.isoformat()} if isinstance(detail, date) else detail


def _restored(detail: Any) -> Any:
    if isinstance(detail, dict):
        return date.fromisoformat(detail["date"])
    return tuple(detail) if isinstance(detail, list) else detail
