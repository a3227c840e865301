"""The wording of what the checklist lacks."""

from app.language import _
from app.model.messages import Notices, warning


class UndertakingNotices(Notices):
    step = "data"
    formats = {"label": _}

    input_missing = warning("“{name:label}” is missing. Usually held by: {holder:label}.")
