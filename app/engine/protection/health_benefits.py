"""What one insured person would cost in a health catastrophe, where nothing better is known."""

from dataclasses import replace

import numpy as np

from app.engine.curves.curve import Curve
from app.engine.protection.continuance import LAST_END_AGE, Continuance
from app.engine.protection.spells import spells
from app.engine.provisions.half_months import Valuer

# Of a year's claims per person. They are a judgement for French complementary health, and come from no law or survey.
CARE_MULTIPLES = {"medical_treatment": 2.0, "hospital": 1.25, "consultation": 0.03}


def permanent_annuity(tables: Continuance, age: float, end_age: float, curve: Curve) -> float:
    """The value of 1 a year to an invalid who never recovers (EIOPA's Guideline 3 on health catastrophe risk)."""
    dying = replace(tables.invalidity, exits=tables.invalidity.deaths)
    own = spells(dying, 1, np.array([age]), np.zeros(1), np.array([end_age]))
    return float(own.values(own.paid, Valuer(curve, LAST_END_AGE).factors)[0])
