"""The options that say how a file is read. They are `--set` keys too, and the answers to an `Ambiguity`."""

import re
from collections.abc import Mapping
from types import MappingProxyType

from app.closing.reserving.inputs.choices import RESERVING_CHOICES
from app.language import N_
from app.model.closing import CLAIMS_KINDS
from app.model.errors import InputError, Place
from app.model.fields import Amount, Choice, Day, Field, Flag
from app.wiring import wired

Options = Mapping[str, str]
NO_OPTIONS: Options = MappingProxyType({})

_FIELDS = (
    Field("sheet", N_("Sheet"), N_("The sheet to read, in a workbook that has several.")),
    Field("range", N_("Range"), N_("The cells to read, headers included, such as B4:H10.")),
    Field("column", N_("Column"), N_("Written column.<key>: the header or the letter of the column that holds it.")),
    Field(
        "means",
        N_("Meaning of a word"),
        N_("Written means.<key>_<word>: what a word of that column stands for, or skip to leave its rows out."),
    ),
    Choice(
        "encoding",
        N_("Encoding"),
        N_("Of a text file. By default Unicode where the file is valid Unicode, otherwise Windows-1252."),
        options={
            "utf-8": N_("Unicode (UTF-8)"),
            "cp1252": N_("Windows-1252"),
            "iso8859-15": N_("Latin-9"),
            "mac-roman": N_("Macintosh"),
            "cp850": N_("MS-DOS"),
        },
    ),
    Choice(
        "decimal",
        N_("Decimal mark"),
        N_("By default, the mark that the table's numbers show."),
        options={"comma": N_("Comma: 1,234 is a little over one"), "point": N_("Point: 1.234 is a little over one")},
        synonyms={"virgule": "comma", "dot": "point"},
    ),
    Choice(
        "amounts_in",
        N_("Unit of the file"),
        N_("Its amounts are converted to the closing's unit. By default they are taken to be in it already."),
        default="closing",
        options={
            "closing": N_("That of the closing"),
            "euros": N_("Euros"),
            "thousands": N_("Thousands of euros"),
            "millions": N_("Millions of euros"),
        },
    ),
    Choice(
        "rates",
        N_("Rates"),
        N_("How rates without a % sign are written. rates.<key> applies to one column."),
        options={"percent": N_("In percent: 2.5 is 2.5 %"), "fraction": N_("As fractions: 0.025 is 2.5 %")},
    ),
    Choice(
        "date_order",
        N_("Order of dates"),
        N_("By default the day comes first."),
        options={"day_first": N_("Day first: 31/12/2026"), "month_first": N_("Month first: 12/31/2026")},
    ),
    next(choice for choice in RESERVING_CHOICES if choice.key == "amounts"),
    Choice(
        "unknown_half",
        N_("Cells after the last diagonal"),
        N_("What zeros or repeated amounts mean after a triangle's last diagonal."),
        options={"unknown": N_("They only fill the unknown half"), "real": N_("They are real amounts")},
    ),
    Choice(
        "earlier_years",
        N_("Row of earlier years"),
        N_("What to do with a triangle's row that puts the oldest years together."),
        options={"skip": N_("Leave it out"), "origin": N_("Take it as the oldest origin")},
    ),
    Field("segment", N_("Segment to read"), N_("The one to take from a file that holds several.")),
    Field("portfolio", N_("Portfolio to fill"), N_("In treaty pricing, for a table whose rows name none.")),
    Choice(
        "triangle",
        N_("Triangle to read"),
        N_("The one to take from a file that gives both paid and incurred claims."),
        default="paid",
        options={kind: wired().triangles[kind].label for kind in CLAIMS_KINDS},
    ),
    Choice(
        "sex",
        N_("Mortality table for"),
        N_("For a table with a single set of rates. By default, as its name or its title says."),
        options={"male": N_("Men"), "female": N_("Women"), "unisex": N_("Both sexes")},
    ),
    Field(
        "currency",
        N_("Currency of the curve"),
        N_("In EIOPA's workbook: a column's name, such as Switzerland, or its code."),
        default="Euro",
    ),
    Flag(
        "volatility_adjustment",
        N_("Volatility adjustment"),
        N_("In EIOPA's workbook: also take the curve with volatility adjustment."),
        default=False,
    ),
    Choice(
        "grain",
        N_("Grain"),
        N_("The length of the origin and development periods made from a claims listing."),
        default="year",
        options={"year": N_("Yearly"), "half": N_("Half-yearly"), "quarter": N_("Quarterly"), "month": N_("Monthly")},
    ),
    Day(
        "observed_from",
        N_("Observed from"),
        N_("The day since which a member listing holds every death and exit. By default, its first year of deaths."),
    ),
    Day("cut_off", N_("Cut-off date"), N_("Later lines of a listing are left out. By default the valuation date.")),
    Amount(
        "large_claims",
        N_("Large-claim threshold"),
        N_("Claims of a listing that cost this much or more go to a segment of their own. In the file's unit."),
        minimum=0.01,
    ),
    Choice(
        "case_reserves",
        N_("Case reserves"),
        N_("What the case reserve on a line of a listing means."),
        options={"balance": N_("The claim's reserve after this line"), "movement": N_("The change in its reserve")},
    ),
    Choice(
        "empty_reserves",
        N_("Empty case reserve"),
        N_("What an empty cell means in a listing, after a line that gave the claim a reserve."),
        options={"unchanged": N_("The reserve is unchanged"), "zero": N_("The reserve is zero")},
    ),
)

READING_OPTIONS: dict[str, Field] = {field.key: field for field in _FIELDS}

_KEY = re.compile(rf"(?:(?P<table>.+?)\.)??(?P<option>(?:column|rates|means)\.\w+|{'|'.join(READING_OPTIONS)})")


def split_option(key: str) -> tuple[str, str] | None:
    """The table, if any, and the option in a key such as `curve.column.rate`. None for any other key."""
    match = _KEY.fullmatch(key)
    return (match["table"] or "", match["option"]) if match and match["option"] not in ("column", "means") else None


def is_reading_option(key: str) -> bool:
    return split_option(key) is not None


def check_option(key: str, text: str) -> None:
    """Refuses a wrong value at once, even if no file turns out to need the option."""
    if parts := split_option(key):
        try:
            READING_OPTIONS[parts[1].partition(".")[0]].parse(text)
        except InputError as error:
            raise InputError(error.text, Place(f"--set {key}")) from None
