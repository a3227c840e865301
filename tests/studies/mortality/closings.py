"""Member listings and studies for the tests of experience mortality."""

from functools import cache

from app.catalogue import CATALOGUE
from app.closing.run import run_closing
from app.files.examples import example_folder
from app.files.importing import import_sheet
from app.files.recognition.targets import Target
from app.files.sheets.sheet import clipboard_sheet
from app.model.closing import Closing
from benchmarks import mortality_population as invented
from tests.reading import read_closing

MEMBERS = Target("mortality_members")
PERIOD = {"observed_from": "2022-01-01", "cut_off": "2026-12-31"}
HEADER = "Matricule;DDN;Sexe;Entrée risque;Sortie risque;Motif sortie"  # the paper's


def imported(text, onto=None, **options):
    return import_sheet(onto or Closing(CATALOGUE), clipboard_sheet(text), MEMBERS, {**PERIOD, **options})


def listed(*lines, header=HEADER, **options):
    return imported("\n".join([header, *lines]), **options)


def account(read):
    rows = read.closing.table("mortality_account").rows
    return {row["treatment"]: (row["lines"], row["deaths"]) for row in rows if "lines" in row}


@cache
def example():
    return read_closing(example_folder("mortality")).closing


@cache
def simulated(count, seed=0):
    """The members, and a closing with their totals and the reference table."""
    population = invented.simulate(count, seed)
    onto = Closing(CATALOGUE).with_table(example().table("mortality_table"))
    return population, imported(invented.text(invented.lines(population)), onto).closing


def choosing(closing, **choices):
    return closing.with_settings({f"mortality.{key}": value for key, value in choices.items()})


def studied(closing, **choices):
    results = run_closing(choosing(closing, **choices))
    findings = results.studies["mortality"]
    if findings.problems:
        raise findings.problems[0]
    return findings.value, {name: one.value for name, one in findings.figures.items()}, results


def codes(holder):
    return {item.code for item in holder.notices}
