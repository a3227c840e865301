"""What looks wrong in the data, before any model is applied."""

from collections.abc import Iterator

from app.closing.document import Closing
from app.engine.notices import Notice, notice


def data_findings(closing: Closing) -> Iterator[Notice]:
    for kind, segment in closing.triangles:
        if kind == "incurred" and ("paid", segment) not in closing.triangles:
            yield notice("incurred_without_paid", segment=segment)
