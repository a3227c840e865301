"""The wording of notices."""

from importlib import import_module
from string import Formatter

import pytest

from app.catalogue import CATALOGUE, FEATURES
from app.model.catalogue import Catalogue
from app.model.feature import Feature
from app.model.messages import Notices, warning
from tests.reference import ROOT


def test_two_notices_cannot_share_a_code():
    class Twice(Notices):
        step = "data"
        no_tax_rate = warning("Again")

    with pytest.raises(ValueError, match="no_tax_rate is declared twice"):
        Catalogue([*FEATURES, Feature("twice", notices=Twice)])


@pytest.mark.parametrize("package", sorted(path.parent.name for path in ROOT.glob("app/engine/*/codes.py")))
def test_every_code_of_the_engine_has_its_wording(package):
    module = import_module(f"app.engine.{package}.codes")
    (codes,) = (one for one in vars(module).values() if getattr(one, "__module__", "") == module.__name__)
    assert set(codes) - CATALOGUE.messages.keys() == set()


def test_every_format_that_a_message_names_is_known():
    for code, message in CATALOGUE.messages.items():
        assert {form for _text, _name, form, _ in Formatter().parse(message.text) if form} <= set(message.formats), code
