"""Folders as an actuary receives them.

`closing/gathering/year_end` holds the files of an invented health mutual, from the data given to the project. The other
folder is invented here, with other names, headers and layouts.
"""

import re
import shutil
from datetime import date, datetime
from pathlib import Path

from openpyxl import Workbook, load_workbook

YEAR_END = Path(__file__).parent / "closing" / "gathering" / "year_end"
GROWTH = 1.04


def write_workbook(path, **sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name.replace("_", " "))
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def write_text(path, rows):
    lines = (
        ";".join(str(cell).replace(".", ",") if isinstance(cell, float) else str(cell) for cell in row) for row in rows
    )
    path.parent.mkdir(exist_ok=True)
    path.write_text("\r\n".join(lines), encoding="cp1252")
    return path


def write_curve(folder, year):
    """In EIOPA's layout, with invented rates."""
    rows = [[], [None, None, "Euro"], [None, None, f"EUR_31_12_{year}_SWP_LLP_20_EXT_40_UFR_3.30"]]
    rows += [[None, maturity, 0.025] for maturity in range(1, 151)]
    book = Workbook()
    book.active.title = "RFR_spot_no_VA"
    for row in rows:
        book.active.append(row)
    book.create_sheet("Main_Menu")
    book.create_sheet("Parameters").append(["Parameters of the publisher"])
    book.save(path := folder / f"EIOPA_RFR_{year}1231_Term_Structures.xlsx")
    return path


def year_end(folder):
    return shutil.copytree(YEAR_END, folder / "2025")


def a_year_later(folder):
    """The same files, with every date a year later and every large amount grown."""
    (folder := folder / "2026").mkdir()
    for path in YEAR_END.iterdir():
        book = load_workbook(path)
        for cell in (cell for sheet in book for row in sheet.iter_rows() for cell in row):
            if cell.value is not None:
                cell.value = _later(cell.value)
        book.save(folder / path.name.replace("2026", "2027").replace("2025", "2026"))
    write_curve(folder, 2026)
    return folder


def _later(value):
    if isinstance(value, datetime):
        return value.replace(year=value.year + 1)
    if isinstance(value, str):
        return re.sub(r"\b20[23]\d\b", lambda year: str(int(year[0]) + 1), value)
    if value in range(2019, 2026):
        return value + 1
    return value * GROWTH if abs(value) > 150 else value


def payments(year, scale=1.0):
    """Of one accounting year: each month of care is paid 600, 300 and 100 over three months, from January 2024."""
    rows = [("DT_SOIN", "DT_PAIE", "GARANTIE", "MT_REMB")]
    for month in range(12 * year, 12 * year + 12):
        for delay, amount in enumerate((600.0, 300.0, 100.0)):
            if (care := month - delay) >= 12 * 2024:
                days = (f"{date(one // 12, one % 12 + 1, day):%d/%m/%Y}" for one, day in ((care, 3), (month, 20)))
                rows.append((*days, "Complémentaire", scale * amount * 100 + 0.5))
    return rows


def another_mutual(folder):
    (folder := folder / "Clôture").mkdir()
    write_text(folder / "Sinistres" / "decomptes_2024.csv", payments(2024))
    write_text(folder / "Sinistres" / "decomptes_2025.csv", payments(2025))
    write_workbook(
        folder / "PMT v3.xlsx",
        Synthèse=[
            ["Plan à moyen terme, en k€"],
            ["Offre", "CA 2025", "Prév. 2026", "S/P budget", "Chargements", "Évolution"],
            ["Complémentaire", 1500, 1560, 0.8, 0.15, 0.04],
            ["Maintien de salaire", 400, 410, 0.7, 0.12, 0.025],
            ["Action sociale", 20, 20, 1.0, 0.0, 0.0],
        ],
        Adhésions=[["Année", *range(1, 13)], *([year, *range(200, 212)] for year in (2023, 2024, 2025))],
        Notes=[["À revoir avec la direction"]],
    )
    steps = [["Exercice", 0, 1, 2], [2023, 100e3, 200e3, 220e3], [2024, 110e3, 220e3], [2025, 120e3]]
    charges = [["Exercice", 0, 1, 2], [2023, 230e3, 225e3, 220e3], [2024, 250e3, 245e3], [2025, 270e3]]
    write_workbook(folder / "ITT.xlsx", Feuil1=steps)
    write_text(folder / "ITT_charge.csv", charges)
    columns = ("ISIN", "Désignation", "CIC", "Valeur de marché", "Emetteur", "Date d'échéance", "Coupon", "Nominal")
    bond = ("FR0000000011", "OAT 2030", "FR11", 1_000_000.0, "France", "25/05/2030", "2,5 %", 1_000_000.0)
    write_text(folder / "Placements" / "releve_banque_A.csv", [("Position au 31/12/2025",), columns, bond])
    write_text(
        folder / "Placements" / "portefeuille B.csv",
        [("Nom", "Code ISIN", "Code CIC", "Valeur de marché"), ("Société X", "FR0000000029", "FR31", 500_000.0)],
    )
    accounts = [("101000", "Fonds d'établissement", 0.0, 2_400_000.0), ("230100", "Titres", 1_450_000.0, 0.0)]
    accounts += [
        ("320000", "Provisions pour prestations à payer", 0.0, 250_000.0),
        ("520000", "Banque", 1_400_000.0, 0.0),
    ]
    accounts += [("601000", "Prestations payées", 1_700_000.0, 0.0), ("701000", "Cotisations", 0.0, 1_900_000.0)]
    for place, year in ((folder, 2025), (folder / "Archives", 2024)):
        rows = [(f"Edition au 31/12/{year}",), ("N° compte", "Libellé", "Débit", "Crédit"), *accounts]
        write_text(place / f"BG_{year}.csv", rows)
    (folder / "Rapport de gestion.pdf").write_bytes(b"%PDF-1.7")
    (folder / "abîmé.xlsx").write_bytes(b"PK\x03\x04 cut short")
    return folder
