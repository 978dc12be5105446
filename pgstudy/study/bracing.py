"""The keys of [span] that say how the girder is held sideways."""

import math
from collections.abc import Sequence
from typing import Any

from pgstudy.mechanics.bracing import equal_segments
from pgstudy.study import limits, measures
from pgstudy.study.keys import Keys, spelling
from pgstudy.study.measures import length_text
from pgstudy.study.spans import Spans

CONTINUOUS = "continuous"


def read_bracing(keys: Keys, spans: Spans | Sequence[float], axis: Sequence[float]) -> dict[str, Any]:
    """The fields of a `Loading`, for a study of these `spans`, and with any `axis` of unbraced lengths."""
    unbraced, spans = _read_unbraced(keys), Spans.of(spans)
    lengths = [length for length in (axis or [unbraced or 0.0]) if length > 0]
    with keys.at("unbraced_length"):
        for length in filter(None, (unbraced, *lengths)):
            mend = f'Check the unit, or write "{CONTINUOUS}".'
            limits.enforce(spans.greatest_total / length, limits.SEGMENTS, "unbraced segments", mend)
        _warn_of_remainder(keys, spans.lengths, lengths)
    if unbraced and unbraced > spans.longest * (1 + 1e-9):
        which = "every" if spans.piers else "the"
        keys.warn("unbraced_length", f"it is longer than {which} span, so only the supports brace the girder.")

    positions: list[float] = []
    if keys.has("braces"):
        given = keys.numbers("braces", measures.POSITION, limits.SEGMENTS)
        positions = [spans.on_girder(keys, f"braces[{place}]", x) for place, x in enumerate(given, 1)]
        if unbraced or lengths:
            keys.fail("braces", f'it takes the place of unbraced_length. Remove that, or make it "{CONTINUOUS}".')
            positions = []
    rotation = keys.choice("flange_rotation", ("free", "restrained")) if keys.has("flange_rotation") else ""
    return {
        "unbraced_length": None if unbraced is None or math.isnan(unbraced) else unbraced,
        "brace_positions": tuple(sorted(x for x in positions if not math.isnan(x + spans.total))),
        "flange_rotation": rotation or None,
    }


def _read_unbraced(keys: Keys) -> float | None:
    raw = keys.get("unbraced_length")
    if measures.is_word(raw):
        if spelling(raw) != CONTINUOUS:
            keys.fail("unbraced_length", f'give a length with its unit, or "{CONTINUOUS}". Leave it out for no braces.')
        keys.resolved["unbraced_length"] = CONTINUOUS
        return 0.0
    length = keys.optional("unbraced_length", measures.UNBRACED_LENGTH)
    if length == 0:
        keys.warn("unbraced_length", "a length of zero means continuous bracing. Leave it out for no braces.")
    return length


def _warn_of_remainder(keys: Keys, spans: Sequence[float], lengths: Sequence[float]) -> None:
    uneven = ((span, length) for span in spans if span > 0 for length in lengths if not equal_segments(span, length))
    if first := next(uneven, None):
        span, length = (length_text(value, keys.reading.system) for value in first)
        keys.warn(
            "unbraced_length",
            f"{length} does not divide the span of {span}, so a segment that long is taken to stand wherever it is "
            "worst, with a moment-gradient factor of 1. Give the positions as braces for a closer check.",
        )
