"""The names of perils, exposures, treaties, shocks and regions."""

from app.language import N_

NATURAL_PERILS = {
    "windstorm": N_("Windstorm"),
    "earthquake": N_("Earthquake"),
    "flood": N_("Flood"),
    "hail": N_("Hail"),
    "subsidence": N_("Subsidence"),
}
PERILS = {
    **NATURAL_PERILS,
    "motor": N_("Motor liability"),
    "marine": N_("Marine"),
    "aviation": N_("Aviation"),
    "fire": N_("Fire"),
    "liability": N_("Liability"),
    "credit": N_("Credit and suretyship"),
    "other": N_("Other catastrophes"),
    "mass_accident": N_("Mass accident"),
    "accident_concentration": N_("Accident concentration"),
    "pandemic": N_("Pandemic"),
}
PERIL_SYNONYMS = {
    "storm": "windstorm",
    "tremblement de terre": "earthquake",
    **dict.fromkeys(("sécheresse", "affaissement", "RGA"), "subsidence"),
}

_PROPERTY, _MARINE, _LIABILITY = (6, 7, 18, 19), (6, 18), (8, 20)
MOTOR_DAMAGE = (5, 17)
ZONED_LINES = (*MOTOR_DAMAGE, *_PROPERTY)

# Each kind of exposure, with the lines that can have it.
EXPOSURES: dict[str, tuple[str, tuple[int, ...]]] = {
    "vehicles": (N_("Insured vehicles"), (4, 16)),
    "fire": (N_("Fire concentration"), (7, 19)),
    "vessel": (N_("Vessel"), _MARINE),
    "tanker": (N_("Tanker"), _MARINE),
    "platform": (N_("Offshore platform"), _MARINE),
    "aircraft": (N_("Aircraft"), _MARINE),
    "malpractice": (N_("Professional malpractice"), _LIABILITY),
    "employers": (N_("Employers' liability"), _LIABILITY),
    "directors": (N_("Directors and officers"), _LIABILITY),
    "other_liability": (N_("Other liability"), _LIABILITY),
    "liability_reinsurance": (N_("Non-proportional liability reinsurance"), (26,)),
    "credit": (N_("Credit exposure"), (9, 21)),
    "transport": (N_("Transport, other than marine and aviation"), _MARINE),
    "transport_reinsurance": (N_("Non-proportional transport reinsurance"), (27,)),
    "miscellaneous": (N_("Miscellaneous financial loss"), (12, 24)),
    "casualty_reinsurance": (N_("Non-proportional casualty reinsurance"), (26,)),
    "credit_reinsurance": (N_("Non-proportional credit reinsurance"), (28,)),
    "property_reinsurance": (N_("Non-proportional property reinsurance"), (28,)),
    "windstorm_elsewhere": (N_("Windstorm outside Europe"), _PROPERTY),
    "earthquake_elsewhere": (N_("Earthquake outside Europe"), _PROPERTY),
    "flood_elsewhere": (N_("Flood outside Europe"), ZONED_LINES),
    "hail_elsewhere": (N_("Hail outside Europe"), ZONED_LINES),
    "none": (N_("No exposure"), tuple(range(1, 37))),
}

TREATIES = {
    "quota_share": N_("Quota share"),
    "surplus": N_("Surplus treaty"),
    "per_risk": N_("Excess of loss per risk"),
    "per_event": N_("Excess of loss per event"),
    "stop_loss": N_("Stop loss"),
}

SHOCKS = {
    "mortality": N_("Mortality"),
    "longevity": N_("Longevity"),
    "disability": N_("Disability"),
    "medical_up": N_("Higher medical payments"),
    "medical_down": N_("Lower medical payments"),
    "expense": N_("Expense"),
    "revision": N_("Revision"),
    "lapse_up": N_("More lapses"),
    "lapse_down": N_("Fewer lapses"),
    "lapse_mass": N_("Mass lapse"),
    "catastrophe": N_("Catastrophe"),
}

COUNTERPARTIES = {
    "reinsurer": N_("Reinsurer"),
    "bank": N_("Bank"),
    "deposit": N_("Deposit"),
    "guarantee": N_("Guarantee given"),
    "receivable": N_("Receivable"),
    "overdue": N_("Overdue"),
    "mortgage": N_("Mortgage loan"),
    "defaulted_loan": N_("Defaulted or forborne loan"),
    "derivative": N_("Derivative"),
    "margined_derivative": N_("Derivative with margin calls"),
    "cleared_derivative": N_("Centrally cleared derivative"),
}

# The nodes of a catastrophe charge. Other countries are shown by their code.
CHARGES = {
    **{kind: label for kind, (label, _lines) in EXPOSURES.items()},
    **PERILS,
    "FR": N_("France"),
    "GP": N_("Guadeloupe"),
    "MQ": N_("Martinique"),
    "MF": N_("Saint Martin"),
    "RE": N_("Réunion"),
    "catastrophe": N_("Catastrophe"),
    "natural": N_("Natural catastrophes"),
    "man_made": N_("Man-made catastrophes"),
    "elsewhere": N_("Other regions"),
    "defaults": N_("Default of the largest exposures"),
    "recession": N_("Recession"),
}
