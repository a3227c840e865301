"""What declares an input table."""

from dataclasses import dataclass

from app.language import N_
from app.model.fields import Field

LONGEST_RUN_OFF = 150  # years, as far as EIOPA's curves go


@dataclass(frozen=True, eq=False)
class Declaration:
    name: str
    label: str
    help: str
    columns: tuple[Field, ...]
    identity: tuple[str, ...]  # the columns that no two rows may share
    aliases: tuple[str, ...] = ()  # sheet and file names, besides the name and the label in each language

    def column(self, key: str) -> Field:
        return next(column for column in self.columns if column.key == key)


SEGMENT = Field("segment", N_("Segment"), N_("The segment's name, the same in every table."), required=True)
