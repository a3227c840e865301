"""The factor of a correlation matrix, against its definition."""

import numpy as np
import pytest

from app.engine.notices import Refusal
from app.engine.samples.correlations import correlation_factor


@pytest.mark.parametrize("link", [0.0, 0.3, -0.5, 1.0])
def test_the_factor_gives_the_matrix_back_even_where_it_is_singular(link):
    matrix = np.where(np.eye(3), 1.0, link)
    factor = correlation_factor(matrix)
    assert factor @ factor.T == pytest.approx(matrix)


@pytest.mark.parametrize(
    ("matrix", "code"),
    [
        ([[1, 0.9, 0.9], [0.9, 1, -0.9], [0.9, -0.9, 1]], "correlations_impossible"),
        ([[1, 0.2], [0.3, 1]], "correlations_malformed"),
        ([[1, 1.2], [1.2, 1]], "correlations_malformed"),
        ([[0.9, 0], [0, 1]], "correlations_malformed"),
    ],
)
def test_what_is_no_correlation_matrix_is_refused(matrix, code):
    with pytest.raises(Refusal, match=code):
        correlation_factor(np.array(matrix, dtype=float))
