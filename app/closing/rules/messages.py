"""The wording of the notices on a matrix of correlations."""

from app.model.messages import Notices, warning


class RulesNotices(Notices):
    step = "data"

    correlations_malformed = warning(
        "A correlation matrix is symmetric, with 1 on its diagonal and every entry between -1 and 1."
    )
    correlations_impossible = warning(
        "These correlations cannot all hold at once: their matrix has a negative eigenvalue ({eigenvalue:factor}). "
        "Bring the strongest ones nearer to 0."
    )
