"""The twelve assumptions of Article 38(1), and what Margelle does about each."""

from app.closing.margin import inputs
from app.language import N_, _
from app.model.closing import Closing
from app.model.exhibits import Column, TableExhibit, row
from app.model.pages import Point

POINTS = (
    Point(
        "a",
        N_("The whole portfolio is transferred"),
        N_("Every segment moves, with the contracts recognised at the valuation date. The switch is at point (e)."),
    ),
    Point(
        "b",
        N_("Life and non-life go to separate undertakings"),
        N_("A composite is projected twice and the margins add. Annuities from non-life contracts stay with non-life."),
    ),
    Point(
        "c",
        N_("Reinsurance comes along"),
        N_("Volumes are net of each segment's ceded share, and the reinsurers' default risk is kept."),
    ),
    Point(
        "d",
        N_("The reference undertaking starts empty"),
        N_("It earned no premium before the transfer, so last year's premiums need not weigh on its SCR."),
        (inputs.NO_PREMIUM_HISTORY.key, inputs.NO_OPERATIONAL_HISTORY.key),
    ),
    Point(
        "e",
        N_("It writes no new business"),
        N_("It earns only what is already recognised, and its catastrophe exposure may shrink to match."),
        (inputs.NO_NEW_BUSINESS.key, inputs.SCALE_CATASTROPHE.key),
    ),
    Point(
        "f",
        N_("It raises own funds equal to its SCR"),
        N_("The cost of capital is charged on exactly the SCR of each year, until the last payment."),
    ),
    Point(
        "g",
        N_("Its assets equal its SCR plus its net provisions"),
        N_("It holds no surplus, so your own investments play no part in the margin."),
    ),
    Point(
        "h",
        N_("Its assets minimise market risk"),
        N_("Market risk is 0 unless you enter a part that cannot be avoided. Cash goes into government bonds."),
        (inputs.NO_BANK_EXPOSURE.key, *(one.key for one in inputs.UNAVOIDABLE_MARKET)),
    ),
    Point(
        "i",
        N_("Its SCR covers underwriting, related credit and operational risk"),
        N_("Default risk stays on reinsurers, intermediaries and policyholders. For banks, see point (h)."),
        (inputs.ABSOLUTE_PROVISIONS.key,),
    ),
    Point(
        "j",
        N_("Provisions absorb losses as they did before"),
        N_("Its with-profit segments absorb the same share of the basic SCR as provisions do of yours."),
    ),
    Point("k", N_("Deferred taxes absorb no losses"), N_("The projected SCR has no adjustment for deferred taxes.")),
    Point(
        "l",
        N_("Management acts as yours would"),
        N_("Ceded shares, expense ratios and payment patterns stay as you set them throughout the run-off."),
    ),
)


def assumptions_table(closing: Closing) -> TableExhibit:
    def chosen(key: str) -> str:
        field = closing.catalogue.settings[key]
        return _("{place}: {text}").format(place=_(field.label), text=field.show(closing.setting(key)))

    columns = [
        Column("point", _("Point"), "text"),
        Column("assumption", _("Assumption"), "text"),
        Column("treatment", _("What Margelle does"), "text"),
        Column("choices", _("Your choices"), "text"),
    ]
    rows = [
        row(f"({point.letter})", _(point.title), _(point.treatment), "\n".join(map(chosen, point.settings)))
        for point in POINTS
    ]
    return TableExhibit("article_38", _("Assumptions of Article 38"), columns, rows)
