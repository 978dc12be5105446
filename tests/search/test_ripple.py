"""The bound that solved long panels give on others of another length, against direct solutions."""

import numpy as np
import pytest

from pgstudy.search.ripple import least_of_long_panels
from pgstudy.web import estimate_range
from pgstudy.web.samples import Sample


def rows(alphas, stresses=(19.0, 0.0, 9.0, 0.0)):
    return np.array([(250.0, 250 * alpha, 1.0, *stresses, -1.0) for alpha in alphas])


@pytest.mark.parametrize("stresses", [(19.0, 0.0, 9.0, 0.0), (12.0, 2.5, 4.0, 1.0)], ids=str)
@pytest.mark.slow
def test_a_few_solutions_bound_the_others_closely(stresses):
    alphas = np.arange(6, 9, 0.13)
    ratios = [Sample(alpha, 250, *stresses).solved_range() for alpha in alphas] / estimate_range(alphas, 250, *stresses)
    panels = rows(alphas, stresses)
    least = least_of_long_panels(panels, panels[:9], ratios[:9])
    assert np.all(least <= ratios) and np.all(least > 0.95 * ratios)


def test_it_needs_enough_like_panels_over_a_whole_tooth():
    def bounded(asked, solved):
        return (least_of_long_panels(asked, solved, np.linspace(1, 1.01, len(solved))) > 0).tolist()

    solved = rows(np.linspace(8, 9.2, 6))
    assert bounded(rows([3, 5, 6, 13, 14]), solved) == [False, False, True, True, False]
    assert bounded(rows([10], (19.0, 0.1, 9.0, 0.0)), solved) == [False]
    assert bounded(rows([10]), solved[[0, 1, 4, 5]]) == [False]
    assert bounded(rows([10]), rows(np.linspace(8, 8.6, 20))) == [False]
    assert bounded(rows([3]), rows(np.linspace(2, 3.5, 20))) == [False]
