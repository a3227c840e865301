"""The wording of the notices on locked and compared closings."""

from app.language import N_

INFORMATION: dict[str, str] = {
    "locked": N_("This closing was locked on {day} by {who}, with Margelle {version}."),
    "segment_in_one_closing": N_("It is in only one of the two closings, so its whole provision is a change of scope."),
    "origins_not_followed": N_(
        "These origins are not in the later triangle. They are taken to have paid what was expected: {origins}."
    ),
}

WARNINGS: dict[str, str] = {
    "locked_inputs_differ": N_("The inputs are not those that were locked. The file was changed outside Margelle."),
    "locked_figures_differ": N_(
        "Margelle {version} computes {count} figure(s) otherwise than when they were locked: {names}. The named "
        "figures keep their locked values. Detailed tables and templates are computed afresh, and may differ from them."
    ),
    "history_restated": N_(
        "Amounts already known at the earlier closing have changed, and the change counts as paid since: {origins}."
    ),
    "old_choices_do_not_apply": N_(
        "The earlier choices cannot be applied to the later data, so its change of assumptions counts as experience."
    ),
    "previous_figures_differ": N_(
        "This Margelle does not compute the earlier closing as it was locked. The split of the best estimate starts "
        "from today's calculation of it."
    ),
    "previous_warning": N_("Earlier closing: {text}"),
    "previous_is_later": N_("The closing to compare with is dated after this one. Open that one to compare them."),
    "previous_has_no_results": N_("The closing to compare with cannot be computed. {reason}"),
}
