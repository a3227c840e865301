"""The wording of the notices given while reading files. `source` is the file and the table."""

from app.language import N_

INFORMATION = {
    "encoding_assumed": N_(
        "{source}: the file is not Unicode, and was read as Windows-1252. If accents look wrong, set its encoding."
    ),
    "rates_in_percent": N_("{source}: the rates of column {column} were read as percentages."),
    "placeholder_zero": N_("{source}: “{text}” in column {column} was read as zero."),
    "placeholder_blank": N_("{source}: “{text}” in column {column} was read as an empty cell."),
    "dashes_as_zero": N_("{source}: dashes before the last diagonal were read as zeros."),
    "unknown_half_emptied": N_("{source}: {count} cells that filled the unknown half were emptied."),
    "absent_increments": N_("{source}: {count} periods before the last diagonal have no row, and count as zero."),
    "origins_from_dates": N_("{source}: the origins are dates. {day} was read as {origin}, and the others likewise."),
    "calendar_columns": N_("{source}: calendar periods were turned into development periods."),
    "triangle_transposed": N_("{source}: the origins run across the top, so rows and columns were exchanged."),
    "restated_cumulative": N_("{source}: the amounts were accumulated, like those of the other triangle of {segment}."),
    "restated_incremental": N_("{source}: the amounts were made incremental, like the other triangle of {segment}."),
}

WARNINGS = {
    "incurred_without_paid": N_("There are incurred claims, but no triangle of paid claims."),
    "sheet_not_recognised": N_("{source}: “{sheet}” is not the name of a table, and was not read."),
    "columns_ignored": N_("{source}: these columns were not read: {columns}."),
    "rows_skipped": N_("{source}: these rows were taken for totals or notes, and were not read: {rows}."),
    "empty_origins": N_("{source}: these origins have no amounts, and were left out: {origins}."),
    "decimal_point_assumed": N_(
        "{source}: in numbers such as {example}, the point was read as a decimal mark. "
        "If it separates thousands, set the decimal mark to a comma."
    ),
    "unit_not_converted": N_(
        "{source}: the headings mention “{unit}”. Amounts are never converted: check the closing's unit."
    ),
    "looks_incremental": N_("{source}: the amounts are taken as cumulative, as stated, but they look incremental."),
    "looks_cumulative": N_("{source}: the amounts are taken as incremental, as stated, but they look cumulative."),
}
