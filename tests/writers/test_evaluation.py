"""The expected values follow Excel's documented precedence and functions. test_audit.py compares with LibreOffice."""

from math import nan

import pytest

from app.writers.audit.evaluation import Calculator, Formula

CELLS = {("'S'", 1, 1): 2.0, ("'S'", 1, 3): 5.0, ("'it''s (A1)'", 1, 1): Formula("'S'!A1*10")}


def result(text):
    return Calculator(CELLS | {("'S'", 9, 9): Formula(text)}).value(("'S'", 9, 9))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("-A1^2", 4),
        ("2^3^2", 64),
        ("1-A1-3*2^-1", -2.5),
        ("'it''s (A1)'!A1+B1", 20),
        ("MIN(A1:C1)", 2),
        ("SUMPRODUCT(A1:C1,A1:C1/(1+1))", 14.5),
        ("MATCH(4,A1:C1,1)+INDEX(A1:C1,3)", 6),
        ("IF(B1=0,1,A1/B1)", 1),
        ("MAX(A1/B1,0)", nan),
        ("SQRT(-A1)", nan),
    ],
)
def test_a_formula(text, expected):
    assert result(text) == pytest.approx(expected, nan_ok=True)


@pytest.mark.parametrize("text", ["A1%", "SUM(A1", 'A1&"x"', "1+"])
def test_what_is_not_understood_gives_no_value(text):
    with pytest.raises(ValueError, match="not understood"):
        result(text)
