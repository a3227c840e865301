"""The shape of the tree as its two tables give it, even while it is wrong, and what is wrong with it."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from functools import cached_property
from typing import Any

from app.language import _
from app.model.closing import Closing
from app.model.display import show_exactly
from app.model.errors import Incomplete, InputError, Place
from app.model.parsing import fold
from app.model.tables import Row, Table
from app.studies.allocation import inputs as tables
from app.studies.allocation.inputs import COPULAS, DISTRIBUTIONS, GROUPS, READS, RISKS

NAME = {GROUPS: "group", RISKS: "risk"}
PARENT = {GROUPS: "parent", RISKS: "group"}
MENTIONS = {  # the columns that name a group or a risk
    **{table: (key,) for table, key in PARENT.items()},
    tables.LOSSES: ("risk",),
    tables.CORRELATIONS: ("first", "second"),
    tables.OBSERVATIONS: ("member",),
    tables.EXPERTS: ("group",),
}
NAMED = ("segment", "treaty")  # the columns that name something outside the tree
DEEPEST = 20


@dataclass(eq=False)
class Branch:
    """One row: a group or a risk."""

    table: Table
    index: int
    members: list["Branch"] = field(default_factory=list)
    holder: "Branch | None" = None

    @property
    def row(self) -> Row:
        return self.table.rows[self.index]

    @cached_property
    def filled(self) -> dict[str, Any]:
        return Table(self.table.declaration, (self.row,)).filled()[0]

    @property
    def name(self) -> str:
        return str(self.row.get(NAME[self.table.declaration], ""))

    @property
    def parent(self) -> str:
        return str(self.row.get(PARENT[self.table.declaration], ""))

    @property
    def is_group(self) -> bool:
        return self.table.declaration is GROUPS

    @property
    def ancestors(self) -> list["Branch"]:
        found = [self]
        while holder := found[-1].holder:
            found.append(holder)
        return found[1:]

    @property
    def kind(self) -> str:
        """Its copula or its distribution, in a few words."""
        cells = self.filled
        if self.is_group:
            name = _(COPULAS[cells["copula"]]) if cells["copula"] else ""
            return f"{name} ({show_exactly(cells['freedom'])})" if cells["copula"] == "student" else name
        name = _(DISTRIBUTIONS[cells["distribution"]]) if cells["distribution"] else ""
        source = next((cells[key] for key in NAMED if key in READS.get(cells["distribution"], ())), None)
        scale = f"× {show_exactly(cells['scale'])}" if cells["scale"] != 1 else None
        return " · ".join(filter(None, (name, source, scale)))

    def figure(self, method: str) -> str:
        """The name of its share by this method, if that is a figure."""
        if not self.is_group:
            return f"allocation.{method}.{self.name}"
        if self.holder:
            return f"allocation.group.{self.name}" if method == "euler" else ""
        return "allocation.capital"

    def place(self, column: str = "") -> Place:
        return self.table.place(self.index, column)

    def walk(self) -> Iterator["Branch"]:
        yield self
        for member in self.members:
            yield from member.walk()


def matched(closing: Closing) -> Closing:
    """With each mention of a group or a risk spelt as its own row spells it, whatever the case, accents and spaces."""
    names = {str(row[key]) for table, key in NAME.items() for row in closing[table].rows if key in row}
    for name, keys in MENTIONS.items():
        table = closing[name]
        for key in keys:
            others = {str(row[key]) for row in table.rows if key in row} - names
            if spelt := {one: own for one in others if (own := spelling(one, names)) != one}:
                rows = ({**row, key: spelt[str(row[key])]} if row.get(key) in spelt else row for row in table.rows)
                closing = closing.with_table(table := replace(table, rows=tuple(rows)))
    return closing


def spelling(name: str, known: Collection[str]) -> str:
    """The only known name that this one spells; else itself."""
    alike = [one for one in known if fold(one) == fold(name) != ""]
    return alike[0] if len(alike) == 1 else name


def outline(closing: Closing) -> list[Branch]:
    """Every row. One that cannot be placed has no holder, like the top of the tree."""
    closing = matched(closing)
    groups, risks = ([Branch(closing[table], index) for index in range(len(closing[table].rows))] for table in NAME)
    named = {one.name: one for one in reversed(groups) if one.name}
    tops = [one for one in groups if not one.parent]
    for one in (*groups, *risks):
        by_default = tops[0] if len(tops) == 1 and not one.is_group else None
        holder = named.get(one.parent) if one.parent else by_default
        if holder and one not in (holder, *holder.ancestors) and len(holder.ancestors) < DEEPEST:
            holder.members.append(one)
            one.holder = holder
    return [*groups, *risks]


def checked_root(closing: Closing) -> Branch:
    branches = outline(closing)
    groups = {one.name: one for one in branches if one.is_group}
    if len(groups) == len(branches):
        raise Incomplete(_("The tree has no risk yet. Add one for each loss that needs capital."), RISKS.place())
    if not groups:
        raise Incomplete(_("The tree has no group yet. Add one, whose copula joins the risks."), GROUPS.place())
    tops = [one for one in groups.values() if not one.parent]
    if len(tops) > 1:
        text = _(
            "“{first}” and “{second}” are both at the top of the tree. Put one within the other, or both in a third."
        )
        raise Incomplete(text.format(first=tops[0].name, second=tops[1].name), tops[1].place("parent"))
    for one in branches:
        if not one.is_group and one.name in groups:
            text = _("“{name}” names both a risk and a group. Rename one of the two.")
            raise InputError(text.format(name=one.name), one.place("risk"))
        if one.parent and not one.holder:
            place = one.place(PARENT[one.table.declaration])
            if one.parent not in groups:
                raise unknown(_("There is no group “{name}”. Add it, or correct its name."), one.parent, groups, place)
            text = _("“{name}” lies within itself, or more than {levels} levels down. Put it in another group.")
            raise InputError(text.format(name=one.name, levels=DEEPEST), place)
    for one in groups.values():
        if not one.members:
            text = _("Group “{name}” is empty. Put a risk in it, or delete it.")
            raise Incomplete(text.format(name=one.name), one.place("group"))
    return tops[0]


def unknown(text: str, name: str, known: Collection[str], place: Place) -> InputError:
    folded = {fold(one): one for one in known}
    nearest = get_close_matches(fold(name), folded, n=1)
    hint = " " + _("Did you mean “{name}”?").format(name=folded[nearest[0]]) if nearest else ""
    return InputError(text.format(name=name) + hint, place)
