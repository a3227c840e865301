"""Reserving the triangles of a closing, each by itself: one that fails does not hold up the others."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from app.closing.document import Closing, TriangleTable
from app.closing.errors import InputError, Place
from app.closing.messages import describe
from app.closing.reserving_choices import read_exclusions
from app.closing.triangles import build_triangle, date_notices
from app.engine.notices import Refusal
from app.engine.reserving.chain_ladder import chain_ladder
from app.engine.reserving.choices import Choices
from app.engine.reserving.result import Reserving


def reserve_segments(closing: Closing, checkpoint: Callable[[], None]) -> dict[str, Reserving | InputError]:
    outcomes: dict[str, Reserving | InputError] = {}
    for row in closing.table("segments").filled():
        checkpoint()
        name = row["segment"]
        if table := closing.triangles.get(("paid", name)):
            try:
                reserving = reserve_triangle(table, row, Place(table.file, f"paid.{name}"))
            except InputError as error:
                outcomes[name] = error
                continue
            day = closing.setting("valuation_date")
            notices = (*reserving.notices, *(date_notices(reserving.triangle, day) if day else ()))
            outcomes[name] = replace(reserving, notices=tuple(item.about(segment=name) for item in notices))
    return outcomes


def reserve_triangle(table: TriangleTable, row: Mapping[str, Any], place: Place) -> Reserving:
    triangle, notices = build_triangle(table, place, row["amounts"] == "incremental", row["development"])
    choices = Choices(
        model=row["model"],
        average=row["average"],
        last_sigma=row["last_sigma"],
        tail=row["tail"],
        tail_years=row["tail_years"],
        exclude=read_exclusions(row["exclude"] or ""),
    )
    try:
        reserving = chain_ladder(triangle, choices)
    except Refusal as refusal:
        raise InputError(describe(refusal.reason), place) from None
    return replace(reserving, notices=(*notices, *reserving.notices))
