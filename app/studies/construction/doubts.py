"""Whether the premiums by site year are in the unit of the claims."""

from collections.abc import Iterator

from app.closing.quality.review.cells import numbers, out_of_proportion, rescaling
from app.model.doubts import Doubt
from app.model.results import Results
from app.studies.construction.inputs import SITE_PREMIUMS, SITE_YEARS

_PREMIUMS_TO_CLAIMS = (1 / 20, 200)  # young sites have had few of their claims


def construction_doubts(results: Results) -> Iterator[Doubt]:
    closing, table = results.closing, results.closing[SITE_PREMIUMS]
    for segment in dict.fromkeys(table.segments()):
        if triangle := closing.triangle(SITE_YEARS, segment):
            rows = [index for index, row in enumerate(table.rows) if row.get("segment") == segment]
            premiums = SITE_PREMIUMS.label, float(numbers(table, "premium")[rows].sum())
            claims = SITE_YEARS.label, sum(one or 0.0 for cells in triangle.amounts for one in cells)
            if found := out_of_proportion(premiums, claims, _PREMIUMS_TO_CLAIMS):
                notice = found[0].about(segment=segment, against=f"{SITE_YEARS.name}.{segment}")
                notice = notice.at(table.name, rows[0] + 1, "premium")
                yield rescaling(notice, table, rows, ["premium", "acquisition_costs"], found[1])
