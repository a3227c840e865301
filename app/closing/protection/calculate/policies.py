"""The list of policies, checked, given its mortality and sorted into segments."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from app.closing.protection.calculate import regulatory
from app.closing.protection.calculate.annuitants import OwnMortality, default_table
from app.closing.protection.calculate.listing import Listing, in_months
from app.closing.protection.calculate.mortality import MortalityTables
from app.closing.protection.inputs.annuities import MORTALITY_TABLE
from app.closing.protection.inputs.policies import POLICIES, POLICIES_AGE_SHIFTS, POLICIES_SCALE, POLICIES_TABLE
from app.closing.protection.inputs.tables import BUILT_IN, EXPERIENCE
from app.closing.protection.messages import ProtectionNotices
from app.engine.arrays import Amounts, Indices
from app.engine.curves.curve import Curve
from app.engine.notices import Notice
from app.engine.protection.policies import Policies
from app.engine.provisions.annuities import AGES
from app.engine.provisions.half_months import Valuer
from app.engine.provisions.segment import Segment
from app.language import _
from app.model.closing import UNIT, Closing
from app.model.errors import Incomplete, InputError

POLICY_LINES = (29, 30, 31, 32, 35, 36)
_USUAL_SUMS = (200, 3e6)  # in euros: an average outside them is taken for a mistake of unit
_PREMIUM_GAP = 1.5  # between the policies' premiums and the segment's budget


def read_policies(
    closing: Closing, segments: Sequence[Segment], notices: list[Notice]
) -> tuple[dict[int, Policies], dict[int, Indices]]:
    """By the number of their segment, with their rows."""
    if not closing[POLICIES].rows:
        return {}, {}
    listing, today = Listing(closing[POLICIES]), float(in_months([closing.valuation_date])[0])
    rows, refuse = listing.by_segment(segments, POLICY_LINES, "29-32, 35, 36"), listing.refuse
    born, typed = listing.months("birth_date"), listing.numbers("age")
    refuse(np.isnan(born) & np.isnan(typed), "age", _("Give the age, or the date of birth."), Incomplete)
    refuse(born > today, "birth_date", _("This date is after the valuation date. Correct it."))
    ages: Amounts = np.where(np.isnan(born), typed, (today - born) / 12).round(9)
    refuse(np.abs(ages - typed) > 1.5, "age", _("The age does not agree with the date of birth. Keep one of the two."))
    cover, paying = listing.numbers("cover_end_age", AGES), listing.numbers("premium_end_age", AGES)
    refuse(
        ages > cover,
        "cover_end_age",
        _("This policy is past the age at which its cover ends. Correct that age, or delete the row."),
    )
    generations = ((today - 12 * ages - 1e-6) // 12).astype(np.int64)
    tables, rates = _mortality(closing, listing, ages, generations, notices)
    count = listing.numbers("count")
    columns: dict[str, Any] = {
        "ages": ages,
        "tables": tables,
        "sums_assured": count * listing.numbers("sum_assured"),
        "premiums": count * listing.numbers("premium"),
        "surrender_values": count * listing.numbers("surrender_value"),
        "expenses": count * listing.numbers("expense"),
        "cover_end_ages": cover,
        "premium_end_ages": paying,
        "lapse_rates": listing.numbers("lapse_rate"),
        "indexations": listing.numbers("indexation"),
    }
    ratios = listing.numbers("expense_ratio", np.nan)
    is_silent = np.isnan(ratios) & np.isnan(listing.numbers("expense", np.nan))
    found = {}
    for number, own in rows.items():
        segment, silent = segments[number], is_silent[own]
        # Article 31 counts every expense, so a row that states none bears those of its segment.
        found[number] = Policies(
            death_rates=rates,
            expense_ratios=np.where(silent, segment.premiums.expense_ratio, np.nan_to_num(ratios[own])),
            claims_expense_ratios=np.where(silent, segment.claims_expense_ratio, 0.0),
            **{key: one[own] for key, one in columns.items()},
        )
        told = (
            *_review_expenses(segment, found[number], int(silent.sum()), int(own[0]) + 1),
            *_review(closing, segment, found[number], float(count[own].sum()), int(own[0]) + 1),
        )
        notices += [item.about(segment=segment.name) for item in told]
    return found, rows


def _mortality(
    closing: Closing, listing: Listing, ages: Amounts, generations: Indices, notices: list[Notice]
) -> tuple[Indices, Amounts]:
    """The distinct columns of death rates, and which of them each row takes."""
    if (chosen := closing[POLICIES_TABLE]) == EXPERIENCE:
        (study,) = closing.catalogue.provided(OwnMortality)
        tables = study.for_policies(closing)
        notices.append(ProtectionNotices.policies_on_experience())
    else:
        tables = MortalityTables(closing[MORTALITY_TABLE])
        tables.default = default_table(closing, chosen)
    tables.scale, tables.shifts_ages = closing[POLICIES_SCALE], closing[POLICIES_AGE_SHIFTS]
    (names, named), (sexes, sexed) = listing.coded("table"), listing.coded("sex")
    _kinds, firsts, kinds = np.unique(
        (named * len(sexes) + sexed) * 4096 + generations, return_index=True, return_inverse=True
    )
    columns, as_men = [], np.zeros(len(firsts), dtype=bool)
    for kind, index in enumerate(firsts.tolist()):
        name, sex, year = names[named[index]] or "", sexes[sexed[index]], int(generations[index])
        column = tables.scaled(name, sex, year)
        if column is None and sex is None:
            column, as_men[kind] = tables.scaled(name, "male", year), True
        if column is None:
            text = _("No mortality table fits this row, born in {year}. Name one of yours, or one of these: {names}.")
            listed = ", ".join(map(regulatory.written, BUILT_IN))
            raise InputError(text.format(year=year, names=listed), listing.table.place(index, "table"))
        columns.append(column)
    first_ages, rates = np.array([one[0] for one in columns]), np.array([one[1] for one in columns])
    outside = (ages < first_ages[kinds]) | (np.floor(ages) > (rates < 1).sum(axis=1)[kinds])
    column_key = "age" if "age" in listing.table.rows[int(outside.argmax())] else "birth_date"
    listing.refuse(outside, column_key, _("This age is outside the mortality table. Correct the age or the table."))
    notices += tables.notices
    if as_men.any():
        first = int(as_men[kinds].argmax()) + 1
        notices.append(ProtectionNotices.sex_assumed(count=int(as_men[kinds].sum())).at(POLICIES.name, first, "sex"))
    distinct, codes = np.unique(rates, axis=0, return_inverse=True)
    return codes.ravel()[kinds], distinct


def _review_expenses(segment: Segment, policies: Policies, silent: int, row: int) -> Iterator[Notice]:
    """`silent` rows state no expense of their own."""
    on_premiums, on_claims = segment.premiums.expense_ratio, segment.claims_expense_ratio
    if not policies.expenses.any() and not (policies.expense_ratios * policies.premiums).any():
        yield ProtectionNotices.policies_without_expenses().at(POLICIES.name, row, "expense")
    if silent and (on_premiums or on_claims):
        told = ProtectionNotices.policies_loaded(count=silent, premiums=on_premiums, claims=on_claims)
        yield told.at(POLICIES.name, row, "expense_ratio")
    if on_claims and silent < len(policies.ages):
        yield ProtectionNotices.policies_not_loaded()


def review_profits(closing: Closing, policies: Policies, rows: Indices, curve: Curve) -> Iterator[Notice]:
    """A gain on premiums that are paid for decades stands only if she has said how many policies lapse."""
    if policies.lapse_rates.any() or (value := Valuer(curve, policies.years, 0).value(policies.flows.outgo)) >= 0:
        return
    if not any("lapse_rate" in closing[POLICIES].rows[index] for index in rows.tolist()):
        told = ProtectionNotices.policies_are_an_asset(amount=-value).about(worth=-value)
        yield told.at(POLICIES.name, int(rows[0]) + 1, "lapse_rate")


def _review(closing: Closing, segment: Segment, policies: Policies, count: float, row: int) -> Iterator[Notice]:
    euros = float(policies.sums_assured.sum()) * closing[UNIT] / (count or 1)
    if count and not _USUAL_SUMS[0] <= euros <= _USUAL_SUMS[1]:
        yield ProtectionNotices.sums_unusual(euros=euros).at(POLICIES.name, row, "sum_assured")
    if not policies.surrender_values.any() and (policies.cover_end_ages >= AGES).any():
        yield ProtectionNotices.no_surrender_values().at(POLICIES.name, row, "surrender_value")
    listed, budget = float(policies.flows.premiums[0]), segment.premiums.next
    if budget and max(listed, budget) > _PREMIUM_GAP * min(listed, budget):
        yield ProtectionNotices.premiums_far_from_budget(listed=listed, budget=budget).at(POLICIES.name, row, "premium")
