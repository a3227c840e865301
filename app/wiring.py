"""For the code that is not yet handed its catalogue."""

from importlib import import_module

from app.model.catalogue import Catalogue


def wired() -> Catalogue:
    catalogue: Catalogue = import_module("app.catalogue").CATALOGUE
    return catalogue
