"""The wording of the notices on the reinsurance programme."""

from app.model.messages import Notices, information, warning

_VALUING = "best_estimate"


class ReinsuranceNotices(Notices):
    step = "capital"
    source = "reinsurance"

    ceded_share_as_quota_share = information(
        "The ceded share of these segments applies to catastrophes as a quota share: {names}."
    )
    ceded_share_not_applied = information(
        "Only the programme's treaties reduce its catastrophe losses. If its ceded share is a quota share, add it."
    )
    treaty_exhausted = warning(
        "Treaty “{name}” pays {amount:amount} over all scenarios, but at most {capacity:amount} in a year. "
        "Each scenario had the whole of it: restrict its perils, or justify the credit taken."
    )
    reinstatements_unpriced = warning("Treaty “{name}” has no premium, so its reinstatements cost nothing.")
    treaties_exceed_loss = warning(
        "Treaty “{name}” and others of its order pay more than the loss. Give them different orders."
    )

    layer_without_premium = warning(
        "Treaty “{name}” has no premium, so it saves capital for nothing. Enter its premium.", _VALUING
    )
    layer_without_recoveries = warning(
        "Treaty “{name}” has no expected recoveries, so its whole premium of {amount:amount} counts as a cost. "
        "Enter them, or take them from the pricing study.",
        _VALUING,
    )
    recoveries_exceed_premium = warning(
        "Treaty “{name}” is expected to pay {amount:amount} more than its premium, which raises own funds. Check both.",
        _VALUING,
    )
    no_commission = information("Treaty “{name}” pays no commission on the premium that it takes.", _VALUING)
    quota_share_undated = warning(
        "Treaty “{name}” reduces only the catastrophe charges. Give its first year, so that it takes its share of "
        "premiums and claims too.",
        _VALUING,
    )
    perils_quota_share_free = warning(
        "Treaty “{name}” reduces the catastrophe charges for nothing. Enter its premium and its expected recoveries.",
        _VALUING,
    )
    treaty_not_begun = information("Treaty “{name}” begins in {year}, so no figure rests on it yet.", _VALUING)
    premiums_all_ceded = warning(
        "Reinsurance takes {share:percent} of its premiums. Check the treaties' premiums and their unit.", _VALUING
    )
    commission_not_valued = warning(
        "Its cash flows hold its premiums, and the commission on them is not valued.", _VALUING
    )
    years_without_terms = warning(
        "No treaty covers these years, which have {amount:amount} of claims outstanding: {years}. "
        "Give their terms, or a quota share at 0 % if they had none.",
        _VALUING,
    )
    layers_without_claims = warning(
        "Its past layers recover nothing, as it has no large claims. List them, or give its ceded payments.", _VALUING
    )
    ceded_triangle_used = information(
        "Its ceded payments, developed by chain ladder, give {amount:amount} still to recover, "
        "in place of {by_terms:amount} by the treaties' terms.",
        _VALUING,
    )
    ceded_exceeds_reserve = warning(
        "Its ceded payments develop to more than the gross reserve for these years: {years}. Check that triangle.",
        _VALUING,
    )
    underwriting_terms_change = information(
        "Its terms by underwriting year change, so its cover to come takes {share:percent} of the old ones.", _VALUING
    )
    one_share_for_all_years = warning(
        "Its annuities or policies are all ceded at next year's {share:percent}, although earlier years had other "
        "terms. Give each annuitant's ceded share, or put the policies in a segment of their own.",
        _VALUING,
    )
    deposits_not_in_sheet = warning(
        "Reinsurers have deposited {amount:amount}, and the balance sheet owes them {held:amount}. "
        "Add the rest to its deposits from reinsurers, or it counts twice (Article 41(3)).",
    )
    reinsurers_unknown = warning(
        "Some of what these segments cede names no reinsurer, and is shared equally between those of the other "
        "treaties: {names}. Name them, or give their shares in the table of counterparties."
    )
    commission_unused = warning(
        "Its commission is not used, as it has no ceded share. A treaty's commission goes in the programme, and "
        "brokers' commissions in the expense ratio.",
        _VALUING,
    )
    shares_without_treaty = warning(
        "These treaties have reinsurers but are not in the programme, so those shares are not used: {names}.", _VALUING
    )
