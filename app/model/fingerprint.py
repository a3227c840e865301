"""A short proof that two closings have the same inputs, whatever files they were read from."""

import hashlib
import json
from collections.abc import Mapping, Sequence

from app.model.closing import Closing
from app.model.feature import without_following
from app.model.fields import Value
from app.model.tables import Row, TriangleTable

_DIGITS = 16
_AT_ONCE = 1000  # rows
_long_tables: list[tuple[Sequence[Row], str]] = []  # the latest few, with their digests


def fingerprint(closing: Closing) -> str:
    """It must stay the same from release to release: locked closings are checked against it."""
    return whole_fingerprint(without_following(closing))


def whole_fingerprint(closing: Closing) -> str:
    """With the studies that follow the closing."""
    settings = {key: value for key, value in closing.settings.items() if closing.catalogue.settings[key].in_lock}
    tables = [(name, digest(table.rows)) for name, table in sorted(closing.tables.items()) if table.declaration.in_lock]
    triangles = [(key, digest(triangle)) for key, triangle in sorted(closing.triangles.items())]
    return _hashed([_cells(settings), tables, triangles])


def digest(content: Sequence[Row] | TriangleTable) -> str:
    if not isinstance(content, TriangleTable):
        return _of_rows(content)
    amounts = [[None if amount is None else float(amount) + 0.0 for amount in row] for row in content.amounts]
    return _hashed([content.origins, content.developments, amounts])


def _of_rows(rows: Sequence[Row]) -> str:
    """As `_hashed` would give, a few rows at a time. A long table is hashed once for all the files of an export."""
    if known := next((found for held, found in _long_tables[:] if held is rows), None):
        return known
    hashed = hashlib.sha256(b"[")
    for start in range(0, len(rows), _AT_ONCE):
        listed = json.dumps([_cells(row) for row in rows[start : start + _AT_ONCE]])[1:-1]
        hashed.update(f"{', ' if start else ''}{listed}".encode())
    hashed.update(b"]")
    found = hashed.hexdigest()[:_DIGITS]
    if len(rows) > _AT_ONCE and isinstance(rows, tuple):
        _long_tables[:] = [(rows, found), *_long_tables[:2]]
    return found


def _cells(row: Mapping[str, Value]) -> list[tuple[str, object]]:
    return [(key, float(one) + 0.0 if isinstance(one, int | float) else str(one)) for key, one in sorted(row.items())]


def _hashed(content: object) -> str:
    return hashlib.sha256(json.dumps(content).encode()).hexdigest()[:_DIGITS]
