"""All that the features declare, by name. A closing carries it, so that the core need import no feature."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches
from itertools import accumulate
from typing import Any, TypeVar

from app.engine.notices import Notice
from app.language import _
from app.model.errors import InputError, Place
from app.model.fields import Field
from app.model.messages import Message, StudyNotices
from app.model.tables import SETTINGS_TABLE, Declaration, TriangleKind

Declared = TypeVar("Declared")
_COMMON_EXHIBITS = ("summary", "notices", "figures", "settings")  # `sections` adds them to those of the features


class Catalogue:
    """A name that no feature declares raises `KeyError`."""

    def __init__(self, features: Sequence[Any]) -> None:
        self.features = features  # each is a `Feature`, which is built on this module: see `features_of`
        self.chapters = sorted((one for each in features for one in each.chapters), key=lambda one: not one.leads)
        inputs = [one for feature in features for one in feature.inputs]
        # The report's settings come last: its chapters, then her texts.
        texts = [one for one in inputs if isinstance(one, Field) and one.key.startswith("report.")]
        inputs = [*(one for one in inputs if one not in texts), *(one.setting for one in self.chapters), *texts]
        self.settings = _by_name((one.key, one) for one in inputs if isinstance(one, Field))
        self.tables = _by_name((one.name, one) for one in inputs if isinstance(one, Declaration))
        self.triangles = _by_name((one.name, one) for one in inputs if isinstance(one, TriangleKind))
        self.listings: dict[str, Declaration] = _by_name((one.name, one) for each in features for one in each.listings)
        classes = (one for notices in (StudyNotices, *(each.notices for each in features)) for one in notices.mro())
        declared = (one for notices in classes for one in vars(notices).values())
        self.messages = _by_name((one.code, one) for one in declared if isinstance(one, Message))
        steps = _by_name((feature.step.name, feature.step) for feature in features if feature.step)
        for step in steps.values():
            step.check(self)
        for placed in (self.tables, self.triangles, self.messages):
            if features and (lost := [name for name in placed if placed[name].step not in steps]):
                raise KeyError(f"No feature declares the step of: {', '.join(lost)}")
        known = {"", *self.settings, *self.tables}
        if lost := [name for name, one in self.messages.items() if one.source not in known]:
            raise KeyError(f"No feature declares the source of: {', '.join(lost)}")
        self._exhibits = _by_name((name, each) for each in features for name in each.exhibit_names(each.shows))
        self.check_exhibits(name for each in features for name in each.exhibits_asked())

    def check_exhibits(self, names: Iterable[str]) -> None:
        """So that an exhibit that a closing lacks can be passed over, and a misspelt one cannot."""
        for name in set(names).difference(self._exhibits, _COMMON_EXHIBITS):
            beginnings = accumulate(name.split("."), "{}.{}".format)
            if not any(f"{one}.*" in self._exhibits for one in beginnings):
                raise KeyError(f"No feature shows an exhibit named {name}")

    def provided(self, kind: type[Declared]) -> list[Declared]:
        return [one for feature in self.features for one in feature.provides if isinstance(one, kind)]

    def describe(self, item: Notice) -> str:
        return self.messages[item.code].describe(item.details)

    def is_warning(self, item: Notice) -> bool:
        return self.messages[item.code].is_warning

    def labelled(self, place: Place) -> Place:
        """With the names that the window shows, in place of the keys."""
        kind, _dot, segment = place.table.partition(".")
        if titled := self.triangles.get(kind) or self.listings.get(kind):
            return replace(place, table=f"{segment} · {_(titled.label)}" if segment else _(titled.label))
        if (declaration := {**self.tables, SETTINGS_TABLE.name: SETTINGS_TABLE}.get(place.table)) is None:
            return place
        # In a file, the column is named as her own header names it.
        column = None if place.file else declaration.by_key.get(place.column)
        return replace(place, table=_(declaration.label), column=_(column.label) if column else place.column)

    def for_window(self, error: InputError) -> str:
        """Without any key, or advice on the command line."""
        place = str(self.labelled(error.place))
        return error.located(place if error.place.file else place[:1].upper() + place[1:])


def _by_name(pairs: Iterable[tuple[str, Declared]]) -> dict[str, Declared]:
    found: dict[str, Declared] = {}
    for name, declared in pairs:
        if found.setdefault(name, declared) is not declared:
            raise ValueError(f"{name} is declared twice")
    return found


def find_setting(name: str, fields: Mapping[str, Field]) -> Field:
    """The setting with this key or label."""
    found = fields.get(name) or next((field for field in fields.values() if field.is_named(name)), None)
    if found is None:
        nearest = get_close_matches(name, fields, n=3) or [key for key in fields if "." not in key] or fields
        raise InputError(
            _("There is no setting “{name}”. Use one of: {keys}.").format(name=name, keys=", ".join(nearest))
        )
    return found
