"""Closings for the tests of the templates, and a way to read their cells."""

import re
from dataclasses import replace
from datetime import date
from functools import cache

from app.closing.run import close, run_closing
from app.files.examples import example_folder
from app.filing.templates.calculate.filing import fill_templates
from app.filing.templates.calculate.forms import Address
from app.model.fields import Year
from app.model.periods import years_later
from app.writers.templates_csv import templates_csv
from tests.closings import example
from tests.reading import read_closing

_ACCOUNTS = {
    **dict.fromkeys(("written_ceded", "earned_ceded", "claims_ceded", "commissions", "other"), 0.0),
    **dict.fromkeys(("administration", "investment", "claims_management", "acquisition", "overheads"), 20.0),
    "claims": 300.0,
}


def added(closing, **tables):
    for name, rows in tables.items():
        closing = closing.with_rows(name, [*closing.table(name).rows, *rows])
    return closing


def filing_of(closing):
    return fill_templates(run_closing(closing))


@cache
def example_filing():
    return filing_of(example())


@cache
def example_results(name, version):
    closing = read_closing(example_folder(name)).closing
    return close(closing if version == "2.8.2" else years_on(closing, 2027 - closing.valuation_date.year))


def example_return(name, module, version="2.8.2"):
    return fill_templates(example_results(name, version), module)


def quick_filing(closing, module="ars"):
    return fill_templates(close(closing), module)


def answered(closing, *cells, table="template_answers"):
    """Each cell is a template, a row, a column and a value."""
    rows = [dict(zip(("template", "row", "column", "value"), cell, strict=True)) for cell in cells]
    return added(closing, **{table: rows})


def years_on(closing, years):
    """The same closing, with every date and every calendar year moved."""

    def moved(field, value):
        if isinstance(value, date):
            return years_later(value, years)
        is_year = isinstance(field, Year) or field.key in ("origin", "year", "settled_in")
        if is_year and isinstance(value, int) and value > 1900:
            return value + years
        return label(value) if is_year and isinstance(value, str) else value

    def label(text):
        return re.sub(r"\b20\d\d", lambda year: str(int(year[0]) + years), text)

    for (kind, segment), triangle in closing.triangles.items():
        closing = closing.with_triangle(kind, segment, replace(triangle, origins=tuple(map(label, triangle.origins))))
    for name, table in closing.tables.items():
        fields = table.declaration.by_key
        rows = [{key: moved(fields[key], value) for key, value in row.items()} for row in table.rows]
        closing = closing.with_rows(name, rows)
    settings = {key: moved(closing.catalogue.settings[key], value) for key, value in closing.settings.items()}
    previous = closing.previous and years_on(closing.previous, years)
    return replace(closing.with_settings(settings), previous=previous)


def exported(closing):
    return templates_csv(filing_of(closing))


def entry(filing, template, row, column, sheet=""):
    return filing.entry(Address(template if len(template) > 7 else f"{template}.01", str(sheet), row, column))


def cell(filing, *address):
    """In the closing's unit."""
    return entry(filing, *address).value


def failures(filing):
    return [(check.label, str(check.address)) for check in filing.checks if check.status == "failed"]


def in_2027(closing):
    """The same closing, a year later."""
    for (kind, segment), triangle in closing.triangles.items():
        origins = tuple(str(int(origin) + 1) for origin in triangle.origins)
        closing = closing.with_triangle(kind, segment, replace(triangle, origins=origins))
    rows = [
        {**row, "origin": row["origin"] + 1, "year": row["year"] + 1} for row in closing.table("claims_history").rows
    ]
    return closing.with_rows("claims_history", rows).with_settings({"valuation_date": date(2027, 12, 31)})


def composite():
    """The example, with a segment in every life line that a mutual writes, and a volatility adjustment."""
    lines = {"Épargne": 30, "Unités de compte": 31, "Obsèques": 32, "Dépendance": 29, "Acceptations": 36}
    closing = added(
        example(),
        segments=[{"segment": name, "lob": line, "activity": "life"} for name, line in lines.items()],
        premiums=[{"segment": name, "previous": 1500.0, "last": 2000.0, "written": 2000.0} for name in lines],
        cashflows=[
            {"segment": name, "year": year, "gross": 900.0 / year, "ceded": 90.0 / year * (line in (29, 32))}
            for name, line in lines.items()
            for year in range(1, 13)
        ],
        life_shocks=[
            {"segment": name, "shock": shock, "before": 2500.0, "after": after}
            for name, shock, after in (
                ("Épargne", "lapse_mass", 2700.0),
                ("Épargne", "lapse_up", 2450.0),
                ("Obsèques", "mortality", 2640.0),
                ("Obsèques", "catastrophe", 2560.0),
                ("Dépendance", "disability", 2900.0),
                ("Dépendance", "medical_up", 2580.0),
                ("Dépendance", "medical_down", 2420.0),
            )
        ],
        accounts=[{"lob": line, "surrenders": 50.0, **_ACCOUNTS} for line in lines.values()],
        life_details=[
            {"segment": name, "options": line == 31, "surrender_value": 2000.0 * (line in (30, 31))}
            | {"expenses": 150.0, "premiums": 400.0, "profits": 30.0}
            for name, line in lines.items()
        ],
    )
    curve = [{**row, "adjusted_rate": row["rate"] + 0.002} for row in closing.table("curve").rows]
    settings = {"capital_at_risk": 90000.0, "life_own_funds_share": 0.25, "unit_linked_expenses": 60.0}
    return closing.with_rows("curve", curve).with_settings(settings)


def every_catastrophe():
    """The example, with exposures to the scenarios that it lacks."""
    lines = {"Transport": 6, "Caution": 9, "Pertes": 12, "Dommages acceptés": 28, "RC acceptée": 20, "Prévoyance": 2}
    exposures = (
        ("Transport", "tanker", {"amount": 4000.0}),
        ("Transport", "platform", {"amount": 3000.0}),
        ("Transport", "aircraft", {"amount": 2500.0}),
        ("Transport", "transport", {"amount": 300.0}),
        ("Caution", "credit", {"amount": 5000.0}),
        ("Caution", "credit", {"amount": 3000.0}),
        ("Pertes", "miscellaneous", {"amount": 400.0}),
        ("Dommages acceptés", "property_reinsurance", {"amount": 200.0}),
        ("RC acceptée", "malpractice", {"amount": 600.0, "limit": 250.0}),
        ("RC acceptée", "directors", {"amount": 400.0, "limit": 500.0}),
        ("Habitation", "windstorm_elsewhere", {"amount": 100.0, "region": 12}),
    )
    benefits = {"death": 40.0, "permanent_disability": 60.0, "twelve_month_disability": 8.0, "medical_treatment": 1.0}
    ceded = {"written_ceded": 110.0, "earned_ceded": 110.0}
    premiums = {"previous": 500.0, "last": 550.0, "next": 600.0, "loss_ratio": 0.6, "expense_ratio": 0.2}
    return added(
        example(),
        segments=[{"segment": name, "lob": line, "ceded_share": 0.2} for name, line in lines.items()],
        premiums=[{"segment": name, **premiums} for name in lines],
        accounts=[{"lob": line, **_ACCOUNTS, "written": 550.0, **ceded} for line in lines.values()],
        catastrophe_exposures=[{"segment": name, "kind": kind, **more} for name, kind, more in exposures],
        health_exposures=[
            {"segment": "Prévoyance", "country": country, "people": 3000.0, "in_largest_building": 120.0, **benefits}
            for country in ("FR", "BE")
        ],
    )
