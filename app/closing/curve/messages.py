"""The wording of the notices on EIOPA's curve."""

from app.model.messages import Notices, information


class CurveNotices(Notices):
    step = "data"

    eiopa_curve = information("{source}: the curve of {day} was read ({curve}).")
