"""What Typst sets: the PDF, and the charts of the Word file. All content reaches it as JSON, and never as markup."""

import json
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import typst

from app.bundled import RESOURCES
from app.filing.documents.description import Description
from app.language import _, language
from app.writers.documents.blocks import Block, laid_out

_SHARP = 300  # dots to the inch


def as_pdf(description: Description, logo: bytes | None) -> bytes:
    cover = {key: value for key, value in vars(description).items() if key != "elements"}
    content = {
        "cover": cover,
        "contents": _("Table of contents"),
        "has_logo": bool(logo),
        "blocks": laid_out(description),
    }
    pdf: bytes = _compiled("document.typ", content, {"logo": logo} if logo else {})
    return pdf


def chart_pictures(charts: Sequence[Block]) -> list[bytes]:
    """As PNG, without their captions."""
    if not charts:
        return []
    pages = _compiled("pictures.typ", {"blocks": charts}, {}, format="png", ppi=_SHARP)
    return [pages] if isinstance(pages, bytes) else list(pages)


def is_picture(content: bytes) -> bool:
    try:
        _typeset({"main.typ": b'#image("logo", width: 1cm)', "logo": content})
    except typst.TypstError:
        return False
    return True


def _compiled(layout: str, content: dict[str, Any], files: dict[str, bytes], **options: Any) -> Any:
    folder = RESOURCES / "report"
    sources = {"main.typ": (folder / layout).read_bytes(), "report.typ": (folder / "report.typ").read_bytes(), **files}
    # Tables and charts are drawn by the functions of report.typ, which is given an empty report to import them.
    cover = dict.fromkeys(("title", "undertaking", "subtitle", "footer"), "") | {"facts": {}, "signature": [""]}
    report = {"language": language(), "cover": cover, "chapters": []}
    inputs = {"report": json.dumps(report), "document": json.dumps({"language": language(), **content})}
    return _typeset(sources, sys_inputs=inputs, **options)


def _typeset(sources: dict[str, bytes], **options: Any) -> Any:
    """Typst takes a picture only from the disk. In a folder of its own, it can read nothing else."""
    with TemporaryDirectory(prefix="margelle-", ignore_cleanup_errors=True) as folder:
        for name, content in sources.items():
            Path(folder, name).write_bytes(content)
        return typst.compile(str(Path(folder, "main.typ")), root=folder, ignore_system_fonts=True, **options)
