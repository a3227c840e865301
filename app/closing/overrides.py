"""Settings given on the command line, as `--set key=value`."""

from collections.abc import Mapping

from app.closing.declaration import SEGMENT
from app.closing.document import Closing
from app.closing.errors import InputError, Place
from app.closing.fields import Field, Value
from app.closing.settings import SETTINGS, find_setting
from app.closing.tables import TABLES

_SEGMENT_COLUMNS = {field.key: field for field in TABLES["segments"].columns if field is not SEGMENT}


def read_overrides(texts: Mapping[str, str], fields: Mapping[str, Field]) -> dict[str, Value | None]:
    values = {}
    for key, text in texts.items():
        try:
            field = find_setting(key, fields)
            values[field.key] = field.parse(text)
        except InputError as error:
            raise InputError(error.text, Place(f"--set {key}")) from None
    return values


def with_overrides(closing: Closing, texts: Mapping[str, str]) -> Closing:
    """A key is a setting, `<segment>.<column>` of the segments table, or such a column alone for every segment."""
    for key, text in texts.items():
        name, _dot, column = key.rpartition(".")
        if key in SETTINGS or (name not in closing.segments and key not in _SEGMENT_COLUMNS):
            closing = closing.with_settings(read_overrides({key: text}, SETTINGS))
            if key not in _SEGMENT_COLUMNS:
                continue
            text = ""  # the closing's value then holds for every segment
        changes = read_overrides({column: text}, _SEGMENT_COLUMNS)
        for segment in [name] if name else closing.segments:
            closing = closing.with_row("segments", {"segment": segment}, changes)
    return closing
