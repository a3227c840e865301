"""The wording of the notices of experience mortality. None may quote a line of the listing."""

from app.language import _
from app.model.messages import Notices, information, warning
from app.studies.mortality.inputs import ITEMS, METHODS, SEXES

WORDS = {**ITEMS, **METHODS, **SEXES}


class MortalityNotices(Notices):
    step = "mortality"
    formats = {"mortality": lambda value: _(WORDS[value])}

    members_read = information(
        "{source}: {lines} lines give {deaths} deaths from {first} to {last}. Only their totals by age are kept."
    )
    members_dropped = information(
        "{source}: {count} lines are dropped. {fault:mortality}. The first are lines {lines}."
    )
    members_deaths_read = information("{source}: these reasons for exit were read as a death: {words}.")
    members_rounded = information(
        "{source}: {count} exposures rest on one or two members. They are rounded to a tenth of a year, so as not "
        "to give away a date."
    )
    members_groups_pooled = information(
        "{source}: {count} groups have fewer than {fewest} lines, and are put in “{name}”."
    )
    members_without_sex = information("{source}: there is no column for the sex, so both sexes are studied together.")
    experience_yearly = information(
        "There are no numbers at risk, so no Kaplan-Meier estimate. Cox's model uses the exposures by year of age."
    )
    experience_years_restricted = information(
        "Kaplan-Meier needs the whole period of the listing, and Cox's model now uses the exposures by year of age. "
        "To have both, import the listing again over these years."
    )
    experience_initial_assumed = information("Where the initial exposure is blank, each death adds half a year to it.")
    experience_like_reference = information(
        "Actual and expected deaths differ by no more than chance allows: the data do not reject the reference table."
    )
    experience_generational = information(
        "The reference is generational. The rates shown are those of the years observed, and each annuitant's "
        "generation keeps the reference's improvement from then on."
    )
    experience_cox_without = information("Cox's model leaves out these populations, in which nobody died: {names}.")
    experience_cox_impossible = information(
        "Cox's model cannot tell these populations apart: they share no age, or a group is all of one sex."
    )
    experience_values_annuities = information(
        "{count} annuities are valued on the experience table ({method:mortality}). It counts lives, not amounts: "
        "those with large annuities often live longer."
    )
    members_start_assumed = warning(
        "{source}: observation is taken to start on {day}. The listing must hold everybody who died or left since "
        "then. If it does not, give the day on which observation starts."
    )
    members_end_assumed = warning(
        "{source}: observation is taken to end on {day}. If the last deaths are not all known yet, set an earlier "
        "cut-off date."
    )
    members_stop_early = warning(
        "{source}: the last death or exit is on or before {day}, but members are observed until {last}. "
        "If the listing is older than that, give its cut-off date."
    )
    members_without_numbers = warning(
        "{source}: {count} lines have no member number, so their duplicates cannot be found."
    )
    members_without_exits = warning(
        "{source}: there is no column for the date of exit, so members leave only by dying."
    )
    members_few = warning(
        "{source}: with only {count} members, the totals by age may still point to individuals. Treat them as such."
    )
    experience_deaths_dropped = warning(
        "{count} deaths are on lines that were dropped as faulty, against {kept} kept. Mortality may be understated."
    )
    experience_many_dropped = warning("{share:percent} of the listing's lines were dropped as faulty.")
    experience_exits_unexplained = warning(
        "{count} exits have no reason, and are not counted as deaths. If some are, mortality is understated."
    )
    experience_account_differs = warning(
        "The exposures hold {count} deaths, and the listing gave {kept}. They were changed after it was read."
    )
    experience_risk_sets_differ = warning(
        "The numbers at risk do not hold the same deaths as the exposures, and are ignored. Import the listing again."
    )
    experience_beyond_reference = warning(
        "The reference table has no rate for {exposure:amount} years lived and {count} deaths, which are left out "
        "of the comparison."
    )
    experience_ages_cut = warning(
        "{sex:mortality}: the fit keeps to ages {first} to {last}, where there are both members and reference rates."
    )
    experience_few_deaths = warning(
        "{sex:mortality}: the fit rests on only {count} deaths. Prefer a multiple of the reference, or a Cox abatement."
    )
    experience_no_reference = warning(
        "{sex:mortality}: there is no reference table, so no expected deaths and no positioning. "
        "Import a mortality table."
    )
    experience_reference_lacks_sex = warning(
        "{sex:mortality}: the reference table has no such rates, so no expected deaths and no positioning. "
        "Give the sex of the members, or add that column to the table."
    )
    experience_age_bands = warning(
        "The ages go by {years} years. Each row is read as that single age, so a band given by its first age "
        "overstates mortality. Give single ages, or the middle of each band."
    )
    experience_implausible = warning(
        "{sex:mortality}: the table gives a life expectancy of {years} years at {age}. Check that exposures are in "
        "years, and that every death is counted once."
    )
    experience_both_sexes = warning(
        "{count} annuitants whose sex is known are valued on one table for both sexes. That understates women's "
        "annuities and overstates men's. Give the sex of the members."
    )
    experience_one_group = warning(
        "The annuities are valued on the table of the group “{name}” alone, whatever group the annuitants are in."
    )
    experience_uncertain = warning("{sex:mortality}: the fit rests on only {count} deaths, so its level is uncertain.")
    experience_poor_fit = warning(
        "{sex:mortality}: the chi-square test rejects the fitted table (probability {probability:percent}). "
        "Try another method, or other ages."
    )
    experience_unbalanced = warning(
        "{sex:mortality}: actual deaths are {share:percent} of those of the fitted table, over the fitted ages."
    )
    experience_rates_fall = warning("{sex:mortality}: the fitted rates fall at these ages: {ages}. Smooth them more.")
    experience_odd_years = warning(
        "These years stand far from the others: {years}. Look for deaths that are missing from the listing, or for "
        "an epidemic."
    )
    experience_far = warning(
        "Actual deaths are {share:percent} of those expected. Check the period, the reasons for exit and the "
        "reference table."
    )
    experience_not_fitted = warning("{sex:mortality}: there is no experience table. {reason}")
    experience_old = warning("The observations end in {year}. Bring the member listing up to date.")
    experience_no_improvement = warning(
        "The annuities are valued on a period table, in which mortality never improves. "
        "A generational reference table would carry its improvement over."
    )
    experience_not_for_all = warning(
        "{count} annuitants keep their own table: it is not the study's reference, or their sex was not studied."
    )
    experience_no_annuity = warning("The experience table is chosen for the annuities, but values none.")
    experience_no_deaths = warning("Nobody died at the ages chosen.")
    experience_too_few_ages = warning(
        "This method needs deaths at {count} ages or more. Choose a simpler one, or more ages."
    )
    experience_rates_out_of_range = warning(
        "Smoothing gives rates below 0 or above 1. Fit fewer ages, or change the weight or the order."
    )
    experience_no_slope = warning("The crude rates do not rise with age as this method needs. Choose another one.")
    experience_no_convergence = warning("The fit does not converge. Choose a simpler method, or other ages.")
    experience_needs_reference = warning("This method needs a reference table. Import one, or choose another method.")
