"""A short proof that two closings have the same inputs, whatever files they were read from."""

import hashlib
import json
from collections.abc import Mapping, Sequence

from app.model.closing import Closing
from app.model.feature import without_following
from app.model.fields import Value
from app.model.tables import Row, TriangleTable

_DIGITS = 16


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
        return _hashed([_cells(row) for row in content])
    amounts = [[None if amount is None else float(amount) + 0.0 for amount in row] for row in content.amounts]
    return _hashed([content.origins, content.developments, amounts])


def _cells(row: Mapping[str, Value]) -> list[tuple[str, object]]:
    return [(key, float(one) + 0.0 if isinstance(one, int | float) else str(one)) for key, one in sorted(row.items())]


def _hashed(content: object) -> str:
    return hashlib.sha256(json.dumps(content).encode()).hexdigest()[:_DIGITS]
