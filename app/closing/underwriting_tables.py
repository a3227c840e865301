"""The input tables and settings of underwriting risks and reinsurance."""

from app.closing.declaration import Declaration
from app.closing.fields import Field

DECLARATIONS: tuple[Declaration, ...] = ()
SETTINGS: tuple[Field, ...] = ()
