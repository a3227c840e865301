"""The curve's table, as the engine's curve."""

import numpy as np

from app.engine.curves.curve import Curve
from app.model.tables import Table


def read_curve(table: Table, column: str = "rate") -> Curve | None:
    points = sorted((row["maturity"], row[column]) for row in table.filled() if row[column] is not None)
    return Curve(*np.array(points).T) if points else None
