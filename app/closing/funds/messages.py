"""The wording of the notices on funds and their files."""

from app.model.messages import Notices, information, warning


class FundNotices(Notices):
    step = "capital"
    source = "funds"

    fund_files_read = information("Fund files read: {names}.", "data")
    fund_weights_in_percent = information("{file}: the weights are in percent.", "data")
    fund_dates_month_first = information("{file}: the dates have the month first.", "data")
    fund_coupons_as_fractions = information("{file}: the coupons are taken as fractions, 0.025 for 2.5 %.", "data")
    fund_weights_from_values = information(
        "{file}: the weights are the market values over the net assets, for want of weights that add up.", "data"
    )
    fund_file_refused = warning("This fund file was not read. {reason}", "data")
    fund_file_twice = warning(
        "{name} is given more than once. The positions of {day}, the nearest to the closing, are kept.", "data"
    )
    fund_cells_unread = warning(
        "{file}: in “{column}”, these rows are not understood, and left blank: {lines}.", "data"
    )
    fund_held_whole = warning(
        "This is a fund's file, read as the asset list. You are taken to own the whole of: {names}. "
        "If you own a part, correct its market value.",
        "data",
    )
    fund_version_unknown = warning("{file} is in version {version} of the TPT. Margelle knows versions 5 to 7.", "data")
    fund_contributions_dropped = warning(
        "{file}: the manager's SCR contributions exceed the fund's net assets, and are left out.", "data"
    )

    fund_file_stale = warning(
        "These funds are looked through with positions of another date than the closing: {names}."
    )
    fund_file_short = warning(
        "The lines of these funds do not add up to the whole, and the rest is charged as a type 2 equity: {names}."
    )
    fund_file_over = warning(
        "The lines of these funds add up to more than the whole, and are all charged: {names}. "
        "That is right only if the fund borrows."
    )
    fund_file_unused = warning(
        "These fund files match no line of the asset list, and are not used: {names}. "
        "If you hold another share class, give its code under “Held as”."
    )
    fund_file_overridden = information("Your own treatment or look-through lines replace the files of: {names}.")
    fund_matched_by_name = information("These funds are matched to their files by name, for want of a code: {names}.")
    fund_hedges_counted = information(
        "Hedges inside these funds lower the SCR, and are taken to meet Articles 209 and 210: {names}."
    )
    fund_lines_estimated = warning(
        "Margelle cannot revalue these lines of funds, and charges them approximately, with no credit for hedging: "
        "{names}."
    )
    fund_contributions_offered = warning(
        "The managers give their own SCR for lines that Margelle cannot value, in: {names}. You can choose to use it."
    )
    fund_contributions_used = information("The managers' own SCR is used for: {names}.")
    property_company = warning(
        "These unlisted property companies are charged as type 2 equities: {names}. If one only holds buildings on "
        "your behalf, Article 84 looks through it: set its treatment to property."
    )
