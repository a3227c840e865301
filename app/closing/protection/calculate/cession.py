"""The one place where annuitants, claimants, policies and their shocks learn what is ceded."""

from app.engine.provisions.segment import Segment


def ceded_share(segment: Segment) -> float:
    """Of benefits and premiums. Expenses are not ceded."""
    return segment.ceded_share if segment.claimants_share is None else segment.claimants_share
