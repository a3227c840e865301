"""The wording of the notices on contract boundaries, expenses and what is left unvalued."""

from app.closing.provisions.inputs import PREMIUMS
from app.language import _
from app.model.messages import Notices, information, warning


class ProvisionsNotices(Notices):
    step = "best_estimate"
    formats = {"column": lambda key: _(PREMIUMS.column(key).label)}

    part_year_offered = information(
        "A yearly triangle can be brought to the valuation date: choose how, under “During the year”."
    )
    part_year_rolled = information(
        "Its yearly triangle is brought forward by {months} months. The claims of {origin} so far are taken at the "
        "expected loss ratio, {amount:amount}."
    )
    part_year_as_expected = warning(
        "What was paid since the last diagonal is not given, and is taken to be what was expected, for: {origins}."
    )
    part_year_fell = warning(
        "The part-year diagonal is far below the last one for: {origins}. Give all that each origin has paid since it "
        "began, and not this year's payments alone."
    )
    part_year_no_claims = warning(
        "It has no loss ratio or no earned premiums, so nothing is provided for the claims of {origin}."
    )
    part_year_unused = warning(
        "Its part-year diagonal is not used. That needs a yearly triangle that ends less than a year before this date."
    )
    notice_not_given = warning(
        "No notice before renewal is given for: {names}. It counts as 0, and the usual two months would add "
        "{amount:amount} to the volume of premium risk. Give the notice in months, even if it is 0.",
        step="undertaking",
    )
    renewal_assumed = warning(
        "No renewal date is given for: {names}. They are taken to renew on 1 January, so {months} months of "
        "premiums are recognised at this date. Give the renewal date.",
        step="undertaking",
    )
    boundary_replaced = information(
        "“{key:column}” is entered as {entered:amount}. The renewal date and the notice would give {amount:amount}.",
        step="data",
    )
    boundary_cancelled = warning(
        "“{key:column}” is entered as 0, but the renewal date and the notice give {amount:amount}. "
        "Empty the cell to count that amount.",
        step="data",
    )
    acquisition_not_given = information(
        "No acquisition ratio is given for: {names}. Their unearned premiums bear the whole expense ratio, though "
        "their acquisition costs are probably paid.",
        step="data",
    )
    investment_expenses_not_given = information(
        "No rate of investment management expenses is given, so the best estimate holds none beyond your expense "
        "ratios. Article 31 requires them."
    )
    premiums_capped = information(
        "The premium volume leaves out last year's premiums for: {names}. This needs the board's decision, controls "
        "that enforce it, and that the supervisor is told (Articles 116(4) and 147(4)).",
        step="capital",
    )
    cap_not_applied = warning(
        "The board's cap is not applied, because it must cover every segment that earns premium in the same line.",
        step="data",
    )
    life_not_valued = warning(
        "This life segment has premiums or statutory provisions, and nothing to value it. Its provisions would count "
        "as own funds, so there is no coverage ratio. Give its cash flows or its insured lives; "
        "if it owes nothing, give one cash flow of 0.",
        step="data",
    )
