"""The wording of notices."""

from app.model import messages


def test_no_two_notices_share_a_code():
    codes = [code for _step, *catalogues in messages._SOURCES for texts in catalogues for code in texts]
    assert {code for code in codes if codes.count(code) > 1} == set()
