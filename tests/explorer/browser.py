"""Working the explorer in a real browser, as a person would."""

import math
import os
import re
import shutil
from contextlib import contextmanager
from fractions import Fraction

import numpy as np
import pytest

SETTING = "PGSTUDY_BROWSER"
NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome", "msedge", "microsoft-edge")
QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
LAPTOP = {"viewport": {"width": 1366, "height": 768}}
PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}


@contextmanager
def launched():
    api = pytest.importorskip("playwright.sync_api", reason="the explorer's tests need playwright")
    program = os.environ.get(SETTING) or next(filter(None, map(shutil.which, NAMES)), None)
    if not program:
        pytest.skip(f"no Chromium, Chrome or Edge is on the PATH; install one, or give its path in {SETTING}")
    with api.sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=QUIET)
        yield browser
        browser.close()


class Explorer:
    """A browser's window. `faults` gathers its pages' errors, and anything that they ask for but their own file."""

    def __init__(self, browser, device):
        self.page = browser.new_page(permissions=["clipboard-read", "clipboard-write"], offline=True, **device)
        self.url, self.dataset, self.faults = "", None, []
        self.page.set_default_timeout(120_000)
        self.page.on("pageerror", lambda error: self.faults.append(error.stack))
        self.page.on("console", lambda message: message.type == "error" and self.faults.append(message.text))
        self.page.on("request", lambda request: self._asks(request.url))

    def open(self, file, dataset):
        self.url, self.dataset = file.as_uri(), dataset
        self.page.mouse.move(0, 0)
        self.page.goto(self.url)
        self.page.wait_for_selector("body:not([data-state=loading])")
        return self

    def _asks(self, url):
        if url != self.url and not url.startswith(("data:", "blob:")):
            self.faults.append(url)

    def text(self, selector):
        return self.page.text_content(selector)

    def texts(self, selector):
        return self.page.locator(selector).all_text_contents()

    def named(self, key):
        """The text of each element on the card that has this data attribute, by its value."""
        read = f"nodes => Object.fromEntries(nodes.map(node => [node.dataset.{key}, node.textContent]))"
        return self.page.eval_on_selector_all(f"#card [data-{key}]", read)

    @property
    def axes(self):
        return [name for name in (self.page.input_value(side) for side in ("#x", "#y")) if name]

    def pixel(self, at):
        """The middle of the cell at these indices. Cells meet halfway between an axis's values."""
        self.page.evaluate("document.getElementById('map').scrollIntoView({ block: 'nearest' })")
        box, shares = self.page.locator("#map .nsewdrag").first.bounding_box(), [0.5, 0.5]
        for side, axis in enumerate(self.axes):
            if len(values := self.dataset[axis].values) > 1:
                ends = 1.5 * values[[0, -1]] - 0.5 * values[[1, -2]]
                shares[side] = (values[at[axis]] - ends[0]) / (ends[1] - ends[0])
        return box["x"] + shares[0] * box["width"], box["y"] + (1 - shares[1]) * box["height"]

    def _await(self, selector, at):
        """Until the element names this cell, since plotly answers the pointer a moment late."""
        named = "([selector, cell]) => document.querySelector(selector).dataset.cell === cell"
        cell = " ".join(map(str, [*(at[axis] for axis in self.axes), 0][:2]))
        self.page.wait_for_function(named, arg=[selector, cell])

    def hover(self, **at):
        self.page.mouse.move(*self.pixel(at))
        self._await("#card", at)

    def click(self, **at):
        self.hover(**at)
        self.page.mouse.click(*self.pixel(at))
        self._await("#study", at)

    def tap(self, **at):
        self.page.touchscreen.tap(*self.pixel(at))
        self._await("#study", at)

    def slide(self, **at):
        for axis, index in at.items():
            self.page.fill(f"#at-{axis}", str(index))

    def choose(self, **at):
        """With the sliders and a click."""
        shown = self.axes
        self.slide(**{axis: index for axis, index in at.items() if axis not in shown and self.dataset.sizes[axis] > 1})
        self.click(**at)

    def cells(self):
        """What plotly was given to colour, with a row for each value of the axis that runs up."""
        return np.array(self.page.evaluate("document.getElementById('map').data[0].z"), float)

    def study(self):
        return self.page.input_value("#study-text")

    def assert_shows(self, point):
        """Every number on the card is that of this point of the store."""
        shown = self.named("name")
        for name, text in shown.items():
            if name in point:
                assert_reads(text, point[name])
        if "weight" not in point or np.isnan(point.weight):
            assert not self.page.is_visible("#section") and "weight" not in shown
            return
        assert {"weight", *(name for name in point if name.startswith("utilization"))} <= set(shown)
        bottom = "bottom_" * ("bottom_flange_width" in point)
        plates = {"web": ("depth", "web_thickness"), "top": ("flange_width", "flange_thickness")}
        plates["bottom"] = (f"{bottom}flange_width", f"{bottom}flange_thickness")
        plates |= {"stiffener": ("stiffener_width", "stiffener_thickness")} if "stiffener_width" in point else {}
        labels, unit = self.named("plate"), point.depth.units
        assert set(labels) == set(plates)
        for part, (width, thickness) in plates.items():
            first, second = labels[part].split(" × ")
            assert_reads(f"{first} {unit}", point[width])
            assert_reads(second, point[thickness])
        read = "nodes => nodes.flatMap(node => [+node.getAttribute('width'), +node.getAttribute('height')])"
        drawn = np.array(self.page.eval_on_selector_all("#section [data-part]", read))
        sizes = np.array([float(point[name]) for name in (*plates["top"], *plates["web"][::-1], *plates["bottom"])])
        np.testing.assert_allclose(drawn / sizes, drawn[3] / sizes[3], rtol=1e-5)


def assert_reads(text, stored):
    """To half of the last digit: the fourth, the units' or, of a utilisation, the third decimal."""
    value = float(stored)
    if flags := stored.attrs.get("flag_meanings", "").split():
        assert text == flags[int(value)].replace("_", " ")
    elif math.isnan(value):
        assert text == "none"
    else:
        digits, unit = re.fullmatch(r"([\d,./]+(?: \d+/\d+)?) ?(.*)", text).groups()
        step = min(10 ** (math.floor(math.log10(value or 1)) - 3), 1)
        step = 1e-3 if stored.name.startswith("utilization") else step
        assert abs(sum(map(Fraction, digits.replace(",", "").split())) - value) <= step / 2 * (1 + 1e-6), stored.name
        assert unit == stored.units.strip("1")
