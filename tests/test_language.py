"""The French catalogue against the texts in the source."""

from collections import Counter
from string import Formatter

import pytest
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po

from app.language import _, set_language, system_language
from tests.reference import ROOT


@pytest.fixture(scope="module")
def texts():
    found = extract_from_dir(ROOT / "app", keywords={"_": None, "N_": None, "information": (1,), "warning": (1,)})
    return {text: file for file, _line, text, _comments, _context in found}


@pytest.fixture(scope="module")
def translations():
    entries = []
    for path in sorted((ROOT / "resources/translations/fr").glob("*.po")):
        with path.open("rb") as file:
            entries += [(message.id, message.string) for message in read_po(file) if message.id]
    return entries


def placeholders(text):
    return {(name, form) for _literal, name, form, _conversion in Formatter().parse(text) if name is not None}


def test_every_text_is_translated(texts, translations):
    done = {text for text, french in translations if french}
    missing = [f"{file}: {text}" for text, file in texts.items() if text not in done]
    assert not missing, "\n".join(missing)


def test_no_translation_is_left_over_or_repeated(texts, translations):
    counts = Counter(text for text, _french in translations)
    assert [text for text, count in counts.items() if count > 1 or text not in texts] == []


def test_a_translation_keeps_its_placeholders(translations):
    assert [text for text, french in translations if placeholders(text) != placeholders(french)] == []


def test_the_catalogue_speaks_the_profession():
    set_language("fr")
    assert (_("Best estimate"), _("Risk margin")) == ("Meilleure estimation", "Marge de risque")


@pytest.mark.parametrize(("name", "expected"), [("fr_FR.UTF-8", "fr"), ("fr_BE", "fr"), ("de_DE", "en"), ("C", "en")])
def test_the_system_chooses_the_language(monkeypatch, name, expected):
    monkeypatch.setenv("LANGUAGE", name)
    assert system_language() == expected
