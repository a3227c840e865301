"""Trial balances and ledgers. Each file is written from the same balances, which must come back."""

import random
from collections import Counter
from datetime import date

import pytest

from app.files.importing import import_file
from app.files.listings import batches
from app.files.recognition.targets import Target
from app.files.sheets.sheet import read_sheets
from app.model.errors import Ambiguity, InputError
from tests.closings import closing_of
from tests.reading import recognise
from tests.reference import shared

BOOKS = Target("trial_balance")
BALANCES = {"102000": -500.5, "231000": 900.25, "332000": -300.0, "520000": 100.25, "602000": 800.0, "702000": -1000.0}
FEC = "JournalCode|EcritureDate|CompteNum|CompteLib|EcritureLib|Debit|Credit"


def french(amount):
    return f"{amount:.2f}".replace(".", ",")


def sides(amount):
    return f"{french(amount)};" if amount > 0 else f";{french(-amount)}"


def suffixed(amount, between=" "):
    return french(abs(amount)) + between + ("D" if amount > 0 else "C")


def text_of(header="Compte;Intitulé;Débit;Crédit", cells=sides, balances=BALANCES):
    return header + "\n" + "".join(f"{number};Libellé;{cells(amount)}\n" for number, amount in balances.items())


@pytest.fixture
def read(tmp_path):
    def read(text, closing=None, **options):
        (tmp_path / "export.txt").write_text(text, encoding="cp1252")
        return import_file(closing or closing_of(), tmp_path / "export.txt", BOOKS, options)

    return read


def balances_of(imported):
    return {row["account"]: row["debit"] - row["credit"] for row in imported.closing.table(BOOKS.table).filled()}


LAYOUTS = {
    "two sides": text_of(),
    "signed": text_of("N° de compte;Libellé;Solde", french),
    "credits positive": text_of("Account;Name;Balance", lambda amount: french(-amount)),
    "suffix": text_of("Compte;Libellé;Solde", suffixed),
    "side column": text_of("Compte;Libellé;Solde;Sens", lambda amount: suffixed(amount, ";")),
    "movements and balances": text_of(
        "Compte;Libellé;Mouvements débit;Mouvements crédit;Solde débit;Solde crédit", lambda one: f"7;7;{sides(one)}"
    ),
    "opening and movements": text_of(
        "Compte;Libellé;A nouveau débit;A nouveau crédit;Mouvements débit;Mouvements crédit",
        lambda one: f"{sides(3 * one)};{sides(-2 * one)}",
    ),
    "two rows of headers": text_of(
        "Compte;Libellé;Mouvements;;Soldes;\n;;Débit;Crédit;Débit;Crédit", lambda one: f"7;7;{sides(one)}"
    ),
    "last year beside": text_of("Compte;Libellé;Solde N-1;Solde N", lambda one: f"{french(2 * one)};{french(one)}"),
    "two dated years": text_of("Compte;Libellé;Solde 2025;Solde 2026", lambda one: f"{french(2 * one)};{french(one)}"),
    "numbers formatted as amounts": text_of().replace("000;L", ",000;L"),
    "subtotals": text_of() + "23;Placements;900,25;\n2;Classe 2;900,25;\n;Total général;1800,50;1800,50\n",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_usual_layout_is_recognised_and_gives_the_same_balances(read, tmp_path, layout):
    assert balances_of(read(LAYOUTS[layout])) == pytest.approx(BALANCES)
    assert recognise(read_sheets(tmp_path / "export.txt")[0]) == BOOKS


def test_the_title_dates_the_books(read):
    closing = read("Édité le 14/02/2027\nBalance du 01/01/2026 au 30/11/2026\n\n" + text_of()).closing
    assert closing.settings["books_date"] == date(2026, 11, 30)


def test_books_that_do_not_balance_are_refused_with_the_gap(read):
    with pytest.raises(InputError, match=r"1,812\.84 and credit balances 1,800\.50, a gap of 12\.34"):
        read(text_of(balances=BALANCES | {"520000": 112.59}))


def test_numbers_that_a_spreadsheet_has_spoilt_are_refused(read):
    with pytest.raises(InputError, match="No row has an account number"):
        read(text_of(balances={"1,02E+05": -5.0, "5,20E+05": 5.0}))


def test_an_unknown_account_is_asked_about_once(read):
    text = text_of(balances=BALANCES | {"192000": 50.0, "520000": 50.25}).replace(
        "192000;Libellé", "192000;Parts de SCI"
    )
    with pytest.raises(Ambiguity, match="192000 Parts de SCI") as asked:
        read(text)
    assert next(iter(asked.value.answers)) == "property_companies"
    answered = read(text, **{asked.value.setting: "property_companies"}).closing
    (row,) = read(text, answered).closing.table("account_mapping").rows
    assert (row["prefix"], row["heading"]) == ("192000", "property_companies")


def test_many_unknown_accounts_wait_in_the_mapping_instead(read):
    unknown = {"191000": 1.0, "192000": 2.0, "193000": 3.0, "194000": -6.0}
    rows = read(text_of(balances=BALANCES | unknown)).closing.table("account_mapping").filled()
    assert [(row["prefix"], row["heading"]) for row in rows] == [(number, None) for number in unknown]


def entry(day, debited, credited, cents):
    amount = french(cents / 100)
    return f"OD|{day}|{debited}|Compte|Écriture|{amount}|0,00\nOD|{day}|{credited}|Compte|Écriture|0,00|{amount}\n"


def test_a_ledger_adds_up_to_the_cent_across_batches_and_stops_at_the_valuation_date(read, monkeypatch):
    monkeypatch.setattr(batches, "BLOCK_BYTES", 8192)
    draw, cents, text = random.Random(1), Counter(), FEC + "\n"
    for _entry in range(600):
        (debited, credited), amount = draw.sample(list(BALANCES), 2), draw.randrange(1, 10**9)
        text += entry(f"2026{draw.randint(1, 12):02}15", debited, credited, amount)
        cents.update({debited: amount, credited: -amount})
    imported = read(text + entry("20270105", "602000", "520000", 999))
    assert balances_of(imported) == {number: amount / 100 for number, amount in cents.items()}
    assert "ledger_cut_off" in {one.code for one in imported.notices}


def test_a_ledger_in_euros_may_give_amounts_with_their_side_in_any_order_of_columns(read):
    text = "CompteLib|EcritureDate|CompteNum|Montant|Sens\nA|20260301|520000|2500,00|D\nB|20260301|102000|2500,00|C\n"
    assert balances_of(read(text, closing_of({"unit": 1000.0}))) == {"102000": -2.5, "520000": 2.5}


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("OD|20260301|520000|Banque|Frais|douze|0,00", "is not a number"),
        ("OD|hier|520000|Banque|Frais|12,00|0,00", "is not a date"),
        ("OD|20260301||Banque|Frais|12,00|0,00", "has no account"),
        ("OD|20260301|520000|Banque|Lot|7|12,00|0,00", "more cells"),
    ],
)
def test_a_faulty_entry_is_refused_with_its_line(read, line, cause):
    with pytest.raises(InputError, match=cause) as refused:
        read(f"{FEC}\n{entry('20260301', '520000', '102000', 500)}{line}\n")
    assert refused.value.place.row == 4


def test_the_health_mutual_s_trial_balance_takes_one_answer():
    path = shared("data/health_mutual/year_end/Balance générale 2025.xlsx")
    with pytest.raises(Ambiguity) as asked:
        import_file(closing_of(), path, BOOKS)
    assert len(balances_of(import_file(closing_of(), path, BOOKS, {asked.value.setting: "property_companies"}))) == 43
