"""What her business needs, from the declarations of the tables, and how much of it has arrived."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from app.closing.undertaking.businesses import businesses
from app.closing.undertaking.lines import LINES
from app.closing.undertaking.messages import UndertakingNotices
from app.engine.notices import Notice
from app.model.acceptance import ACCEPTED_WARNINGS, acceptance_of
from app.model.closing import Closing
from app.model.needs import GROUPS, Need
from app.model.results import FeatureResults, Sources
from app.model.tables import Declaration, TriangleKind

Standing = Literal["given", "missing", "awaited", "optional", "waived"]  # an awaited input is still last year's
UNLISTED = Need("other", "", is_optional=True)


@dataclass(frozen=True)
class ChecklistItem:
    declared: Declaration | TriangleKind
    need: Need
    standing: Standing
    segment: str = ""  # of a triangle
    rows: int = 0

    @property
    def notice(self) -> Notice:
        """That it is missing. She accepts it to say that the input does not apply."""
        return _missing(self.declared, self.need, self.segment)


def checklist(closing: Closing, awaited: Sequence[str] = ()) -> list[ChecklistItem]:
    """By group. A table that declares no need joins once it has rows."""
    catalogue, written = closing.catalogue, businesses(closing)
    items = [*_triangles(closing)]
    for table in catalogue.tables.values():
        need, rows = table.need or UNLISTED, len(closing[table].rows)
        is_wanted = table.need and (not need.businesses or written.intersection(need.businesses))
        if rows and table is not ACCEPTED_WARNINGS:
            items.append(ChecklistItem(table, need, "given", rows=rows))
        elif is_wanted and {*closing.tables, *closing.settings}.isdisjoint(need.instead):
            items.append(_absent(closing, table, need))
    items = [replace(one, standing="awaited") if _is_among(one, awaited) else one for one in items]
    return sorted(items, key=lambda one: list(GROUPS).index(one.need.group))


def missing_inputs(closing: Closing) -> list[ChecklistItem]:
    return [one for one in checklist(closing) if one.standing == "missing"]


def waived_inputs(sources: Sources) -> FeatureResults:
    """They join the accepted warnings, so that the exports say what she went without, and why."""
    items = checklist(sources.closing) if ACCEPTED_WARNINGS.name in sources.closing.tables else ()
    return FeatureResults(notices=[one.notice for one in items if one.standing == "waived"])


def _is_among(item: ChecklistItem, names: Sequence[str]) -> bool:
    """A table may be named whole, or by segment."""
    parts = (name.partition(".") for name in names)
    return any(table == item.declared.name and item.segment in ("", segment) for table, _dot, segment in parts)


def _triangles(closing: Closing) -> Iterator[ChecklistItem]:
    """Each non-life segment needs one, unless its claims are valued otherwise."""
    kinds, segments = closing.catalogue.triangles, closing.table("segments").filled()
    for name, segment in sorted(closing.triangles, key=lambda key: (key[1].casefold(), not kinds[key[0]].need)):
        need = kinds[name].need or Need("claims", "")
        yield ChecklistItem(kinds[name], need, "given", segment, len(closing.triangles[name, segment].origins))
    for kind in kinds.values():
        if kind.need is None:
            continue
        if not segments and not closing.triangles and businesses(closing).intersection(kind.need.businesses):
            yield _absent(closing, kind, kind.need)
        valued = {segment for _kind, segment in closing.triangles}
        valued |= {segment for table in kind.need.instead for segment in closing.table(table).segments()}
        for row in (row for row in segments if row["lob"] and row["segment"]):
            if LINES[row["lob"]].module in ("health", "non_life") and row["segment"] not in valued:
                yield _absent(closing, kind, kind.need, row["segment"])


def _absent(closing: Closing, declared: Declaration | TriangleKind, need: Need, segment: str = "") -> ChecklistItem:
    if need.is_optional:
        return ChecklistItem(declared, need, "optional", segment)
    is_waived = acceptance_of(closing, _missing(declared, need, segment))
    return ChecklistItem(declared, need, "waived" if is_waived else "missing", segment)


def _missing(declared: Declaration | TriangleKind, need: Need, segment: str) -> Notice:
    found = UndertakingNotices.input_missing(name=declared.label, holder=need.holder)
    found = found.about(segment=segment).at(f"{declared.name}.{segment}") if segment else found.at(declared.name)
    return found if need.can_be_waived else found.blocking()
