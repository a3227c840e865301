"""A portfolio's past: premiums as if, large claims and triangles, on one scale of years."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from app.engine.arrays import Amounts, Indices, Mask
from app.engine.notices import Notice
from app.engine.treaties.experience import AsIfTriangle, Index, Listing, LossExperience, Revaluation, yearly_shares
from app.language import _
from app.model.messages import Message
from app.studies.treaty.calculate.entries import Entries, PlacedRow, unique
from app.studies.treaty.inputs.tables import CLAIMS, LONGEST_DEVELOPMENT, PATTERNS, PORTFOLIOS, TRIANGLES, YEARS
from app.studies.treaty.messages import TreatyNotices

Tell = Callable[[Notice], None]
_STILL_RISING = 1.02  # a last factor above it calls for a tail
_SHRINKING = 0.6  # of the first development: an ultimate below it looks like a triangle of increments


@dataclass(frozen=True, eq=False)
class PastYears:
    entries: Entries
    years: Indices  # before the priced one
    original_premiums: Amounts
    premiums: Amounts  # as if, and ultimate
    by_policies: bool
    used: Mask
    revaluation: Revaluation
    reporting: Amounts  # the thresholds as given; NaN where there is none
    listing: Listing | None
    claims: list[str]  # the names of the listing's
    last_valuation: int  # of the listing

    def named(self, mask: Mask) -> tuple[int, ...]:
        return tuple(self.years[mask].tolist())

    @cached_property
    def listed(self) -> Mask:
        """The years that are used, and that the listing covers."""
        return self.used & self.listing.known.any(axis=1) if self.listing else np.zeros_like(self.used)

    def as_if_threshold(self, thresholds: Amounts | float) -> Amounts:
        """What an unlisted claim may have reached, at the prices of the priced year."""
        assert self.listing
        return np.asarray(thresholds * np.where(self.listing.known, self.listing.factors, 0).max(axis=1))

    @cached_property
    def likely_thresholds(self) -> Amounts:
        """As if. Where none is given, the smallest claim of the listing stands for it."""
        assert self.listing
        peaks = self.listing.incurred.max(axis=1)
        return self.as_if_threshold(np.nan_to_num(self.reporting, nan=min(peaks[peaks > 0], default=0.0)))

    def complete_above(self, amount: float, tell: Tell) -> Mask:
        """The years whose listing holds every claim above this amount, as far as the given thresholds tell."""
        doubted = self.listed & (self.likely_thresholds > amount * (1 + 1e-9))
        if (given := doubted & ~np.isnan(self.reporting)).any():
            tell(TreatyNotices.treaty_years_incomplete(years=self.named(given), amount=amount))
        if (doubted & ~given).any():
            tell(TreatyNotices.treaty_years_doubtful(years=self.named(doubted & ~given), amount=amount))
        return np.asarray(self.listed & ~given)

    def triangle(self, treaty: str | None) -> Amounts | None:
        """As it was given."""
        if not (entries := [one for one in self.entries[TRIANGLES] if one["treaty"] == treaty]):
            return None
        rows = _rows(entries, self.years, self.revaluation.year)
        _place_in_time(entries, self.revaluation.year)
        unique(entries, "year", "development")
        ages = [one["development"] - 1 for one in entries]
        triangle = np.full((len(self.years), max(ages) + 1), np.nan)
        triangle[rows, ages] = [one["incurred"] for one in entries]
        return triangle

    def selected(self, treaty: str | None, column: str = "factor") -> dict[int, float]:
        return {step: one[column] for step, one in self._patterns(treaty).items() if one[column] is not None}

    def experience(
        self, triangle: Amounts, treaty: str | None, tell: Tell, kept: Mask | None = None
    ) -> LossExperience | None:
        projection = AsIfTriangle(triangle, self.selected(treaty))
        if not (used := (self.used if kept is None else kept) & projection.known).any():
            tell(TreatyNotices.treaty_no_year())
            return None
        if treaty is None or any(one["treaty"] == treaty for one in self.entries[TRIANGLES]):
            self._review_given(projection, tell)
        if projection.unmeasured:
            tell(TreatyNotices.treaty_steps_unmeasured(steps=projection.unmeasured))
        if treaty is None and projection.to_ultimate[0] < _SHRINKING:
            tell(TreatyNotices.treaty_triangle_shrinks())
        return LossExperience(projection, self.premiums, used)

    def _review_given(self, projection: AsIfTriangle, tell: Tell) -> None:
        """Unlike a listing, a triangle does not say whether a missing cell is 0."""
        if (absent := self.used & ~projection.known).any():
            tell(TreatyNotices.treaty_years_without_cells(years=self.named(absent)))
        pairs = ~np.isnan(np.diff(projection.triangle))
        if not pairs.any() and not projection.selected:
            tell(TreatyNotices.treaty_triangle_final())
        has_tail = max(projection.selected, default=0) >= projection.triangle.shape[1]
        if pairs.any() and not has_tail and (last := float(projection.factors[-2])) > _STILL_RISING:
            tell(TreatyNotices.treaty_no_tail(factor=last))

    def payments(self, treaty: str | None, tell: Tell) -> Amounts | None:
        """The share that is paid in each year, if she gave it."""
        if not (shares := dict(sorted(self.selected(treaty, "paid").items()))):
            return None
        for (_step, before), (step, share) in zip(shares.items(), list(shares.items())[1:], strict=False):
            if share < before:
                text = _("The share paid is cumulative, so it cannot fall. Add up the yearly shares.")
                raise self._patterns(treaty)[step].wrong("paid", text)
        if shares[max(shares)] < 0.999:
            tell(TreatyNotices.treaty_pattern_completed(share=1 - shares[max(shares)], step=max(shares) + 1))
        return yearly_shares(np.interp(np.arange(max(shares)) + 1, [0, *shares], [0, *shares.values()]))

    def _patterns(self, treaty: str | None) -> dict[int, PlacedRow]:
        return unique([one for one in self.entries[PATTERNS] if one["treaty"] == treaty], "development")


def extended(key: str, index: Index) -> Notice:
    first, last = min(index.values), max(index.values)
    return TreatyNotices.treaty_index_extended(index=f"{key}_index", first=first, last=last, rate=index.growth)


def read_history(entries: Entries, year: int, premium: float, tell: Tell) -> PastYears:
    choices, every = entries[PORTFOLIOS][0], dict(sorted(unique(entries[YEARS], "year").items()))
    past = [one for one in every.values() if one["year"] < year and one["premium"]]
    years = np.array([one["year"] for one in past], dtype=np.int64)
    original = np.array([one["premium"] * one["premium_development"] for one in past])

    def index(key: str, unrevalued: Message | None) -> Index:
        values = {when: one[f"{key}_index"] for when, one in every.items() if one[f"{key}_index"]}
        found = Index(values, choices[f"{key}_inflation"])
        if unrevalued and found.rate is None:
            if len(values) < 2:
                tell(unrevalued())
            elif max(values) < year or min(values) > years[0] or (key == "claims" and is_prospective):
                tell(extended(key, found))
        return found

    has_claims = bool(past and (entries[CLAIMS] or entries[TRIANGLES]))
    is_prospective = choices["revaluation"] == "prospective"
    if by_policies := any(one["policies"] for one in past):
        text = _("Give the policies of every year, with a row for {year}, or of none.").format(year=year)
        if lacking := [one for one in (*past, every.get(year, past[-1])) if not one["policies"] or year not in every]:
            raise lacking[-1].lacks("policies", text)
        units = np.array([one["policies"] * one["premium_development"] for one in past])
        premiums = units * premium / every[year]["policies"]
    else:
        unrevalued = TreatyNotices.treaty_premium_not_revalued if has_claims else None
        premiums = original * index("premium", unrevalued).change(years, year)
    is_raw = has_claims and bool(entries[CLAIMS] or any(not one["treaty"] for one in entries[TRIANGLES]))
    claims = index("claims", TreatyNotices.treaty_claims_not_revalued if is_raw else None)
    revaluation = Revaluation(year, claims, index("stability", None), is_prospective)
    used = np.array([one["used"] for one in past], dtype=bool)
    reporting = np.array([one["reporting_threshold"] for one in past], dtype=float)
    listed = _listing(entries[CLAIMS], years, revaluation, tell) if entries[CLAIMS] else (None, [], year - 1)
    history = PastYears(entries, years, original, premiums, by_policies, used, revaluation, reporting, *listed)
    if has_claims and (missing := tuple(sorted(set(range(years[0], year)) - set(years.tolist())))):
        tell(TreatyNotices.treaty_years_missing(years=missing))
    if ahead := tuple(when for when, one in every.items() if when > year and one["premium"]):
        tell(TreatyNotices.treaty_years_ahead(years=ahead, year=year))
    if listing := history.listing:
        is_final = listing.known.sum(axis=1).max() < 2
        if is_final and (empty := history.listed & (np.arange(len(years)) > listing.rows.max())).any():
            tell(TreatyNotices.treaty_last_years_claim_free(years=history.named(empty)))
        if (free := history.listed & (np.arange(len(years)) < listing.rows.min())).any():
            tell(TreatyNotices.treaty_years_claim_free(years=history.named(free)))
        if (later := used & ~history.listed).any():
            tell(TreatyNotices.treaty_years_unlisted(years=history.named(later), last=history.last_valuation))
    return history


def _rows(entries: Sequence[PlacedRow], years: Indices, priced: int) -> Indices:
    rows = {year: row for row, year in enumerate(years.tolist())}
    for entry in (one for one in entries if one["year"] not in rows):
        if entry["year"] >= priced:
            text = _("The history must end before the priced year, {year}. Correct this row, or set that year.")
            raise entry.wrong("year", text.format(year=priced))
        text = _("{year} has no premium in the pricing history. Add it there.")
        raise entry.lacks("year", text.format(year=entry["year"]))
    return np.array([rows[one["year"]] for one in entries])


def _place_in_time(entries: Sequence[PlacedRow], priced: int) -> None:
    """Gives each row its development. Rows without a date stand at the end of the last year."""
    if any(map(_is_dated, entries)) and (undated := [one for one in entries if not _is_dated(one)]):
        raise undated[0].lacks("development", _("Other rows give their development. Give this one's too."))
    for entry in entries:
        given = entry["development"]
        step = (entry["valuation_year"] or (entry["year"] + given - 1 if given else priced - 1)) - entry["year"] + 1
        if not 1 <= step <= LONGEST_DEVELOPMENT or given not in (None, step):
            text = _("The year, the development and the valuation year disagree. Development 1 is the year itself.")
            raise entry.wrong("valuation_year", text)
        if given and entry["year"] + step - 1 > priced:
            text = _("This development ends after the priced year, {year}. Count it in years, the first being 1.")
            raise entry.wrong("development", text.format(year=priced))
        entry["development"] = step


def _is_dated(entry: PlacedRow) -> bool:
    return bool(entry["valuation_year"] or entry["development"])


def _listing(
    entries: Sequence[PlacedRow], years: Indices, revaluation: Revaluation, tell: Tell
) -> tuple[Listing, list[str], int]:
    rows = _rows(entries, years, revaluation.year)
    for entry in entries:
        if not entry["claim"] and _is_dated(entry):
            text = _("Give the claim's number on every row, so that its developments can be followed.")
            raise entry.lacks("claim", text)
        entry["claim"] = entry["claim"] or f"#{entry.table.place(entry.index).row}"
    _place_in_time(entries, revaluation.year)
    unique(entries, "year", "claim", "development")
    valuations = [one["year"] + one["development"] - 1 for one in entries]
    keys = {key: number for number, key in enumerate(dict.fromkeys((one["year"], one["claim"]) for one in entries))}
    # A listing that follows no claim through time tells nothing of the earlier year-ends.
    first, last = min(valuations) if len(keys) < len(entries) else max(valuations), max(valuations)
    ends = years[:, None] + np.arange(min(last - years[0] + 1, LONGEST_DEVELOPMENT))
    incurred, paid = np.zeros((2, len(keys), ends.shape[1]))
    owners, seen = np.zeros((2, len(keys)), dtype=np.int64)
    for entry, row, valuation in sorted(zip(entries, rows, valuations, strict=True), key=lambda item: item[2]):
        number, age = keys[entry["year"], entry["claim"]], entry["development"] - 1
        incurred[number, age:], owners[number], seen[number] = _incurred(entry), row, valuation
        if entry["paid"] is not None or entry["outstanding"] is not None:
            given = entry["paid"]
            paid[number, age:] = incurred[number, age] - entry["outstanding"] if given is None else given
    if first == last:
        tell(TreatyNotices.treaty_claims_final(year=last))
    elif (stale := (seen < last) & (incurred[:, -1] > paid[:, -1])).any():
        tell(TreatyNotices.treaty_claims_carried(count=int(stale.sum()), year=last))
    known = (first <= ends) & (ends <= last)
    listing = Listing(years, owners, incurred, np.minimum(paid, incurred), known, revaluation)
    return listing, [name for _year, name in keys], last


def _incurred(entry: PlacedRow) -> float:
    incurred, paid, outstanding = entry["incurred"], entry["paid"], entry["outstanding"]
    if incurred is None and paid is None and outstanding is None:
        raise entry.lacks("incurred", _("This row has no amount. Fill it in, or delete the row."))
    if incurred is None and outstanding is None:
        raise entry.lacks("incurred", _("Give the incurred amount, or the outstanding one: 0 if the claim is closed."))
    parts = (paid or 0.0) + (outstanding or 0.0)
    if incurred is None:
        return float(parts)
    if parts > 1.01 * incurred or (None not in (paid, outstanding) and parts < 0.99 * incurred):
        text = _("The incurred amount is not what is paid plus what is outstanding. Correct it.")
        raise entry.wrong("incurred", text)
    return float(incurred)
