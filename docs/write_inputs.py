"""Writes inputs.md in each language: `python -m docs.write_inputs`. A test keeps the pages up to date."""

from collections.abc import Iterable
from pathlib import Path

from app.catalogue import CATALOGUE
from app.language import _, in_every_language, language, set_language
from app.model.feature import studies_of
from app.model.fields import Field
from app.model.tables import TRIANGLE_HELP
from app.writers.workbook.inputs import default_text

PAGES = {"en": Path(__file__).with_name("inputs.md"), "fr": Path(__file__).parent / "fr" / "inputs.md"}
HEADERS = {"en": "Key | Name | Meaning | Values | Default", "fr": "Clé | Nom | Sens | Valeurs | Par défaut"}

ENGLISH = """# Input reference

<!-- Written by write_inputs.py from the declarations in app/closing. -->

A closing is a set of tables: the sheets of a workbook, or the files `<table>.csv` of a folder. A column goes by its
key, or by its English or French name. A blank cell takes the default. Amounts are in the closing's `unit`, and premiums
are gross of reinsurance. A rate is a fraction (0.25) unless it carries a % sign. [Files](files.md) says which forms are
read. `margelle template FILE.xlsx` writes a blank workbook with this help in it. A study's sheets join
**Inputs as a workbook** once the study is started.

## Triangles

`paid.<segment>` and `incurred.<segment>`. {triangles}

```csv
origin,1,2,3
2024,100,150,165
2025,220,330,
2026,400,,
```

`recoveries.<segment>` has the same form, and is deducted from both. `site_years.<segment>` is for
[construction](construction.md). {site_years}

## Settings

The table `settings` has two columns, `key` and `value`. Each key is also an option of `--set`.
"""
FRENCH = """# Tables et réglages

<!-- Written by write_inputs.py from the declarations in app/closing. -->

Une clôture est un ensemble de tables : les feuilles d'un classeur, ou les fichiers `<table>.csv` d'un dossier. Une
colonne se désigne par sa clé, ou par son nom français ou anglais. Une cellule vide prend la valeur par défaut. Les
montants sont dans l'unité de la clôture, et les primes sont brutes de réassurance. Un taux est une fraction (0,25),
sauf s'il porte le signe %.

## Triangles

`paid.<segment>` pour les règlements, et `incurred.<segment>` pour la charge. {triangles}

`recoveries.<segment>`, pour les recours encaissés, a la même forme et se déduit des deux. `site_years.<segment>` sert à
la construction. {site_years}

## Réglages

La table `settings` a deux colonnes, `key` et `value`.
"""


def table(fields: Iterable[Field]) -> str:
    rows = (
        (
            f"`{one.key}`",
            " / ".join(dict.fromkeys(in_every_language(one.label))),
            _(one.help),
            one.expects(),
            default_text(one),
        )
        for one in fields
    )
    lines = (" | ".join(cell.replace("|", "\\|").replace("<", "\\<") for cell in row) for row in rows)
    return f"| {HEADERS[language()]} |\n|---|---|---|---|---|\n" + "".join(f"| {x} |\n" for x in lines)


def page(code: str) -> str:
    set_language(code)
    studies = studies_of(CATALOGUE)
    declarations = (*CATALOGUE.tables.values(), *(one for study in studies.values() for one in study.listings))
    tables = (f"## {_(one.label)}\n\n`{one.name}`. {_(one.help)}\n\n{table(one.columns)}" for one in declarations)
    introduction = (FRENCH if code == "fr" else ENGLISH).format(
        triangles=_(TRIANGLE_HELP), site_years=_(CATALOGUE.triangles["site_years"].help)
    )
    by_study = {
        name: [one for key, one in CATALOGUE.settings.items() if key.startswith(f"{name}.")] for name in studies
    }
    general = [one for key, one in CATALOGUE.settings.items() if key.partition(".")[0] not in studies]
    of_studies = (f"### {_(studies[name].title)}\n\n{table(fields)}" for name, fields in by_study.items())
    return "\n".join([introduction, table(general), *of_studies, *tables])


if __name__ == "__main__":
    for code, path in PAGES.items():
        path.write_text(page(code), encoding="utf-8")
