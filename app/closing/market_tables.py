"""The input tables and settings of assets, curves and own funds."""

from app.closing.declaration import Declaration
from app.closing.fields import Field

DECLARATIONS: tuple[Declaration, ...] = ()
SETTINGS: tuple[Field, ...] = ()
