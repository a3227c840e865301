"""Settings given on the command line, as `--set key=value`."""

from collections.abc import Mapping

from app.model.catalogue import find_setting
from app.model.closing import Closing
from app.model.errors import InputError, Place
from app.model.feature import studies_in
from app.model.fields import Field, Value
from app.model.tables import SEGMENT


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
    """A key is a setting, `<segment>.<column>` of the segments table, or such a column alone for every segment.

    `<study>.<column>` and `<segment>.<study>.<column>` are the same for a study's table of choices.
    """
    studied = [segment for study in studies_in(closing) for segment in study.segments(closing)]
    segments = list(dict.fromkeys((*closing.segments, *studied)))
    columns = {one.key: one for one in closing.catalogue.tables["segments"].columns if one is not SEGMENT}
    for key, text in texts.items():
        name, _dot, column = key.rpartition(".")
        if (
            key not in closing.catalogue.settings
            and name not in segments
            and (chosen := _with_study_choice(closing, key, text))
        ):
            closing = chosen
            continue
        if key in closing.catalogue.settings or (name not in segments and key not in columns):
            closing = closing.with_settings(read_overrides({key: text}, closing.catalogue.settings))
            if key not in columns:
                continue
            text = ""  # the closing's value then holds for every segment
        changes = read_overrides({column: text}, columns)
        for segment in [name] if name else segments if text else closing.segments:
            closing = closing.with_row("segments", {"segment": segment}, changes)
    return closing


def _with_study_choice(closing: Closing, key: str, text: str) -> Closing | None:
    """None if the key names no study of this closing."""
    scope = key.rpartition(".")[0]
    segment, _dot, name = scope.rpartition(".")
    study = next((one for one in studies_in(closing) if one.name == name), None)
    if study is None or study.choices not in closing.catalogue.tables or segment not in ("", *study.segments(closing)):
        return None
    fields = {
        f"{scope}.{field.key}": field
        for field in closing.catalogue.tables[study.choices].columns
        if field is not SEGMENT
    }
    if key not in fields:
        return None
    changes = read_overrides({key: text}, fields)
    for one in [segment] if segment else study.segments(closing):
        closing = closing.with_row(study.choices, {"segment": one}, changes)
    return closing
