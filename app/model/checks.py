"""Whether the tables of a closing agree with one another, and hold what the calculation needs."""

from collections.abc import Iterator
from difflib import get_close_matches

from app.closing.margin.inputs import RULE_SETS
from app.closing.periods.calculate.rolling import awaited_problems
from app.closing.provisions.inputs import TABLES
from app.closing.rules.rule_sets import load_rules
from app.language import _
from app.model.closing import Closing, Table
from app.model.display import show_exactly
from app.model.errors import Incomplete, InputError, Place
from app.model.feature import holds_only_studies
from app.model.parsing import fold


def problems(closing: Closing) -> list[InputError]:
    """Contradictions first, then what is merely `Incomplete`. Each names its table, which may be a study's."""
    alone = holds_only_studies(closing)
    found = [
        *(problem for table in closing.tables.values() for problem in table_problems(table)),
        *(() if alone else _unknown_segments(closing)),
        *_premium_problems(closing.table("premiums")),
        *_charge_problems(closing.table("capital")),
        *_curve_problems(closing.table("curve")),
        *_parameter_problems(closing.table("parameters")),
        *(() if alone else _missing(closing)),
        *awaited_problems(closing),
    ]
    # Only a closing needs a segment's line of business.
    found = [one for one in found if not (alone and (one.place.table, one.place.column) == ("segments", "lob"))]
    return sorted(found, key=lambda problem: isinstance(problem, Incomplete))


def refuse_contradictions(closing: Closing) -> None:
    """For a closing that arrives whole. It may still be incomplete."""
    if (found := problems(closing)) and not isinstance(found[0], Incomplete):
        raise found[0]


def table_problems(table: Table) -> Iterator[InputError]:
    declaration = TABLES[table.name]
    seen: dict[tuple[object, ...], int] = {}
    for index, row in enumerate(table.rows):
        blanks = [column for column in declaration.columns if column.required and column.key not in row]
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
        reported = set(known)
        for index, row in enumerate(table.rows):
            if "segment" in row and (name := str(row["segment"])) not in reported:
                reported.add(name)
                yield unknown(name, table.place(index, "segment"))
    for (kind, name), triangle in closing.triangles.items():
        if name not in known:
            yield unknown(name, Place(triangle.file, f"{kind}.{name}"))


def _premium_problems(table: Table) -> Iterator[InputError]:
    for index, row in enumerate(table.filled()):
        if (row["recognised_next"] or 0) > row["next"]:
            text = _("The recognised part exceeds all of next year's premiums. Correct one of the two.")
            yield InputError(text, table.place(index, "recognised_next"))


def _charge_problems(table: Table) -> Iterator[InputError]:
    for index, row in enumerate(table.filled()):
        if (row["value"] or 0) < 0 and not str(row["key"]).startswith("adjustment."):
            yield InputError(_("A charge cannot be negative. Enter 0 for a gain."), table.place(index, "value"))


def _curve_problems(table: Table) -> Iterator[InputError]:
    given = ["adjusted_rate" in row for row in table.rows]
    if any(given) and not all(given):
        text = _("The adjusted rate is given for some maturities only. Give it for all, or for none.")
        yield Incomplete(text, table.place(given.index(False), "adjusted_rate"))


def _parameter_problems(table: Table) -> Iterator[InputError]:
    for index, row in enumerate(table.filled()):
        if row["key"] is None or row["value"] is None:
            continue
        sets = [load_rules(name) for name in RULE_SETS if row["rules"] in (None, name)]
        usual = [rules.parameters[row["key"]].value for rules in sets if row["key"] in rules]
        if not usual:
            nearest = get_close_matches(row["key"], sets[-1].parameters, n=3, cutoff=0)
            text = _("There is no parameter “{key}”. The nearest are: {keys}.")
            yield InputError(text.format(key=row["key"], keys=", ".join(nearest)), table.place(index, "key"))
            continue
        lowest, highest = _plausible_range(row["key"], max(usual))
        if not lowest <= row["value"] <= highest:
            text = _("This parameter lies between {lowest} and {highest}. For a percentage, add the % sign.")
            bounds = {"lowest": show_exactly(lowest), "highest": show_exactly(highest)}
            yield InputError(text.format(**bounds), table.place(index, "value"))


def _plausible_range(key: str, usual: float) -> tuple[float, float]:
    if key.startswith(("correlation.", "interest.")):
        return -1, 1
    if key.startswith("psnem.claims."):
        return 0, 10
    if key.startswith("default.probability."):
        return 0, 0.5
    return (0, 1) if usual <= 1 else (1, 10 * usual)


def _missing(closing: Closing) -> Iterator[InputError]:
    if closing.setting("valuation_date") is None:
        text = _("The valuation date is missing. Give it in the first step, or as the setting valuation_date.")
        yield Incomplete(text, Place(table="settings"))
    if not closing.segments:
        yield Incomplete(_("There is no segment yet. Add one for each group of risks."), Place(table="segments"))
    if not closing.table("curve").rows:
        yield Incomplete(_("The risk-free curve is missing. Import it, or type its rates."), Place(table="curve"))
    with_data = {name for _kind, name in closing.triangles}
    with_data |= {
        str(row.get("segment")) for name in ("cashflows", "premiums", "annuitants") for row in closing.table(name).rows
    }
    segments = closing.table("segments")
    for index, row in enumerate(segments.rows):
        if "segment" in row and row["segment"] not in with_data:
            text = _(
                "Segment “{name}” has no triangle, cash flows, annuitants or premiums. Give it some, or delete it."
            )
            yield Incomplete(text.format(name=row["segment"]), segments.place(index, "segment"))
