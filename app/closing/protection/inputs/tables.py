"""The tables that are built in, and her own tables of incapacity and invalidity."""

from app.language import N_
from app.model.fields import Choice, Flag, Integer, Number, Rate
from app.model.tables import Declaration

OWN, EXPERIENCE = "own", "experience"
# By name: how it is written, and its file for men and for women.
BUILT_IN = {
    "th_tf_00_02": ("TH/TF 00-02", "th_00_02", "tf_00_02"),
    "tgh_tgf_05": ("TGH/TGF 05", "tgh_05", "tgf_05"),
    "th_00_02": ("TH 00-02", "th_00_02", "th_00_02"),
    "tf_00_02": ("TF 00-02", "tf_00_02", "tf_00_02"),
    "tgh_05": ("TGH 05", "tgh_05", "tgh_05"),
    "tgf_05": ("TGF 05", "tgf_05", "tgf_05"),
    "td_88_90": ("TD 88-90", "td_88_90", "td_88_90"),
    "tv_88_90": ("TV 88-90", "tv_88_90", "tv_88_90"),
}
TABLE_OPTIONS = {
    "th_tf_00_02": N_("TH and TF 00-02, by sex"),
    "tgh_tgf_05": N_("TGH and TGF 05, by sex"),
    "th_00_02": N_("TH 00-02"),
    "tf_00_02": N_("TF 00-02"),
    "tgh_05": N_("TGH 05"),
    "tgf_05": N_("TGF 05"),
    "td_88_90": N_("TD 88-90"),
    "tv_88_90": N_("TV 88-90"),
    OWN: N_("The table that you imported"),
}
TABLE_SYNONYMS = {form: name for name, (text, *_) in BUILT_IN.items() for form in (text, name.replace("_", ""))}
TABLE_HELP = N_("A built-in table, such as TH 00-02 or TGF 05, or the name of one of yours. By default, the setting's.")


def scale(key: str, label: str) -> Rate[float]:
    text = N_("It multiplies the table's rates. 100 % leaves them as they are.")
    return Rate(key, label, text, default=1.0, minimum=0.1, maximum=5, listed="if_set")


def age_shifts(key: str) -> Flag[bool]:
    text = N_("Those that go with TH and TF 00-02, for cover on survival. They are unconfirmed.")
    return Flag(key, N_("Apply the age shifts"), text, default=False, listed="if_set")


CONTINUANCE_KINDS = {
    "incapacity_continuance": N_("Remaining in incapacity"),
    "incapacity_to_invalidity": N_("Passage to invalidity"),
    "invalidity_continuance": N_("Remaining in invalidity"),
    "incapacity_mortality": N_("Mortality in incapacity"),
    "invalidity_mortality": N_("Mortality in invalidity"),
}
CONTINUANCE_KIND = Choice(
    "kind", N_("Table"), N_("The BCAC table that it replaces."), required=True, options=CONTINUANCE_KINDS
)
CONTINUANCE_TABLES = Declaration(
    "continuance_tables",
    N_("Own claimant tables"),
    N_("Only to replace a BCAC table. Import it as it is published: ages down, months or years across."),
    (
        CONTINUANCE_KIND,
        Integer("entry_age", N_("Age on entry"), N_("In whole years."), required=True, minimum=0, maximum=75),
        Integer(
            "period",
            N_("Period"),
            N_("Months of incapacity, or years of invalidity."),
            required=True,
            minimum=0,
            maximum=75,
        ),
        Number(
            "lives", N_("Lives"), N_("Those who remain, or who become invalid in that month."), required=True, minimum=0
        ),
    ),
    ("kind", "entry_age", "period"),
    aliases=tuple(CONTINUANCE_KINDS),
    on_roll="kept",
    step="best_estimate",
)
