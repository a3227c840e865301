"""The journal, the lock and what a roll-forward awaits, as they stand in a project's manifest."""

import math
from dataclasses import asdict, replace
from datetime import datetime
from typing import Any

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
