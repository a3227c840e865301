"""What looks wrong in the data, and what was assumed while they were read."""

from collections.abc import Iterator

from app.closing.quality import messages, pages
from app.closing.quality.calculate import quality_results
from app.closing.quality.exhibits import data_exhibits
from app.closing.quality.review.closing import closing_doubts
from app.files.claims import CLAIMS
from app.language import N_, _
from app.model.documents import Block, Chapter, Draft, Whole
from app.model.exhibits import Column, Section, TableExhibit, row
from app.model.feature import Feature
from app.model.results import Results


def _exhibits(results: Results) -> Iterator[Section]:
    yield Section("data", _("Data"), data_exhibits(results, results.unit))


def _chapter(draft: Draft) -> Iterator[Block]:
    closing, catalogue = draft.results.closing, draft.catalogue
    held = (one for one in catalogue.tables.values() if one.name in closing.tables)
    rows = [row(_(one.label), len(closing[one].rows)) for one in held]
    for (kind, segment), triangle in sorted(closing.triangles.items(), key=lambda item: item[0][::-1]):
        span = f"{segment} · {_(catalogue.triangles[kind].label)} · {triangle.origins[0]} – {triangle.origins[-1]}"
        rows.append(row(span, len(triangle.origins)))
    columns = [Column("table", _("Table"), "text"), Column("rows", _("Rows"), "integer")]
    yield Whole(TableExhibit("inputs", _("Inputs"), columns, rows))
    yield from draft.shown("data_quality", "data_findings", "listing_reconciliation")
    yield from draft.notices("data")


FEATURE = Feature(
    "quality",
    (),
    messages.QualityNotices,
    listings=(CLAIMS,),
    calculate=quality_results,
    doubts=closing_doubts,
    exhibits=_exhibits,
    step=pages.STEP,
    shows=("data_quality", "data_findings", "listing_reconciliation", "listing_rejected"),
    provides=(Chapter("data", N_("Data and their quality"), _chapter),),
)
