import hashlib
import json

import pytest

from app.model.fingerprint import digest


@pytest.mark.parametrize("count", [0, 1, 1000, 2001])
def test_a_table_of_any_length_has_the_digest_that_locked_closings_hold(count):
    rows = tuple({"value": number, "name": "é"} for number in range(count))
    whole = json.dumps([[["name", "é"], ["value", float(number)]] for number in range(count)])
    assert digest(rows) == digest(rows) == hashlib.sha256(whole.encode()).hexdigest()[:16]
