"""The options that say how a file is read. They are `--set` keys too, and the answers to an `Ambiguity`."""

import re
from collections.abc import Mapping
from types import MappingProxyType

from app.files.claims import CLAIMS_KINDS
from app.language import N_
from app.model.fields import Amount, Choice, Day, Field

Options = Mapping[str, str]
NO_OPTIONS: Options = MappingProxyType({})

AMOUNTS = Choice(
    "amounts",
    N_("Amounts"),
    N_("Whether each cell of the triangle holds the total to date, or the period's amount alone."),
    default="cumulative",
    options={"cumulative": N_("Cumulative"), "incremental": N_("Incremental")},
)

# One that is dropped holds for this year's file only, and is not remembered for the next.
_FIELDS = (
    Field("sheet", N_("Sheet"), N_("The sheet to read, in a workbook that has several.")),
    Field("range", N_("Range"), N_("The cells to read, headers included, such as B4:H10."), on_roll="dropped"),
    Field("column", N_("Column"), N_("Written column.<key>: the header or the letter of the column that holds it.")),
    Field(
        "means",
        N_("Meaning of a word"),
        N_("Written means.<key>_<word>: what a word of that column stands for, or skip to leave its rows out."),
    ),
    Choice(
        "encoding",
        N_("Encoding"),
        N_("Of a text file. By default Unicode if it is valid, otherwise the one that its accents suggest."),
        options={
            "utf-8": N_("Unicode (UTF-8)"),
            "cp1252": N_("Windows-1252"),
            "iso8859-15": N_("Latin-9"),
            "mac-roman": N_("Macintosh"),
            "cp850": N_("MS-DOS"),
        },
        on_roll="dropped",
    ),
    Choice(
        "hidden_rows",
        N_("Hidden rows"),
        N_("What to do with the rows of a sheet that are hidden or filtered out. By default they are read."),
        options={"read": N_("Read them"), "skip": N_("Leave them out")},
        on_roll="dropped",
    ),
    Choice(
        "existing",
        N_("What is there already"),
        N_("What becomes of the rows, or of the amounts of a triangle, that the closing has already."),
        default="replace",
        options={"replace": N_("Keep only what the file gives"), "add": N_("Add to it")},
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
    AMOUNTS,
    Choice(
        "unknown_half",
        N_("Cells after the last diagonal"),
        N_("What zeros, repeated amounts or projections mean after a triangle's last diagonal."),
        options={"unknown": N_("They only fill the unknown half"), "real": N_("They are real amounts")},
    ),
    Choice(
        "earlier_years",
        N_("Row of earlier years"),
        N_("What to do with a triangle's row that puts the oldest years together."),
        options={"skip": N_("Leave it out"), "origin": N_("Take it as the oldest origin")},
    ),
    Choice(
        "incurred_as",
        N_("Incurred claims given as"),
        N_("Case reserves alone are added to the segment's paid triangle."),
        options={"total": N_("Payments and case reserves together"), "case_reserves": N_("Case reserves alone")},
    ),
    Field("segment", N_("Segment to read"), N_("The one to take from a file that holds several.")),
    Choice(
        "triangle",
        N_("Triangle to read"),
        N_("The one to take from a file that gives both paid and incurred claims."),
        default="paid",
        options=CLAIMS_KINDS,
    ),
    Choice(
        "grain",
        N_("Grain"),
        N_("The length of the periods made from a claims listing. By default the segment's own, else a year."),
        options={"year": N_("Yearly"), "half": N_("Half-yearly"), "quarter": N_("Quarterly"), "month": N_("Monthly")},
    ),
    Day(
        "cut_off",
        N_("Cut-off date"),
        N_("Later lines of a listing are left out. By default the valuation date."),
        on_roll="dropped",
    ),
    Amount(
        "large_claims",
        N_("Large-claim threshold"),
        N_("Claims of a listing that cost this much or more are large. In the file's unit."),
        minimum=0.01,
    ),
    Choice(
        "large_claims_to",
        N_("Large claims go to"),
        N_(
            "The register needs all the years in one listing, and takes each segment's threshold if none is given "
            "here. By default they go to a segment of their own."
        ),
        options={"register": N_("The register"), "segment": N_("A segment of their own")},
    ),
    Choice(
        "payments",
        N_("Amounts of the listing"),
        N_("What the amount on a line of a listing means. By default a payment, unless its header says otherwise."),
        options={"each": N_("The payment of that day"), "to_date": N_("The claim's total so far")},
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

COMMON_OPTIONS: dict[str, Field] = {field.key: field for field in _FIELDS}  # a reader may add its own

_KEY = re.compile(r"(?:(?P<table>.+?)\.)??(?P<option>(?:column|rates|means)\.\w+|\w+)")


def split_option(key: str) -> tuple[str, str]:
    """The table, if any, and the option in a key such as `curve.column.rate`."""
    match = _KEY.fullmatch(key)
    return (match["table"] or "", match["option"]) if match else ("", "")


def option_named(key: str, declared: Mapping[str, Field]) -> Field | None:
    """None for a key that is no reading option."""
    option = split_option(key)[1]
    return None if option in ("column", "means") else declared.get(option.partition(".")[0])
