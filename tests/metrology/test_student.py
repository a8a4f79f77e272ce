import numpy as np
import pytest
from scipy import stats

from labunc.metrology.student import t_beyond


@pytest.mark.parametrize("tail", [0.49, 0.25, 0.15865, 0.025, 0.005, 0.00135, 1e-4, 1e-9])
def test_quantiles_are_those_of_scipy(tail):
    dofs = [0.5, 4.7, *range(1, 120), 499, 999, 1000, 1001, 5000, 1e9, 1e300, np.inf]
    found = [t_beyond(tail, dof) for dof in dofs]
    assert found == pytest.approx(stats.t.isf(tail, dofs), rel=1e-10)
