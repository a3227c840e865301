"""S.26.07: the terms of the simplified life and health charges."""

from collections.abc import Iterator

from app.filing.templates.calculate.forms import TO_TYPE, Form, known, unknown
from app.filing.templates.calculate.sources import FilingSources
from app.language import N_

_LAPSE = {"C0140": "S", "C0160": "l", "C0190": "n"}
_DISABILITY = {"C0150": "BE", "C0180": "n", "C0200": "t", **dict.fromkeys(("C0120", "C0130", "C0160", "C0170"), "")}
# By shock: its risk, its row in life and in health, and the symbol of each column in the article's formula.
_SHOCKS = {
    "mortality": ("mortality", "R0100", "R0200", {"C0120": "CAR", "C0160": "q", "C0180": "n"}),
    "longevity": ("longevity", "R0110", "R0210", {"C0150": "BE", "C0160": "q", "C0180": "n"}),
    "disability": ("disability", "R0120", "R0230", _DISABILITY),
    "medical_up": ("disability", "", "R0220", {"C0180": "n", "C0210": "MP", "C0220": "i"}),
    "lapse_up": ("lapse", "R0130", "R0240", _LAPSE),
    "lapse_down": ("lapse", "R0140", "R0250", _LAPSE),
    "expense": ("expense", "R0150", "R0260", {"C0180": "n", "C0210": "EI", "C0220": "i"}),
    "catastrophe": ("catastrophe", "R0160", "", {"C0120": "CAR"}),
}
_AMOUNTS = ("CAR", "BE", "S", "MP", "EI")
_HOW = N_("This term of the simplified formula, gross of reinsurance.")
_SEVERAL = N_("Margelle applies the formula to each segment apart, and has no single term for them all. Type it.")


def simplified_charges(sources: FilingSources) -> Iterator[Form]:
    form, life = sources.form("S.26.07.01"), sources.assessment.underwriting.life
    for module, shocks in life.shocks.items():
        for name, (risk, life_row, health_row, symbols) in _SHOCKS.items():
            if f"{module}.{risk}" not in life.simplified:
                continue
            terms = [one.terms for one in shocks if one.name == name and (one.terms or one.loss(net=False))]
            for column, symbol in symbols.items() if terms else ():
                values = [one[symbol] for one in terms if symbol in one]
                entry = unknown(_SEVERAL if symbol else TO_TYPE)
                if len(values) == len(terms) and (symbol in _AMOUNTS or len(set(values)) == 1):
                    entry = known(sum(values) if symbol in _AMOUNTS else values[0], _HOW, f"scr.{module}.{risk}")
                form.put(life_row if module == "life" else health_row, column, entry)
    if form.entries:
        yield form
