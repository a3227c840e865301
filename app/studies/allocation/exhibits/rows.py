"""Rows that follow the shape of the tree."""

from typing import Any

from app.language import _
from app.model.exhibits import Column, Row, row
from app.studies.allocation.calculate.outline import Branch


def name_column() -> Column:
    return Column("name", _("Group or risk"), "text")


def tree_row(branch: Branch, *cells: Any, **style: Any) -> Row:
    return row(branch.name, *cells, strong=branch.is_group, indent=len(branch.ancestors), **style)
