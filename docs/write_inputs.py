"""Writes inputs.md from the declarations: `python -m docs.write_inputs`. A test keeps the page up to date."""

from collections.abc import Iterable
from pathlib import Path

from app.closing.fields import Field
from app.closing.settings import SETTINGS
from app.closing.tables import TABLES, TRIANGLE_HELP
from app.language import in_every_language
from app.reports.input_workbook import default_text

PAGE = Path(__file__).with_name("inputs.md")

INTRODUCTION = f"""# Input reference

<!-- Written by write_inputs.py from the declarations in app/closing. -->

A closing is a set of tables: the sheets of a workbook, or the files `<table>.csv` of a folder. A column goes by its
key, or by its English or French name. A blank cell takes the default. Amounts are in the closing's `unit`, and premiums
are gross of reinsurance. A rate is a fraction (0.25) unless it carries a % sign. [Files](files.md) says which forms are
read. `margelle template FILE.xlsx` writes a blank workbook with this help in it.

## Triangles

`paid.<segment>` and `incurred.<segment>`. {TRIANGLE_HELP}

```csv
origin,1,2,3
2024,100,150,165
2025,220,330,
2026,400,,
```

## `settings`

Two columns, `key` and `value`. Each key is also an option of `--set`.
"""


def table(fields: Iterable[Field]) -> str:
    rows = (
        (
            f"`{one.key}`",
            " / ".join(dict.fromkeys(in_every_language(one.label))),
            one.help,
            one.expects(),
            default_text(one),
        )
        for one in fields
    )
    lines = (" | ".join(cell.replace("|", "\\|").replace("<", "\\<") for cell in row) for row in rows)
    return "| Key | Name | Meaning | Values | Default |\n|---|---|---|---|---|\n" + "".join(f"| {x} |\n" for x in lines)


def page() -> str:
    tables = (f"## `{one.name}`\n\n{one.help}\n\n{table(one.columns)}" for one in TABLES.values())
    return "\n".join([INTRODUCTION, table(SETTINGS.values()), *tables])


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
