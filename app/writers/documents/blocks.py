"""A description laid out as plain data, with its tables cut to the page and its captions numbered."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from app.filing.documents.description import Description, Element, Heading, Passage
from app.language import _
from app.model.documents import Tiles
from app.model.exhibits import ChartExhibit
from app.writers.pdf.charts import chart_block
from app.writers.pdf.tables import table_blocks

Block = dict[str, Any]

_LONG_LABEL = 50  # letters


def laid_out(description: Description) -> list[Block]:
    blocks = [block for element in description.elements for block in _blocks(element)]
    words, counts = {"table": _("Table {rank}"), "chart": _("Chart {rank}")}, Counter[str]()
    for block in blocks:
        if block["kind"] in words:
            counts[block["kind"]] += 1
            block |= {"word": words[block["kind"]].format(rank=""), "rank": counts[block["kind"]]}
    return blocks


def _blocks(element: Element) -> Iterator[Block]:
    if isinstance(element, Heading):
        yield {"kind": "heading", **vars(element)}
    elif isinstance(element, Passage):
        yield {"kind": element.style, "text": element.text}
    elif isinstance(element, Tiles):
        yield {"kind": "tiles", "values": list(element.values.items())}
    elif isinstance(element, ChartExhibit):
        yield chart_block(element)
    else:
        yield from map(_with_room_for_labels, table_blocks(element, longest=None))


def _with_room_for_labels(table: Block) -> Block:
    """Beside long labels, a column of numbers is no wider than its numbers and the longest word of its title."""
    if table["columns"][0]["share"] > _LONG_LABEL and len(table["columns"]) > 3:
        for index, column in enumerate(table["columns"]):
            if not column["left"]:
                texts = [*column["title"].split(), *(row["cells"][index] for row in table["rows"])]
                column["share"] = min(column["share"], max(map(len, texts)) + 2)
    return table
