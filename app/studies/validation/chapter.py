"""The annex's page on the validation of the reserves: the verdicts, without their statistics."""

from collections.abc import Iterator

from app.language import _
from app.model.documents import Block, Draft, Text, Whole
from app.model.exhibits import Column, TableExhibit, Term, row
from app.studies.validation.exhibits.sections import ValidationSection
from app.studies.validation.exhibits.verdicts import SUBJECTS, heat, verdict_term


def validation_chapter(draft: Draft) -> Iterator[Block]:
    sections = (one for one in draft.sections.values() if isinstance(one, ValidationSection))
    validations = {one.name.partition(".")[2]: one.validation for one in sections}
    if not validations:
        return
    yield Text(
        _(
            "Each triangle is tested against the assumptions of the chain ladder, and each model against the latest "
            "years. The results workbook has the statistics. Nothing here changes a figure of the closing."
        )
    )
    subjects = [key for key in SUBJECTS if any(key in one.verdicts for one in validations.values())]
    rows = []
    for segment, validation in validations.items():
        verdicts = {rank: one.verdict for rank, key in enumerate(subjects, 1) if (one := validation.verdicts.get(key))}
        cells: list[Term | None] = [None] * len(subjects)
        warmth: dict[int, float] = {}
        for rank, verdict in verdicts.items():
            cells[rank - 1] = verdict_term(verdict)
            warmth |= heat(rank, verdict)
        rows.append(row(segment, *cells, heat=warmth))
    columns = [Column("segment", _("Segment"), "text"), *(Column(key, _(SUBJECTS[key]), "text") for key in subjects)]
    note = _("“Holds” means that the data do not contradict the assumption.")
    yield Whole(TableExhibit("verdicts", _("Verdicts"), columns, rows, note))
    for segment, validation in validations.items():
        warnings = filter(draft.catalogue.is_warning, validation.notices)
        yield from draft.worded(item.about(segment=segment) for item in warnings)
