"""The wording of the notices on annuitants and mortality tables."""

from app.model.messages import Notices, information, warning


class ProtectionNotices(Notices):
    step = "capital"

    mortality_male = information("{source}: this was read as the mortality table for men.", step="data")
    mortality_female = information("{source}: this was read as the mortality table for women.", step="data")
    mortality_as_survivors = information("The mortality table is read as survivors (lx).")
    mortality_as_rates = information("The mortality table is read as death rates (qx).")
    annuities_not_indexed = information("The annuities are valued without indexation.")
    mortality_ends_early = warning("The mortality table stops at age {age}, and nobody is taken to outlive it.")
    annuitants_and_cash_flows = warning(
        "The annuitants' cash flows are added to the segment's others, which are not revalued. "
        "Check that they do not overlap."
    )
    annuities_without_expenses = warning("The annuities bear no expenses, and so no expense risk.")
    annuity_very_large = warning(
        "An annuity comes to {euros:amount} euros a year. Check that it is in the closing's unit."
    )
    annuities_ended = warning("{count} annuitant(s) are past their ending age, and are paid nothing.")
