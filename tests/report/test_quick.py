"""The quicker axes and canvas of saved figures draw what matplotlib's own do."""

import io

import numpy as np
import pytest
from matplotlib import rc_context
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.image import imread
from scipy.ndimage import minimum_filter

from pgstudy.report import style
from pgstudy.report.quick import QuickAxes


def chart(y, pinned):
    figure = style.new_figure(4, 3, "A title, jÅ", "Area ratio A_w/A_f", symbols=True)
    axes = style.place_axes(figure, 0.9, 0.6, 2.8, 1.6)
    style.style_axes(axes, "Length L_b", "Stress F_y")
    axes.plot([-0.3, 0.1, 0.7], y, label="line")
    axes.set_xlim(-0.3, 0.7)
    axes.legend()
    if pinned:
        style.pin_labels(axes, 0.6)
    return figure


def pixels(figure):
    figure.canvas.draw()
    return np.array(figure.canvas.buffer_rgba(), int)


CHARTS = pytest.mark.parametrize(
    ("y", "pinned"), [([0, 5, 3], True), ([0, 5, 3], False), ([1e9, 3e9, 2e9], True)], ids=["plain", "free", "offset"]
)


def both(y, pinned):
    with rc_context({"text.hinting": "none"}):
        usual = chart(y, pinned)
        assert not isinstance(usual.axes[0], QuickAxes)
        expected = pixels(usual)
    with style.unhinted():
        return expected, chart(y, pinned)


@CHARTS
def test_the_axes_give_the_very_same_pixels(y, pinned):
    expected, quick = both(y, pinned)
    assert isinstance(quick.axes[0], QuickAxes)
    FigureCanvasAgg(quick)
    with style.unhinted():
        assert np.array_equal(pixels(quick), expected)


@CHARTS
def test_stamped_text_has_all_its_ink_within_a_pixel_of_its_place(y, pinned):
    expected, quick = both(y, pinned)
    with style.unhinted():
        found = pixels(quick)
        assert np.array_equal(found, pixels(chart(y, pinned)))
    assert (255 - found).sum() == pytest.approx((255 - expected).sum(), rel=0.01)
    for one, other in ((found, expected), (expected, found)):
        is_dark, near = one[..., 0] < 100, minimum_filter(other[..., 0], 3)
        assert is_dark.sum() > 1000 and (near[is_dark] < 200).all()


def test_a_users_own_settings_and_resolution_are_met():
    file = io.BytesIO()
    with rc_context({"xtick.minor.visible": True, "ytick.minor.visible": True}), style.unhinted():
        figure = chart([0, 5, 3], pinned=False)
        figure.axes[0].set_title("Placed by measuring")
        figure.savefig(file, dpi=50)
    assert imread(io.BytesIO(file.getvalue())).shape == (150, 200, 4)
