"""The wording of the notices on the risk margin."""

from app.closing.reserving.messages import ReservingNotices
from app.closing.undertaking.lines import line_name
from app.model.messages import information, warning


class MarginNotices(ReservingNotices):
    step = "article_38"
    formats = {"line": line_name}

    percentages_missing = information("No figure, because you have given no percentage for {lines:line}.")
    driver_floored = information("The driver turns slightly negative late in the run-off, and counts as 0 there.")
    negative_best_estimate_driver = information(
        "No figure: the net best estimate is {amount:amount} at date {year}, and this method needs it positive. "
        "Choose claims outflows as the driver.",
        source="risk_margin_driver",
    )
    growing_best_estimate_driver = information(
        "No figure: the net best estimate grows to {multiple:multiple} times today's at date {year}, so it does "
        "not run off like the risk. Choose claims outflows as the driver.",
        source="risk_margin_driver",
    )
    negative_claims_driver = information(
        "No figure: net claims outflows are worth {amount:amount} at date {year}. Use method 1."
    )
    growing_claims_driver = information(
        "No figure: net claims outflows grow to {multiple:multiple} times today's at date {year}. Use method 1."
    )
    driver_grows = warning(
        "The driver grows to {multiple:multiple} times today's at date {year}, which may overstate the margin."
    )
    other_driver_grows = information(driver_grows.text)  # of a method that is not chosen
    percentage_of_negative = information("No figure, because the net best estimate is negative for {lines:line}.")
    below_first_year = information(
        "It gives {amount:amount}, less than the {first_year:amount} that the first term of Article 37 costs alone. "
        "This method does not suit these provisions."
    )
    chosen_below_first_year = warning(
        "The risk margin of {amount:amount} is too low: the first term of Article 37 alone, a year's cost of "
        "today's SCR, is {first_year:amount}. Use method 1."
    )
