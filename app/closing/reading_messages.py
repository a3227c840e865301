"""The wording of the notices given while reading files. `source` is the file and the table."""

from app.language import N_

INFORMATION = {
    "site_claims_read": N_(
        "{source}: {count} lines give the triangles of {name} up to {year}, with {amount:amount} paid."
    ),
    "encoding_assumed": N_(
        "{source}: the file is not Unicode, and was read as Windows-1252. If accents look wrong, set its encoding."
    ),
    "rates_in_percent": N_("{source}: the rates of column {column} were read as percentages."),
    "choices_kept": N_("{source}: the reserving choices that have no column in the file were kept."),
    "words_explained": N_("{source}: in column {column}, these were read as you said: {words}."),
    "ratings_as_steps": N_("{source}: the ratings of column {column} were turned into credit quality steps."),
    "placeholder_zero": N_("{source}: “{text}” in column {column} was read as zero."),
    "dashes_as_zero": N_("{source}: dashes before the last diagonal were read as zeros."),
    "unknown_half_emptied": N_("{source}: {count} cells that filled the unknown half were emptied."),
    "absent_increments": N_("{source}: {count} periods before the last diagonal have no row, and count as zero."),
    "origins_from_dates": N_("{source}: the origins are dates. {day} was read as {origin}, and the others likewise."),
    "calendar_columns": N_("{source}: calendar periods were turned into development periods."),
    "triangle_transposed": N_("{source}: the origins run across the top, so rows and columns were exchanged."),
    "sheet_chosen": N_("{source}: the sheet “{sheet}” was read, and no other."),
    "cumulative_assumed": N_(
        "{source}: the amounts often fall, and were taken as cumulative. "
        "If they are increments, set the option amounts."
    ),
    "paid_taken": N_("{source}: paid claims were read. For incurred claims, set the option triangle."),
    "errors_emptied": N_("{source}: {count} spreadsheet errors after the last diagonal were read as empty cells."),
    "eiopa_curve": N_("{source}: the curve of {day} was read ({curve})."),
    "unit_converted": N_("{source}: the amounts were multiplied by {factor}, to be in the closing's unit."),
    "maturities_in_months": N_("{source}: maturities in months were turned into years."),
    "earlier_years_origin": N_("{source}: the row “{label}” was read as the origin {origin}."),
    "mortality_male": N_("{source}: this was read as the mortality table for men."),
    "mortality_female": N_("{source}: this was read as the mortality table for women."),
    "blank_as_zero": N_("{source}: column {column} is empty on these rows, and counts as zero: {lines}."),
    "short_year": N_("{source}: in column {column}, years have two digits. “{text}” was read as {day}."),
    "listing_reconciled": N_(
        "{source}: {lines} lines total {total:amount}. Rejected: {rejected:amount}; after the cut-off date: "
        "{later:amount}; recoveries: {recoveries:amount}; in the paid triangles: {paid:amount}."
    ),
    "listing_cut_off": N_("{source}: the triangles stop at the end of the month of the last line, {day}."),
    "large_claims": N_("{source}: {count} claims of {threshold:amount} or more went to segments of their own."),
    "recoveries_signed": N_("{source}: the recoveries are negative, so they were added to the payments as they are."),
    "reserves_as_balances": N_(
        "{source}: no case reserve is negative, so each was read as the claim’s reserve after that line."
    ),
    "negative_increments": N_("Paid claims fall at these cells (origin:period): {cells}. Are they recoveries?"),
    "outliers_paid": N_("Paid claims develop unlike the other origins at these cells (origin:period): {cells}."),
    "outliers_incurred": N_(
        "Incurred claims develop unlike the other origins at these cells (origin:period): {cells}."
    ),
    "restated_cumulative": N_("{source}: the amounts were accumulated, like those of the other triangle of {segment}."),
    "restated_incremental": N_("{source}: the amounts were made incremental, like the other triangle of {segment}."),
}

# Why a line of a listing is rejected: in a word, and as a notice.
REJECTIONS = {
    "rejected_shifted": (
        N_("Too many cells"),
        N_("{source}: lines rejected for having more cells than the header ({count}): {lines}."),
    ),
    "rejected_occurrence": (
        N_("No valid occurrence date"),
        N_("{source}: lines rejected for want of a valid occurrence date ({count}): {lines}."),
    ),
    "rejected_payment": (
        N_("No valid payment date"),
        N_("{source}: lines rejected for want of a valid payment date ({count}): {lines}."),
    ),
    "rejected_amount": (
        N_("An amount is not a number"),
        N_("{source}: lines rejected because an amount is not a number ({count}): {lines}."),
    ),
    "rejected_segment": (N_("No segment"), N_("{source}: lines rejected for want of a segment ({count}): {lines}.")),
    "rejected_order": (
        N_("Paid before it occurred"),
        N_("{source}: lines rejected because the payment precedes the occurrence ({count}): {lines}."),
    ),
}

