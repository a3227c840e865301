"""The wording of the notices on large claims."""

from app.model.messages import Notices, information, warning


class LargeClaimNotices(Notices):
    step = "reserving"
    source = "large_claims"

    large_claims_apart = information(
        "The triangle is modelled without {paid:amount} paid on {count} large claims. Its reserve, and any typed "
        "ultimate or loss ratio, are for the other claims. The best estimate adds {amount:amount} for the large ones."
    )
    large_ultimate_without_reason = warning("These large claims have a selected ultimate and no reason: {names}.")
    large_claims_stale = warning("These large claims were open at an earlier date, and have no later row: {names}.")
    large_rows_after_closing = information("{count} rows of large claims are dated after the closing, and left out.")
    large_claims_before_triangle = information("These settled claims are older than the triangle: {names}.")
    large_claims_exceed_reserve = warning(
        "Large claims have more to pay than the whole reserve of these origins: {origins}. "
        "Clear the triangle of them, or raise the ultimates."
    )
    no_unreported_large_claims = warning(
        "The triangle no longer provides for large claims that are not yet reported. "
        "Give the threshold and the delay, or a delay of 0 if there can be none."
    )
    unreported_from_few = warning(
        "The cost of unreported large claims is fitted to {count} claims only. Give a Pareto alpha that you trust."
    )
    large_claims_listed = information(
        "{source}: {count} claim(s) reach the threshold, with {paid:amount} paid. Each was entered with its history.",
        step="data",
    )
    listed_without_threshold = warning(
        "{source}: these segments have no threshold, so none of their claims was taken: {names}.", step="data"
    )
    listed_without_reserves = warning(
        "{source}: the listing gives no case reserve, so every large claim counts as settled, and one on which little "
        "is paid was missed. Enter the open ones in the register.",
        step="data",
    )
    large_selections_kept = warning(
        "These claims keep the ultimate or the settlement year that you had selected. Review them: {names}."
    )
    large_claims_overdue = warning(
        "These claims are still open after their settlement year, and are taken to be paid next year: {names}."
    )
