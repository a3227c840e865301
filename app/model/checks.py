"""Whether the tables of a closing agree with one another, and hold what the calculation needs."""

from collections.abc import Iterator
from difflib import get_close_matches

from app.language import _
from app.model.closing import Closing
from app.model.errors import Incomplete, InputError, Place
from app.model.feature import features_of, holds_only_studies
from app.model.parsing import fold
from app.model.tables import Table


def problems(closing: Closing) -> list[InputError]:
    """Contradictions first, then what is merely `Incomplete`. Each names its table, which may be a study's."""
    alone = holds_only_studies(closing)
    found = [
        *(problem for table in closing.tables.values() for problem in table_problems(table)),
        *(() if alone else _unknown_segments(closing)),
        *(problem for feature in features_of(closing) for problem in feature.checks(closing)),
    ]
    # Only a closing needs a segment's line of business.
    found = [one for one in found if not (alone and (one.place.table, one.place.column) == ("segments", "lob"))]
    return sorted(found, key=lambda problem: isinstance(problem, Incomplete))


def refuse_contradictions(closing: Closing) -> None:
    """For a closing that arrives whole. It may still be incomplete."""
    if (found := problems(closing)) and not isinstance(found[0], Incomplete):
        raise found[0]


def table_problems(table: Table) -> Iterator[InputError]:
    declaration = table.declaration
    seen: dict[tuple[object, ...], int] = {}
    required = [column for column in declaration.columns if column.required]
    keys = {column.key for column in required}
    if not declaration.identity and all(keys <= row.keys() for row in table.rows):
        return  # a long listing is seen to be whole at a glance
    for index, row in enumerate(table.rows):
        blanks = [column for column in required if column.key not in row]
        for column in blanks:
            text = _("This cell is empty. Fill it in ({expected}), or delete the row.")
            yield Incomplete(text.format(expected=column.expects()), table.place(index, column.key))
        identity = tuple(row.get(key) for key in declaration.identity)
        if identity and not blanks and seen.setdefault(identity, index) != index:
            text = _("This row repeats row {row}. Keep one of the two.").format(row=table.place(seen[identity]).row)
            yield InputError(text, table.place(index, declaration.identity[-1]))


def _unknown_segments(closing: Closing) -> Iterator[InputError]:
    known = closing.segments

    def unknown(name: str, place: Place) -> InputError:
        text = _("Segment “{name}” is not in the table of segments. Add it there, or correct its name.")
        folded = {fold(segment): segment for segment in known}
        nearest = get_close_matches(fold(name), folded, n=1)
        hint = " " + _("Did you mean “{name}”?").format(name=folded[nearest[0]]) if nearest else ""
        return (InputError if known else Incomplete)(text.format(name=name) + hint, place)

    for table in closing.tables.values():
        if (reported := set(known)).issuperset(table.segments()):
            continue
        for index, row in enumerate(table.rows if "segment" in table.declaration.by_key else ()):
            if "segment" in row and (name := str(row["segment"])) not in reported:
                reported.add(name)
                yield unknown(name, table.place(index, "segment"))
    for (kind, name), triangle in closing.triangles.items():
        if name not in known:
            yield unknown(name, Place(triangle.file, f"{kind}.{name}"))
