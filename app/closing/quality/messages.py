"""The wording of the notices on the quality of the data. They are statements, since the report carries them too."""

from app.files.messages import ReadingNotices
from app.language import N_, _
from app.model.display import show_number
from app.model.messages import information, warning

# How a doubt is mended to find its worth. Each opens a sentence that ends with the coverage, or with the reserve.
RESCALED = N_("After {factor:rescaling}")
WITHOUT_COPIES = N_("Without these {count} lines")
WITHOUT_COPY = N_("Without that line")
LIKE_NEIGHBOURS = N_("With the value that its neighbours suggest")
OTHER_SIGN = N_("With the other sign")
AT_BOOK_VALUE = N_("At the value of the accounts")
ALIGNED_LEFT = N_("With the rows aligned on the left")
WITH_ORIGIN = N_("With claims like those of {origin}")
ADDED_UP = N_("With that row added up")
WITHOUT_ITS_RATIOS = N_("Without its link ratios")
WITHOUT_RATIO = N_("Without that ratio")
ON_INCURRED = N_("On incurred claims")


def _rescaling(factor: float) -> str:
    text = _("a multiplication by {factor}") if factor > 1 else _("a division by {factor}")
    return text.format(factor=show_number(max(factor, 1 / factor)))


class QualityNotices(ReadingNotices):
    step = "data"
    formats = {"label": _, "rescaling": _rescaling}

    negative_increments = information("Paid claims fall at these cells (origin:period): {cells}. Are they recoveries?")
    outliers_paid = information("Paid claims develop unlike the other origins at these cells (origin:period): {cells}.")
    outliers_incurred = information(
        "Incurred claims develop unlike the other origins at these cells (origin:period): {cells}."
    )
    holes_paid = warning("These cells of paid claims are empty, though later ones are known (origin:period): {cells}.")
    holes_incurred = warning(
        "These cells of incurred claims are empty, though later ones are known (origin:period): {cells}."
    )
    paid_above_incurred = warning("Paid claims exceed incurred claims at these cells (origin:period): {cells}.")
    incurred_stops_early = warning("The triangle of incurred claims stops on {day}, before the valuation date.")
    incurred_without_paid = warning("There are incurred claims, but no triangle of paid claims.")

    rows_repeated = warning("{count} lines repeat others in every column, and so count twice: {names}.")
    row_repeated = warning("A line repeats another in every column, and so counts twice: {names}.")
    unusual_values = warning("“{label:label}” is {value}, outside the usual {lowest} to {highest}, for: {names}.")
    unusual_setting = warning("“{label:label}” is {value}, outside the usual {lowest} to {highest}.")
    columns_out_of_proportion = warning(
        "“{label:label}” is {amount:amount}, out of proportion with “{other:label}” at {expected:amount}, for: {names}."
    )
    breaks_series = warning(
        "“{label:label}” is {amount:amount} for {name}, and about {expected:amount} on the rows next to it."
    )
    dwarfs_its_column = warning(
        "“{label:label}” is {amount:amount} for {name}, and at most {expected:amount} on any other row."
    )
    total_out_of_proportion = warning(
        "“{label:label}” adds up to {amount:amount}, out of proportion with premiums of {expected:amount}. "
        "It may be in another unit."
    )
    premiums_out_of_proportion = warning(
        "They add up to {amount:amount}, out of proportion with {count} other inputs. They may be in another unit."
    )
    unit_mismatch = warning(
        "“{first:label}”, at {amount:amount}, is out of proportion with “{second:label}”, at {expected:amount}. "
        "They may not be in the same unit."
    )
    lines_changed = warning(
        "“{label:label}” is {amount:amount}, against {expected:amount} in the previous closing, for: {names}."
    )
    total_changed = warning(
        "“{label:label}” adds up to {amount:amount}, against {expected:amount} in the previous closing."
    )

    unearned_too_small = warning(
        "Contracts renew throughout the year, but only {amount:amount} of {expected:amount} is unearned, for: {names}."
    )

    curve_too_flat = warning(
        "No rate is beyond {value}, a hundredth of a usual curve. Percentages may have been divided twice."
    )
    curve_negative = warning("The long rates are negative, and the curve goes down to {value}.")
    rate_apart = warning("The rate at {maturity} year(s) is {value}, and its neighbours are near {nearby}.")

    investments_above_accounts = warning(
        "The lines come to {amount:amount} where the balance sheet has {expected:amount}, for: {items:label}. "
        "The largest line is {name}."
    )
    provisions_unlike_accounts = warning(
        "“{item:label}” comes to {amount:amount}, against {expected:amount} in the accounts."
    )
    premiums_unlike_accounts = warning(
        "Earned premiums are {expected:amount} here, and {amount:amount} in the table of premiums, for: {names}."
    )
    claims_unlike_accounts = warning(
        "The year's claims are {expected:amount} here, and {amount:amount} by the triangles, for: {names}."
    )

    aligned_right = warning(
        "The rows are aligned on the right, as if the columns were calendar periods, so nothing is left to project."
    )
    origin_missing = warning(
        "The year's premiums are {premiums:amount}, but there is no row, and so no reserve, for: {origins}."
    )
    last_origin_old = warning(
        "The last origin is {origin}, but the latest diagonal goes further. Later origins get no reserve."
    )
    row_incremental = warning("The row of {origin} looks incremental, and the others cumulative.")
    cell_apart = warning(
        "The amount of {origin} at period {period} is {amount:amount}, where its neighbours suggest about "
        "{expected:amount}."
    )
    origin_apart = warning(
        "Origin {origin} stands at {amount:amount}, where its neighbours suggest about {expected:amount}."
    )
    origin_dominant = warning(
        "Origin {origin} is {multiple} times the others, and decides every factor that it enters. It may hold "
        "earlier years too."
    )
    claims_unlike_expected = warning(
        "The claims of the last two years are {past:percent} of the premiums, beside an expected loss ratio "
        "of {ratio:percent}."
    )
    claims_unlike_premiums = warning(
        "The claims of the last two years are {past:percent} of the premiums. They may not be in the same unit."
    )
    ultimate_below_incurred = warning(
        "The reserve is {amount:amount}, but the case reserves are {expected:amount}. "
        "The ultimate is below the incurred claims for: {origins}."
    )
    reserve_negative = warning(
        "The reserve is negative, at {amount:amount}. The link ratio {cell} (origin:step), of "
        "{link:multiple}, takes most from it."
    )
    reserve_negative_by_choice = warning(
        "The reserve is negative, at {amount:amount}, though no link ratio is below 1."
    )
    history_rewritten = warning(
        "The latest diagonal of the previous closing has changed by {share:percent}, most of all for {origin} "
        "at period {period}."
    )


