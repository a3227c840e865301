"""The size tests of 2027."""

from collections.abc import Iterator, Mapping, Sequence

from app.language import N_, _
from app.model.closing import UNIT
from app.model.exhibits import Column, Kind, Row, TableExhibit, Term, in_unit, row
from app.studies.orsa.calculate.assessments import Orsa
from app.studies.orsa.calculate.size import Criteria
from app.studies.orsa.figures import SIZE_CRITERIA

_VERDICTS = {"scope": N_("Within the scope of Solvency II"), "small": N_("Small and non-complex")}


def size_table(orsa: Orsa, unit: str) -> TableExhibit:
    size, rows = orsa.size, []
    for test, by_date, verdicts in (
        ("scope", size.exclusion, size.in_scope),
        ("small", size.simplicity, size.is_small),
    ):
        answers = (Term("yes", _("Yes")) if one else Term("no", _("No")) for one in verdicts)
        rows.append(row(Term(test, _(_VERDICTS[test])), None, *answers, None, strong=True))
        rows += _criteria(orsa, test, by_date, SIZE_CRITERIA[test])
    columns = [
        Column("item", "", "text"),
        Column("limit", _("Threshold")),
        *(Column(str(year), str(year)) for year in orsa.years),
        Column("beyond", _("Beyond it in"), "text"),
    ]
    note = _(
        "The thresholds are unconfirmed: they were not read in the amending directive. The scope changes after three "
        "years running, and the status of small and non-complex needs two. The combined ratio is that of the plan's "
        "last three years at most, on all the business."
    )
    return TableExhibit("size", in_unit(_("The size tests of 2027"), unit), columns, rows, note)


def _criteria(orsa: Orsa, test: str, by_date: Sequence[Criteria], labels: Mapping[str, str]) -> Iterator[Row]:
    for key, label in labels.items():
        found = [criteria.get(key) for criteria in by_date]
        if (first := next(filter(None, found), None)) is None:
            continue
        unit = orsa.closing[UNIT] if first.is_amount else 1
        failed = [year for year, one in zip(orsa.years, found, strict=True) if one and not one.is_met]
        is_a_span = len(failed) > 1 and failed[-1] - failed[0] == len(failed) - 1
        when = f"{failed[0]} – {failed[-1]}" if is_a_span else ", ".join(map(str, failed))
        figures = {rank + 2: f"orsa.size.{test}.{key}.{rank}" for rank, one in enumerate(found) if one}
        cells = first.limit / unit, *(one.value / unit if one else None for one in found), when or None
        kind: Kind = "amount" if first.is_amount else "percent"
        yield row(Term(f"{test}.{key}", _(label)), *cells, indent=1, kind=kind, figures=figures)
