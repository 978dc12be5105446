"""The keys about the web's own deflection and its imperfection, wherever they stand."""

import math
import re

from pgstudy.rules.web_deflection import WebDeflection
from pgstudy.study import limits, measures
from pgstudy.study.keys import Keys
from pgstudy.study.spellings import UNITS
from pgstudy.study.wording import shown
from pgstudy.web import IMPERFECTION_SHAPES, TOLERANCE

KEY = "web_deflection"
_SHARE = re.compile(r"""([\d.]*)\s*[*×·]?\s*([bt])(?:_?w)?\s*(?:/([^A-Za-z"']+))?""")
_FORMS = 'Give a length such as "0.15 in", or a share of the web\'s depth or thickness: "b/500" or "t/2".'


def read_web_deflection(keys: Keys) -> WebDeflection | None:
    if not keys.has(KEY):
        return None
    raw = keys.resolved[KEY] = keys.get(KEY)
    return _limit(keys, KEY, raw)


def read_web_deflections(keys: Keys) -> list[WebDeflection]:
    """A list of limits of one form, by rising value and without repeats."""
    given = {_limit(keys, label, raw): raw for label, raw in keys.items(KEY, limits.CHART_POINTS)}
    found = sorted((limit for limit in given if not math.isnan(limit.value)), key=lambda limit: limit.value)
    if keys.get(KEY) == []:
        keys.fail(KEY, f"the list is empty. {_FORMS}")
    if len({limit.of for limit in found}) > 1:
        keys.fail(KEY, "an axis needs limits of one form. Give all as lengths, all as b/n or all as t/n.")
    keys.resolved[KEY] = [given[limit] for limit in found]
    return found


def _limit(keys: Keys, label: str, raw: object) -> WebDeflection:
    """From a length, "b/n", "t/n" or a multiple such as "1.5t"."""
    text = raw.strip() if isinstance(raw, str) else ""
    if share := _SHARE.fullmatch(text):
        times, side, over = share.groups()
        ratio = keys.value(label, over or "1", measures.POSITIVE) / keys.value(label, times or "1", measures.POSITIVE)
        if not math.isnan(ratio):
            with keys.at(label):
                keys.warn(label, measures.WEB_SHARE[side].judge(ratio, UNITS["ratio"][""], f"n in {side}/{ratio:g}"))
        return WebDeflection(ratio, "b" if side == "b" else "t")
    if not text[:1].isalpha() and measures.has_unit(text):
        return WebDeflection(keys.value(label, text, measures.WEB_SAG))
    keys.fail(label, f"{shown(raw)} cannot be used. {_FORMS}")
    return WebDeflection(math.nan)


def read_shape(keys: Keys) -> str:
    """The `imperfection_shape`. Left out, it stays out of the resolved study, as in stored ones that lack it."""
    key = "imperfection_shape"
    return (keys.has(key) and keys.choice(key, IMPERFECTION_SHAPES)) or IMPERFECTION_SHAPES[0]


def read_tolerance(keys: Keys) -> str:
    """The word "tolerance" if the `imperfection` is a word, and otherwise nothing."""
    raw = keys.get("imperfection")
    if isinstance(raw, str) and raw.strip().isalpha():
        if raw.strip().lower() in IMPERFECTION_SHAPES:
            keys.fail("imperfection", f'this is a shape: write imperfection_shape = "{raw.strip().lower()}".')
            return TOLERANCE
        return keys.choice("imperfection", [TOLERANCE]) or TOLERANCE
    return ""
