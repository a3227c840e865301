"""An input that looks like a slip, and the closing as it would be without that slip."""

from collections.abc import Callable
from dataclasses import dataclass

from app.engine.notices import Notice
from app.model.closing import Closing

Mend = Callable[[Closing], Closing]


@dataclass(frozen=True, eq=False)
class Doubt:
    """The run computes the mended closing to say what the notice is worth. Her own closing is never changed."""

    notice: Notice
    mend: Mend | None = None

    @property
    def source(self) -> str:
        """The setting, table or triangle that it is about."""
        return self.notice.where[0]

    @property
    def column(self) -> str:
        return self.notice.where[2]
