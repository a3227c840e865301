"""A number without its % sign, typed or pasted where the window shows a percentage."""

from collections.abc import Sequence

from app.language import _
from app.model.errors import InputError
from app.model.fields import Field, Rate
from app.model.parsing import number_in

_PLAINLY_PERCENT = 2  # below it, 1.05 may be a loss ratio of 105 %
_SOLVENCY = 10  # a rate that may reach this, as a solvency ratio does, is often above 200 %


def with_percent_signs(field: Field, texts: Sequence[str]) -> list[str]:
    """The texts of one column, all read alike: 3,5 is 3.5 % and 0,035 is too.

    A lone number above 1 that is as likely one way as the other is refused.
    """
    if not isinstance(field, Rate):
        return list(texts)
    bare = {text: number for text in texts if (number := _bare(text))}
    as_fractions = all(field.minimum <= number <= field.maximum for number in bare.values())
    as_percent = all(field.minimum <= number / 100 <= field.maximum for number in bare.values())
    sizes = sorted(map(abs, bare.values()))
    if not bare or (as_fractions and (not as_percent or sizes[-1] <= 1)):
        return list(texts)
    if as_fractions and (sizes[0] < _PLAINLY_PERCENT or field.maximum >= _SOLVENCY):
        if len(texts) > 1:
            return list(texts)  # such as a column of loss ratios: 0.9, 1.05
        (number,) = bare.values()
        text = _("This could be {small} or {large}. Type it with its % sign.")
        raise InputError(text.format(small=field.show(number / 100), large=field.show(number)))
    return [f"{text.strip()} %" if text in bare else text for text in texts]


def _bare(text: str) -> float | None:
    return None if "%" in text else number_in(text.strip(), "," if "," in text else ".")
