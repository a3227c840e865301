"""The display language: one gettext catalogue for every layer above the engine."""

import locale
import os
from functools import cache
from gettext import GNUTranslations, NullTranslations
from io import BytesIO

from app.bundled import RESOURCES

LANGUAGES = {"en": "English", "fr": "Français"}

_current = "en"


def language() -> str:
    return _current


def set_language(code: str) -> None:
    global _current
    _current = code if code in LANGUAGES else "en"


def system_language() -> str:
    names = (os.environ.get(variable) for variable in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"))
    name = next((name for name in names if name), None) or locale.getlocale()[0] or ""
    return "fr" if name.lower().startswith("fr") else "en"


def _(text: str) -> str:
    """The text in the current language."""
    return _catalogue(_current).gettext(text) if text else text


def N_(text: str) -> str:
    """Marks a text for the catalogue; `_` translates it when it is shown."""
    return text


def in_every_language(text: str) -> list[str]:
    return [_catalogue(code).gettext(text) for code in LANGUAGES]


@cache
def _catalogue(code: str) -> NullTranslations:
    if code == "en":
        return NullTranslations()
    from babel.messages.mofile import write_mo
    from babel.messages.pofile import read_po

    # Compiled as it is loaded, so that no binary catalogue can fall behind its sources.
    sources = sorted((RESOURCES / "translations" / code).glob("*.po"))
    compiled = BytesIO()
    write_mo(compiled, read_po(BytesIO(b"\n\n".join(path.read_bytes() for path in sources))))
    compiled.seek(0)
    return GNUTranslations(compiled)
