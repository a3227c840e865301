"""Writes the input reference in each language: `python -m docs.write_inputs`. A test keeps it up to date."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from app.catalogue import CATALOGUE, FEATURES
from app.language import _, language, set_language
from app.model.feature import Feature, Study
from app.model.fields import Field
from app.model.tables import TRIANGLE_HELP, Declaration
from app.writers.workbook.inputs import default_text

FOLDERS = {"en": Path(__file__).parent, "fr": Path(__file__).parent / "fr"}
HEADERS = {"en": "Name and key | Meaning | Values | Default", "fr": "Nom et clé | Sens | Valeurs | Par défaut"}
TITLES = {"en": "{}: tables and settings", "fr": "{} : tables et réglages"}
SETTINGS = {"en": "Settings", "fr": "Réglages"}
ORIGIN = "<!-- Written by write_inputs.py from what the features declare. -->"

# Each page's titles, and its features. A feature that is not named here has a page of its own.
SUBJECTS = {
    "undertaking": ("Undertaking and rules", "Organisme et règles", "undertaking rules"),
    "reserving": ("Reserving", "Provisionnement", "reserving large_claims quality"),
    "validation": ("Validation", "Validation", "validation"),
    "provisions": ("Best estimate and curve", "Meilleure estimation et courbe", "provisions curve extrapolation"),
    "protection": ("Protection and annuities", "Prévoyance et rentes", "protection"),
    "reinsurance": ("Reinsurance and counterparties", "Réassurance et contreparties", "reinsurance counterparties"),
    "investments": ("Investments and funds", "Placements et OPC", "investments funds"),
    "books": ("Books and own funds", "Comptabilité et fonds propres", "books accounts"),
    "capital": ("Capital", "Capital", "solvency underwriting analyses"),
    "margin": ("Risk margin", "Marge de risque", "margin"),
    "periods": ("From one closing to the next", "D'une clôture à l'autre", "periods"),
    "templates": ("Templates", "États", "templates"),
    "reports": ("Reports", "Rapports", "reports documents"),
}

ENGLISH = """# Tables and settings

{origin}

A closing is a set of tables: the sheets of a workbook, or the files `<table>.csv` of a folder. A column goes by its
key, or by its English or French name. A blank cell takes the default. Amounts are in the closing's `unit`, and premiums
are gross of reinsurance. A rate is a fraction (0.25) unless it carries a % sign. [Files](files.md) says which forms are
read. `margelle template FILE.xlsx` writes a blank workbook with this help in it. A study's sheets join
**Inputs as a workbook** once the study is started.

## By subject

| Page | Tables |
|---|---|
{subjects}

## Triangles

`paid.<segment>` and `incurred.<segment>`. {triangles}

{example}

`recoveries.<segment>` has the same form, and is deducted from both. `site_years.<segment>` is for
[construction](construction.md). {site_years}

## Settings

The table `settings` has two columns, `key` and `value`. Each key is also an option of `--set`. Each subject's page
starts with its settings.
"""
FRENCH = """# Tables et réglages

{origin}

Une clôture est un ensemble de tables : les feuilles d'un classeur, ou les fichiers `<table>.csv` d'un dossier. Une
colonne se désigne par sa clé, ou par son nom français ou anglais. Une cellule vide prend la valeur par défaut. Les
montants sont dans l'unité de la clôture (`unit`), et les primes sont brutes de réassurance. Un taux est une fraction
(0,25), sauf s'il porte le signe %. [Fichiers](files.md) dit quelles formes sont lues.
`margelle template FILE.xlsx` écrit un classeur vierge qui contient cette aide. Les feuilles d'une étude rejoignent
**Classeur des données** dès qu'elle est commencée.

## Par sujet

| Page | Tables |
|---|---|
{subjects}

## Triangles

`paid.<segment>` pour les règlements, et `incurred.<segment>` pour la charge. {triangles}

{example}

`recoveries.<segment>`, pour les recours encaissés, a la même forme et se déduit des deux. `site_years.<segment>` sert à
la [construction](construction.md). {site_years}

## Réglages

La table `settings` a deux colonnes, `key` et `value`. Chaque clé est aussi une option de `--set`. La page de chaque
sujet commence par ses réglages.
"""
TRIANGLE = "```csv\norigin,1,2,3\n2024,100,150,165\n2025,220,330,\n2026,400,,\n```"


def table(fields: Iterable[Field]) -> str:
    rows = ((f"{_(one.label)} `{one.key}`", _(one.help), one.expects(), default_text(one)) for one in fields)
    lines = (" | ".join(cell.replace("|", "\\|").replace("<", "\\<") for cell in row) for row in rows)
    return f"| {HEADERS[language()]} |\n|---|---|---|---|\n" + "".join(f"| {x} |\n" for x in lines)


def subjects() -> dict[str, tuple[str, list[Feature]]]:
    """Each page's title in the current language, and its features."""
    left = {one.name: one for one in FEATURES}
    found = {
        name: (french if language() == "fr" else english, [left.pop(one) for one in features.split() if one in left])
        for name, (english, french, features) in SUBJECTS.items()
    }
    for name, one in left.items():
        if isinstance(one, Study):
            found[name] = (_(one.title), [one])
        elif one.inputs:
            found[name] = (_(one.step.title if one.step else one.inputs[0].label), [one])
    return found


def tables_of(features: Sequence[Feature]) -> list[Declaration]:
    return [one for each in features for one in (*each.inputs, *each.listings) if isinstance(one, Declaration)]


def subject_page(name: str, title: str, features: Sequence[Feature]) -> str:
    settings = [one for each in features for one in each.inputs if isinstance(one, Field)]
    if name == "reports":
        settings += [chapter.setting for chapter in CATALOGUE.chapters]
    parts = [f"# {TITLES[language()].format(title)}\n\n{ORIGIN}\n"]
    if settings:
        parts.append(f"## {SETTINGS[language()]}\n\n{table(settings)}")
    parts += [
        f"## {_(one.label)}\n\n`{one.name}`. {_(one.help)}\n\n{table(one.columns)}" for one in tables_of(features)
    ]
    return "\n".join(parts)


def pages(code: str) -> dict[Path, str]:
    set_language(code)
    written, rows = {}, []
    for name, (title, features) in subjects().items():
        written[FOLDERS[code] / "inputs" / f"{name}.md"] = subject_page(name, title, features)
        keys = ", ".join(f"`{one.name}`" for one in tables_of(features))
        rows.append(f"| [{title}](inputs/{name}.md) | {keys} |")
    written[FOLDERS[code] / "inputs.md"] = (FRENCH if code == "fr" else ENGLISH).format(
        origin=ORIGIN,
        subjects="\n".join(rows),
        example=TRIANGLE,
        triangles=_(TRIANGLE_HELP),
        site_years=_(CATALOGUE.triangles["site_years"].help),
    )
    return written


if __name__ == "__main__":
    for code, folder in FOLDERS.items():
        texts = pages(code)
        (folder / "inputs").mkdir(exist_ok=True)
        for stale in set(folder.glob("inputs/*.md")) - set(texts):
            stale.unlink()
        for path, text in texts.items():
            path.write_text(text, encoding="utf-8")
