"""A closing that can be worked by hand: nothing is discounted, and every factor is round."""

from app.closing.run import run_closing
from tests.closings import closing_of, triangle_of

# Factors of 2 and 1.25. Reserves: 0 for 2024, 1,000 for 2025, and 3,000 + 1,500 for 2026.
PAID = triangle_of((1000, 2000, 2500), (2000, 4000), (3000,))
PREMIUMS = {"segment": "Motor", "previous": 1e4, "last": 1e4, "next": 1e4, "loss_ratio": 0.7, "expense_ratio": 0.2}
KEPT = [{"segment": "Motor", "treatment": "kept"}]


def motor(*treaties, claims=(), settings=None, segment=None, premiums=None, rate=0.0, **tables):
    tables = {
        "segments": [{"segment": "Motor", "lob": 4, **(segment or {})}],
        "premiums": [{**PREMIUMS, **(premiums or {})}],
        "curve": [{"maturity": 1.0, "rate": rate}],
        "reinsurance": [{"segments": "Motor", **one} for one in treaties],
        "large_claims": [{"segment": "Motor", "claim": f"C{rank}", **one} for rank, one in enumerate(claims)],
        "large_claim_choices": KEPT if claims else [],
    } | tables
    return closing_of({"unit": 1000.0, **(settings or {})}, **tables).with_triangle("paid", "Motor", PAID)


def quota_share(share, first_year=2024, name="QS", **terms):
    return {"name": name, "kind": "quota_share", "share": share, "first_year": first_year, **terms}


def layer(deductible, limit=None, kind="per_risk", first_year=2024, name="XL", **terms):
    limits = {} if limit is None else {"limit": limit}
    return {"name": name, "kind": kind, "deductible": deductible, "first_year": first_year, **limits, **terms}


def claim(year, paid, reserve, **more):
    return {"occurred": str(year), "paid": float(paid), "case_reserve": float(reserve), **more}


def problem(closing):
    (found,) = run_closing(closing).problems
    return found.place.table, found.place.column
