"""From chapters to the bytes of a PDF."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import typst

from app.bundled import RESOURCES
from app.language import language
from app.model.exhibits import ChartExhibit, Exhibit, TableExhibit
from app.writers.pdf.charts import chart_block
from app.writers.pdf.tables import table_blocks


@dataclass(frozen=True)
class Text:
    text: str
    style: str = "paragraph"  # or heading, quote (her own words), warning, note


@dataclass(frozen=True)
class Whole:
    """A table that is never abridged."""

    table: TableExhibit


@dataclass(frozen=True)
class Tiles:
    values: Mapping[str, str]  # by their titles


Block = Text | Whole | Tiles | Exhibit


@dataclass(frozen=True)
class Chapter:
    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Cover:
    title: str
    undertaking: str
    subtitle: str
    facts: Mapping[str, str]
    signature: Sequence[str]  # what she fills in by hand
    footer: str


def as_pdf(cover: Cover, chapters: Sequence[Chapter]) -> bytes:
    content = {
        "language": language(),
        "cover": vars(cover),
        "chapters": [
            {"title": chapter.title, "blocks": [data for block in chapter.blocks for data in _described(block)]}
            for chapter in chapters
        ],
    }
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
