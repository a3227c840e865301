"""Whether a portfolio's claims are in the unit of its premiums."""

from collections import defaultdict
from collections.abc import Iterator

from app.closing.quality.review.cells import out_of_proportion
from app.model.doubts import Doubt
from app.model.parsing import fold
from app.model.results import Results
from app.studies.treaty.inputs.tables import CLAIMS, TRIANGLES, YEARS

# The largest amount of a year, over its premium. A layer's losses or one large claim may be a very small part of it.
_WHOLE_CLAIMS, _PART_OF_THEM = (1 / 30, 30), (1 / 20_000, 5)


def treaty_doubts(results: Results) -> Iterator[Doubt]:
    closing = results.closing
    premiums = {(fold(row["portfolio"] or ""), row["year"]): row["premium"] for row in closing[YEARS].filled()}
    owners = {owner for owner, _year in premiums}
    for declaration in (TRIANGLES, CLAIMS):
        largest: dict[tuple[str, str], dict[int, float]] = defaultdict(dict)
        first_rows: dict[tuple[str, str], int] = {}
        for index, row in enumerate(closing[declaration].filled()):
            owner = next(iter(owners)) if len(owners) == 1 else fold(row["portfolio"] or "")
            if premiums.get((owner, row["year"])) and row["incurred"]:
                key = owner, row.get("treaty") or ""
                largest[key][row["year"]] = max(largest[key].get(row["year"], 0), row["incurred"])
                first_rows.setdefault(key, index)
        for (owner, treaty), by_year in largest.items():
            claims = declaration.label, sum(by_year.values())
            written = YEARS.label, sum(premiums[owner, year] for year in by_year)
            bounds = _WHOLE_CLAIMS if declaration is TRIANGLES and not treaty else _PART_OF_THEM
            if found := out_of_proportion(claims, written, bounds):
                index = first_rows[owner, treaty]
                name = closing[declaration].rows[index].get("portfolio")
                notice = found[0].about(against=YEARS.name).at(declaration.name, index + 1, "incurred")
                yield Doubt(notice.about(segment=str(name)) if name else notice)
