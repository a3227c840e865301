"""The step of the data."""

from app.language import N_
from app.model.pages import Step

STEP = Step(
    "data", N_("Data"), N_("Did my files arrive whole? Drop a file anywhere on the window, paste, or type."), rank=2
)
