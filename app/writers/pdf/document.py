"""From a document to the bytes of a PDF."""

import json
from collections.abc import Iterator
from typing import Any

import typst

from app.bundled import RESOURCES
from app.language import language
from app.model.documents import Block, Document, Text, Tiles, Whole
from app.model.exhibits import ChartExhibit
from app.writers.pdf.charts import chart_block
from app.writers.pdf.tables import table_blocks


def as_pdf(document: Document) -> bytes:
    cover = dict(vars(document))
    chapters = [
        {"title": title, "blocks": [data for block in blocks for data in _described(block)]}
        for title, blocks in cover.pop("chapters").items()
    ]
    content = {"language": language(), "cover": cover, "chapters": chapters}
    layout = (RESOURCES / "report" / "report.typ").read_bytes()
    pdf: bytes = typst.compile(layout, sys_inputs={"report": json.dumps(content)}, ignore_system_fonts=True)
    return pdf


def _described(block: Block) -> Iterator[dict[str, Any]]:
    if isinstance(block, Text):
        yield {"kind": block.style, "text": block.text}
    elif isinstance(block, Tiles):
        yield {"kind": "tiles", "values": list(block.values.items())}
    elif isinstance(block, Whole):
        yield from table_blocks(block.table, longest=None)
    elif isinstance(block, ChartExhibit):
        yield from [chart_block(block)] if len(block.x) else []
    elif block.rows:
        yield from table_blocks(block)
