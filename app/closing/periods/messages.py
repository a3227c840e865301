"""The wording of the notices on locked and compared closings."""

from app.model.messages import Notices, information, warning


class PeriodNotices(Notices):
    step = "year_to_year"

    locked = information("This closing was locked on {day} by {who}, with Margelle {version}.")
    inputs_carried = information("These inputs are carried from an earlier closing, unchanged: {names}.")
    segment_in_one_closing = information(
        "It is in only one of the two closings, so its whole provision is a change of scope."
    )
    origins_not_followed = information(
        "These origins are not in the later triangle. They are taken to have paid what was expected: {origins}."
    )
    locked_inputs_differ = warning("The inputs are not those that were locked. The file was changed outside Margelle.")
    locked_figures_differ = warning(
        "Margelle {version} computes {count} figure(s) otherwise than when they were locked: {names}. The named "
        "figures keep their locked values. Detailed tables and templates are computed afresh, and may differ from them."
    )
    history_restated = warning(
        "Amounts already known at the earlier closing have changed, and the change counts as paid since: {origins}."
    )
    old_choices_do_not_apply = warning(
        "The earlier choices cannot be applied to the later data, so its change of assumptions counts as experience."
    )
    previous_figures_differ = warning(
        "This Margelle does not compute the earlier closing as it was locked. The split of the best estimate starts "
        "from today's calculation of it."
    )
    previous_warning = warning("Earlier closing: {text}")
    previous_is_later = warning("The closing to compare with is dated after this one. Open that one to compare them.")
    previous_has_no_results = warning("The closing to compare with cannot be computed. {reason}")