_N = QualityNotices
_BY_CHECK = {
    "duplicates": (_N.rows_repeated, _N.row_repeated, _N.listing_repeated, _N.listing_partly_repeated),
    "unusual": (
        *(_N.unusual_values, _N.unusual_setting, _N.columns_out_of_proportion, _N.breaks_series, _N.dwarfs_its_column),
        *(_N.curve_too_flat, _N.curve_negative, _N.rate_apart, _N.cell_apart, _N.unearned_too_small),
    ),
    "unit_mismatch": (
        *(_N.unit_mismatch, _N.total_out_of_proportion, _N.premiums_out_of_proportion),
        *(_N.claims_unlike_expected, _N.claims_unlike_premiums),
    ),
    "shape": (
        *(_N.aligned_right, _N.origin_missing, _N.last_origin_old),
        *(_N.row_incremental, _N.origin_apart, _N.origin_dominant),
    ),
    "reserves": (_N.ultimate_below_incurred, _N.reserve_negative, _N.reserve_negative_by_choice),
    "accounts": (
        _N.investments_above_accounts,
        _N.provisions_unlike_accounts,
        _N.premiums_unlike_accounts,
        _N.claims_unlike_accounts,
    ),
    "previous": (_N.lines_changed, _N.total_changed, _N.history_rewritten),
}
CHECK_OF = {message.code: check for check, messages in _BY_CHECK.items() for message in messages}  # by code
