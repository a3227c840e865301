"""The choices of the validation study."""

from dataclasses import replace

from app.closing.reserving.inputs.choices import Simulations
from app.engine.reserving.choices import MOST_SIMULATIONS
from app.language import N_
from app.model.fields import Integer, Rate

LEVEL = Rate(
    "validation.level",
    N_("Level of the tests"),
    N_("A p-value below it rejects an assumption. One below twice this level raises a doubt."),
    default=0.05,
    minimum=0.001,
    maximum=0.25,
    in_lock=False,
)
HIDDEN_YEARS = Integer(
    "validation.hidden_years",
    N_("Years to back-test"),
    N_("The back-test hides the latest year, then the latest two, and so on up to this number."),
    default=3,
    minimum=1,
    maximum=20,
    in_lock=False,
)
TRIALS = Simulations(
    "validation.simulations",
    N_("Simulations of each trial"),
    N_("For the tests of sensitivity and convergence. Blank or 0 leaves them out."),
    minimum=0,
    maximum=MOST_SIMULATIONS,
    in_lock=False,
)
SEEDS = Integer(
    "validation.seeds",
    N_("Seeds to compare"),
    N_("How many times the simulation is repeated, from the segment's seed on."),
    default=10,
    minimum=3,
    maximum=100,
    in_lock=False,
)
VALIDATION_SETTINGS = (LEVEL, HIDDEN_YEARS, TRIALS, SEEDS)
# As `margelle validate` names them.
UNPREFIXED = tuple(replace(one, key=one.key.partition(".")[2]) for one in VALIDATION_SETTINGS)
