"""The example's closing, against the same with 5,000 large claims and 20 years of treaties."""

import time

import numpy as np

from app.catalogue import CATALOGUE
from app.closing.run import close
from app.files.examples import example_folder
from app.files.importing import read_closing
from app.model.closing import Closing
from app.model.feature import without_following
from app.model.tables import Row, TriangleTable

CLAIMS, YEARS, RUNS = 5_000, 20, 9
SEGMENT, LAST = "RC auto", 2026


def heavy(example: Closing) -> Closing:
    """Each year has its own quota share and indexed layer. The claims are small, so that the triangle holds them."""
    random, years = np.random.default_rng(0), range(LAST - YEARS + 1, LAST + 1)
    developed = 1 - 0.75 ** np.arange(1, YEARS + 1)
    cells = np.cumsum(6000 * np.diff(developed, prepend=0) * random.uniform(0.95, 1.05, (YEARS, YEARS)), axis=1)
    amounts = tuple((*cells[row, : YEARS - row].tolist(), *[None] * row) for row in range(YEARS))
    paid = TriangleTable(tuple(map(str, years)), tuple(str(one + 1) for one in range(YEARS)), amounts)
    claims: list[Row] = []
    for number, cost in enumerate(2 * (1 + random.pareto(3, CLAIMS))):
        part, year = developed[number % YEARS], LAST - number % YEARS
        cell = {"segment": SEGMENT, "claim": str(number), "occurred": str(year)}
        claims.append({**cell, "paid": float(cost * part), "case_reserve": float(cost * (1 - part))})
    treaties = [row for row in example.table("reinsurance").rows if row["segments"] != SEGMENT]
    for rank, year in enumerate((*years, LAST + 1)):
        period: Row = {"segments": SEGMENT, "first_year": year, "delay_months": 3}
        treaties.append({**period, "name": "QS", "kind": "quota_share", "share": 0.2 + rank / 200, "commission": 0.2})
        layer: Row = {"deductible": 2.5 + rank / 20, "indexation": 0.02, "aggregate_deductible": 5.0}
        treaties.append({**period, **layer, "name": "XL", "kind": "per_risk", "premium": 99.0})
    choices: Row = {"segment": SEGMENT, "threshold": 2.0, "reporting_delay": 0.5, "alpha": 3.0}
    closing = example.with_triangle("paid", SEGMENT, paid).with_triangle("incurred", SEGMENT, None)
    closing = closing.with_rows("large_claims", claims).with_rows("large_claim_choices", [choices])
    shares: list[Row] = [{"treaty": name, "reinsurer": "Réassureur Alpha", "share": 1.0} for name in ("QS", "XL")]
    return closing.with_rows("reinsurance", treaties).with_rows("reinsurance_shares", shares)


def seconds(closing: Closing) -> float:
    start = time.process_time()
    close(closing).figures()
    return time.process_time() - start


def main() -> None:
    example = without_following(read_closing(CATALOGUE, example_folder()).closing)
    closings = example, heavy(example)
    plain, large = np.median([[seconds(one) for one in closings] for _run in range(RUNS)], axis=0)
    print("| The example, s | With 5,000 large claims and 20 treaty years, s | Ratio |")
    print("|--:|--:|--:|")
    print(f"| {plain:.3f} | {large:.3f} | {large / plain:.2f} |")


if __name__ == "__main__":
    main()
