"""The wording of the notices given while reading files. `source` is the file and the table."""

from app.language import N_
from app.model.messages import Notices, information, warning


class ReadingNotices(Notices):
    step = "data"

    encoding_assumed = information(
        "{source}: the file is not Unicode, and was read as Windows-1252. If accents look wrong, set its encoding."
    )
    encoding_guessed = information(
        "{source}: the file was read in the encoding {encoding}. If accents look wrong, set another."
    )
    hidden_rows_read = information("{source}: hidden rows were read, as you said ({count}): {rows}.")
    hidden_rows_skipped = information("{source}: hidden rows were left out, as you said ({count}): {rows}.")
    rates_in_percent = information("{source}: the rates of column {column} were read as percentages.")
    choices_kept = information("{source}: the reserving choices that have no column in the file were kept.")
    words_explained = information("{source}: in column {column}, these were read as you said: {words}.")
    ratings_as_steps = information("{source}: the ratings of column {column} were turned into credit quality steps.")
    placeholder_zero = information("{source}: “{text}” in column {column} was read as zero.")
    dashes_as_zero = information("{source}: dashes before the last diagonal were read as zeros.")
    unknown_half_emptied = information("{source}: {count} cells that filled the unknown half were emptied.")
    absent_increments = information(
        "{source}: {count} periods before the last diagonal have no row, and count as zero."
    )
    origins_from_dates = information(
        "{source}: the origins are dates. {day} was read as {origin}, and the others likewise."
    )
    origins_renamed = information("{source}: the origin “{label}” was read as {origin}, and the others likewise.")
    totals_agree = information("{source}: these rows are the totals of those above them, and were left out: {lines}.")
    labels_carried = information("{source}: in column {column}, an empty cell was read as the label above it.")
    columns_redundant = information("{source}: these columns follow from those that were read: {columns}.")
    table_below = information("{source}: another table starts on row {row}, and was not read with the triangle.")
    increments_by_totals = information(
        "{source}: each row adds up to its total, so the amounts are increments. They were accumulated."
    )
    incurred_from_reserves = information("{source}: incurred claims were made of the payments and the case reserves.")
    calendar_columns = information("{source}: calendar periods were turned into development periods.")
    triangle_transposed = information("{source}: the origins run across the top, so rows and columns were exchanged.")
    sheet_chosen = information("{source}: the sheet “{sheet}” was read, and no other.")
    cumulative_assumed = information(
        "{source}: the amounts often fall, and were taken as cumulative. "
        "If they are increments, say so under “Amounts”."
    )
    paid_taken = information("{source}: paid claims were read. For incurred claims, set “Triangle to read”.")
    errors_emptied = information(
        "{source}: {count} spreadsheet errors after the last diagonal were read as empty cells."
    )
    unit_converted = information("{source}: the amounts were multiplied by {factor}, to be in the closing's unit.")
    maturities_in_months = information("{source}: maturities in months were turned into years.")
    earlier_years_origin = information("{source}: the row “{label}” was read as the origin {origin}.")
    blank_as_zero = information("{source}: column {column} is empty on these rows, and counts as zero: {lines}.")
    short_year = information("{source}: in column {column}, years have two digits. “{text}” was read as {day}.")
    listing_reconciled = information(
        "{source}: {lines} lines total {total:amount}. Rejected: {rejected:amount}; after the cut-off date: "
        "{later:amount}; recoveries: {recoveries:amount}; in the paid triangles: {paid:amount}."
    )
    listing_cut_off = information("{source}: the triangles stop at the end of the month of the last line, {day}.")
    diagonals_at_cut_off = information(
        "{source}: the cut-off date is {day}, so every diagonal ends at that point of its period."
    )
    grain_kept = information("{source}: the segment keeps its periods of {months} month(s).")
    finer_grain_suits = information(
        "{source}: the triangles are yearly, but these claims are paid within months. A monthly grain suits them."
    )
    only_amounts = information("{source}: “{column}” is the only column of amounts, and was read as the payments.")
    running_totals = information(
        "{source}: “{column}” was read as each claim’s total so far. Totals that a later line replaces: "
        "{superseded:amount}."
    )
    large_claims = information("{source}: {count} claims of {threshold:amount} or more went to segments of their own.")
    recoveries_signed = information(
        "{source}: the recoveries are negative, so they were added to the payments as they are."
    )
    reserves_as_balances = information(
        "{source}: no case reserve is negative, so each was read as the claim’s reserve after that line."
    )
    restated_cumulative = information(
        "{source}: the amounts were accumulated, like those of the other triangle of {segment}."
    )
    restated_incremental = information(
        "{source}: the amounts were made incremental, like the other triangle of {segment}."
    )
    rejected_shifted = warning("{source}: lines rejected for having more cells than the header ({count}): {lines}.")
    rejected_occurrence = warning("{source}: lines rejected for want of a valid occurrence date ({count}): {lines}.")
    rejected_payment = warning("{source}: lines rejected for want of a valid payment date ({count}): {lines}.")
    rejected_amount = warning("{source}: lines rejected because an amount is not a number ({count}): {lines}.")
    rejected_segment = warning("{source}: lines rejected for want of a segment ({count}): {lines}.")
    rejected_order = warning("{source}: lines rejected because the payment precedes the occurrence ({count}): {lines}.")
    header_qualified = warning("{source}: column “{column}” was read as “{name}”, whatever its brackets say. Check it.")
    amount_in_another_currency = warning(
        "{source}: “{text}” in column {column} bears the sign of another currency, and was read as euros. "
        "Convert the amounts of these rows: {lines}."
    )
    charges_negative = warning(
        "{source}: column {column} is negative, and was read as it is. Write expenses and cessions as positive amounts."
    )
    table_from_headers = warning("{source}: “{sheet}” was taken for the table {name}, because of its headers.")
    placeholder_blank = warning("{source}: “{text}” in column {column} was read as an empty cell.")
    earlier_years_skip = warning("{source}: the row “{label}” was left out, so nothing is reserved for those years.")
    hidden_rows = warning(
        "{source}: rows that are hidden or filtered out were read like the others ({count}): {rows}. "
        "Say whether they count, under “Hidden rows”."
    )
    hidden_columns = warning("{source}: these columns are hidden in the workbook, and were read: {columns}.")
    sheet_hidden = warning("{source}: the sheet “{sheet}” is hidden in the workbook, and was read.")
    stray_cells = warning("{source}: these cells lie far from all the others, and were not read: {cells}.")
    days_from_1904 = warning(
        "{source}: the workbook uses the 1904 date system, and some dates are bare numbers. "
        "{number} was read as {day}. Numbers pasted from another workbook would be four years out."
    )
    square_is_full = warning(
        "{source}: every origin has all its periods, so none is left to project. "
        "If some are projections, say so under “Cells after the last diagonal”."
    )
    reserves_as_payments = warning("{source}: the headings say “{words}”, but the amounts were read as paid claims.")
    table_empty = warning("{source}: the table holds no data.")
    short_lines = warning(
        "{source}: these lines have fewer cells than the header, and the rest count as empty: {lines}."
    )
    day_first_assumed = warning("{source}: no date shows its order, so the day was taken to come first.")
    large_lines = warning(
        "{source}: there is no claim number, so each line counted as a claim. "
        "{count} lines of {threshold:amount} or more went to segments of their own."
    )
    balances_without_claims = warning(
        "{source}: there is no claim number, so the case reserves of all lines were added up."
    )
    reserves_never_change = warning(
        "{source}: each claim has the same case reserve on all its lines. If that is today’s reserve, "
        "only the last diagonal of the incurred triangles is right."
    )
    listing_stops_early = warning(
        "{source}: the last line is dated {day}. Nothing is taken as paid from then to {cut_off}."
    )
    listing_partial_period = warning(
        "{source}: the listing stops on {day}, so its last period is only partly elapsed. "
        "Choose a finer grain, or a cut-off date at the end of a period."
    )
    diagonals_at_last_line = warning(
        "{source}: the last line is dated {day}, so every diagonal ends at that point of its period. "
        "If the listing was drawn up later, give its cut-off date."
    )
    grain_coarser = warning(
        "{source}: the segment had periods of {before} month(s), but the listing’s dates are coarser. "
        "Its periods are now of {months} month(s)."
    )
    column_by_cells = warning("{source}: from the dates that it holds, “{column}” was read as “{name}”. Check it.")
    totals_of_one_day = warning(
        "{source}: {count} lines have the same claim and date as the one before, and replace its total. "
        "If they are parts of the claim, give each part its own number."
    )
    listing_total_differs = warning(
        "{source}: the file gives a total of {stated:amount}, but its lines add up to {total:amount}."
    )
    listing_repeated = warning(
        "{source}: {count} lines repeat earlier ones, from line {line}, and so count twice. They total {amount:amount}."
    )
    listing_partly_repeated = warning(
        "{source}: about {share:percent} of the lines repeat earlier ones, such as line {line}, and so count twice."
    )
    listing_negative = warning("{source}: the payments add up to a negative amount. Payments should be positive.")
    sheet_not_recognised = warning("{source}: “{sheet}” is not the name of a table, and was not read.")
    previous_not_read = warning("{source}: the closing in the folder “previous” was not read. {reason}")
    columns_ignored = warning("{source}: these columns were not read: {columns}.")
    rows_skipped = warning("{source}: these rows were taken for headings, totals or notes, and were not read: {rows}.")
    empty_origins = warning("{source}: these origins have no amounts, and were left out: {origins}.")
    decimal_point_assumed = warning(
        "{source}: in numbers such as {example}, the point was read as a decimal mark. "
        "If it separates thousands, set the decimal mark to a comma."
    )
    unit_not_converted = warning(
        "{source}: the headings mention “{unit}”. If the closing is in another unit, set “Unit of the file”."
    )
    looks_incremental = warning("{source}: the amounts are taken as cumulative, as stated, but they look incremental.")
    looks_cumulative = warning("{source}: the amounts are taken as incremental, as stated, but they look cumulative.")


# The reason that each stands for, in the account of a listing.
REJECTIONS = {
    ReadingNotices.rejected_shifted.code: N_("Too many cells"),
    ReadingNotices.rejected_occurrence.code: N_("No valid occurrence date"),
    ReadingNotices.rejected_payment.code: N_("No valid payment date"),
    ReadingNotices.rejected_amount.code: N_("An amount is not a number"),
    ReadingNotices.rejected_segment.code: N_("No segment"),
    ReadingNotices.rejected_order.code: N_("Paid before it occurred"),
}
