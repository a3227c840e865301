"""The wording of the notices on EIOPA's curve."""

from app.model.messages import Notices, information, warning


class CurveNotices(Notices):
    step = "data"

    eiopa_curve = information("{source}: the curve of {day} was read ({curve}).")
    eiopa_curve_undated = warning("{source}: the curve was read ({curve}), but the file does not give its date.")