WARNINGS = {
    "header_qualified": N_("{source}: column “{column}” was read as “{name}”, whatever its brackets say. Check it."),
    "charges_negative": N_(
        "{source}: column {column} is negative, and was read as it is. Write expenses and cessions as positive amounts."
    ),
    "site_reserves_lapsed": N_(
        "{source}: these claims have a case reserve in one year and no line in the next, where it counts as zero: "
        "{claims}. If they were still open, give their reserve for each year."
    ),
    "site_claims_later": N_("{source}: {count} lines are booked after {year}, and are left out."),
    "no_earlier_case_reserves": N_(
        "{source}: case reserves are given for {year} only, so the incurred triangle has no history. Do not model it."
    ),
    "no_closing_case_reserves": N_(
        "{source}: there are no case reserves at the end of {year}, so all claims count as closed."
    ),
    **{code: text for code, (_reason, text) in REJECTIONS.items()},
    "table_from_headers": N_("{source}: “{sheet}” was taken for the table {name}, because of its headers."),
    "holes_paid": N_("These cells of paid claims are empty, though later ones are known (origin:period): {cells}."),
    "holes_incurred": N_(
        "These cells of incurred claims are empty, though later ones are known (origin:period): {cells}."
    ),
    "paid_above_incurred": N_("Paid claims exceed incurred claims at these cells (origin:period): {cells}."),
    "incurred_stops_early": N_("The triangle of incurred claims stops on {day}, before the valuation date."),
    "unit_mismatch": N_(
        "“{first:table}” and “{second:table}” differ by a factor of about {ratio}. "
        "Check that both are in the same unit, or import one again and give the unit of its file."
    ),
    "placeholder_blank": N_("{source}: “{text}” in column {column} was read as an empty cell."),
    "earlier_years_skip": N_("{source}: the row “{label}” was left out, so nothing is reserved for those years."),
    "table_empty": N_("{source}: the table holds no data."),
    "short_lines": N_("{source}: these lines have fewer cells than the header, and the rest count as empty: {lines}."),
    "day_first_assumed": N_("{source}: no date shows its order, so the day was taken to come first."),
    "large_lines": N_(
        "{source}: there is no claim number, so each line counted as a claim. "
        "{count} lines of {threshold:amount} or more went to segments of their own."
    ),
    "balances_without_claims": N_(
        "{source}: there is no claim number, so the case reserves of all lines were added up."
    ),
    "reserves_never_change": N_(
        "{source}: each claim has the same case reserve on all its lines. If that is today’s reserve, "
        "only the last diagonal of the incurred triangles is right."
    ),
    "listing_stops_early": N_(
        "{source}: the last line is dated {day}. Nothing is taken as paid from then to {cut_off}."
    ),
    "listing_partial_period": N_(
        "{source}: the listing stops on {day}, so its last period is only partly elapsed. "
        "Choose a finer grain, or a cut-off date at the end of a period."
    ),
    "listing_total_differs": N_(
        "{source}: the file gives a total of {stated:amount}, but its lines add up to {total:amount}."
    ),
    "listing_negative": N_("{source}: the payments add up to a negative amount. Payments should be positive."),
    "incurred_without_paid": N_("There are incurred claims, but no triangle of paid claims."),
    "sheet_not_recognised": N_("{source}: “{sheet}” is not the name of a table, and was not read."),
    "columns_ignored": N_("{source}: these columns were not read: {columns}."),
    "rows_skipped": N_("{source}: these rows were taken for headings, totals or notes, and were not read: {rows}."),
    "empty_origins": N_("{source}: these origins have no amounts, and were left out: {origins}."),
    "decimal_point_assumed": N_(
        "{source}: in numbers such as {example}, the point was read as a decimal mark. "
        "If it separates thousands, set the decimal mark to a comma."
    ),
    "unit_not_converted": N_(
        "{source}: the headings mention “{unit}”. "
        "If the closing is in another unit, give that of the file (option amounts_in)."
    ),
    "looks_incremental": N_("{source}: the amounts are taken as cumulative, as stated, but they look incremental."),
    "looks_cumulative": N_("{source}: the amounts are taken as incremental, as stated, but they look cumulative."),
}
