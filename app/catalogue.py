"""The features of Margelle. Adding or removing one is a line here."""

from importlib import import_module

from app.model.catalogue import Catalogue
from app.model.feature import Feature

# They are calculated, listed and reported in this order.
_FOLDERS = (
    "closing.undertaking",
    "closing.quality",
    "closing.gathering",
    "closing.reserving",
    "closing.large_claims",
    "studies.validation",
    "studies.construction",
    "closing.provisions",
    "closing.curve",
    "closing.books",
    "closing.solvency",
    "closing.reconciliation",
    "closing.margin",
    "closing.analyses",
    "closing.recoverables",
    "closing.periods",
    "closing.rules",
    "closing.extrapolation",
    "closing.investments",
    "closing.funds",
    "closing.accounts",
    "closing.counterparties",
    "closing.underwriting",
    "closing.reinsurance",
    "closing.protection",
    "filing.templates",
    "studies.treaty",
    "studies.allocation",
    "studies.scenarios",
    "studies.mortality",
    "studies.orsa",
    "filing.reports",
    "filing.documents",
)
FEATURES: tuple[Feature, ...] = tuple(import_module(f"app.{folder}").FEATURE for folder in _FOLDERS)
CATALOGUE = Catalogue(FEATURES)
