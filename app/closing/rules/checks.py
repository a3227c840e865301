"""Whether the entered charges and the overridden parameters can be used."""

from collections.abc import Iterator
from difflib import get_close_matches

from app.closing.rules.inputs import ENTERED_CHARGES, OVERRIDES, RULE_SETS
from app.closing.rules.rule_sets import load_rules
from app.language import _
from app.model.closing import Closing
from app.model.display import show_exactly
from app.model.errors import InputError


def override_problems(closing: Closing) -> Iterator[InputError]:
    table = closing[ENTERED_CHARGES]
    for index, row in enumerate(table.filled()):
        if (row["value"] or 0) < 0 and not str(row["key"]).startswith("adjustment."):
            yield InputError(_("A charge cannot be negative. Enter 0 for a gain."), table.place(index, "value"))
    table = closing[OVERRIDES]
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
