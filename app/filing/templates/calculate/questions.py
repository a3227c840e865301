"""Templates that are always due and that no closing can fill: which of their cells she has to type."""

from collections.abc import Iterator

from app.filing.templates.calculate.forms import Form, unknown
from app.filing.templates.calculate.sources import FilingSources
from app.language import N_

_DIRECT_LINES = range(1, 13)


def climate_risks(sources: FilingSources) -> Form:
    form = sources.form("S.06.04.01")
    why = N_(
        "Type the share of investments that is exposed. If you have none, type a dash and say why, two rows below."
    )
    form.fill("R0010 R0020", "C0010", unknown(why))
    return form


def policies_and_customers(sources: FilingSources) -> Iterator[Form]:
    form, columns = sources.form("S.14.02.01"), "C0050 C0060 C0070 C0080 C0090 C0100 C0110"
    why = N_("The closing knows neither your contracts nor how they are sold. Type it.")
    form.explain("01", columns, "", why)
    for line in (one for one in _DIRECT_LINES if sources.in_lines([one]).any()):
        form.add_line("01", {"C0010": str(line), **dict.fromkeys(columns.split())}, f"L{line}")
    yield form
