"""The sizes of the sensitivities."""

from app.language import N_
from app.model.fields import Rate

SENSITIVITIES = {
    key: Rate(f"sensitivity.{key}", label, text, default=default, minimum=0, maximum=most, listed="never")
    for key, label, text, default, most in (
        ("rates", N_("Interest rates"), N_("The parallel shift of the curve, in points."), 0.005, 0.03),
        ("equities", N_("Equities"), N_("The fall, and the rise, of all that bears equity risk."), 0.25, 0.9),
        ("loss_ratio", N_("Loss ratio"), N_("The change in every expected loss ratio, in points."), 0.05, 0.5),
        ("reserves", N_("Reserves"), N_("The change in the future payments of non-life and health claims."), 0.1, 0.9),
    )
}
