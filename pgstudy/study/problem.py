"""What a girder must meet: [material], [span] and [limits], joined with its loads, bridge, deck and fatigue."""

import math
import re
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from pgstudy.design.problem import Problem
from pgstudy.mechanics.bridge import Deck
from pgstudy.mechanics.loads import Loading
from pgstudy.mechanics.material import ELASTIC_MODULUS, POISSON, RESIDUAL_STRESS, UNIT_WEIGHT, Material
from pgstudy.rules import RuleSet
from pgstudy.rules.base import stages_of
from pgstudy.rules.deflection import DeflectionLimit, Sag
from pgstudy.rules.extras import extras_of
from pgstudy.study import measures
from pgstudy.study.bracing import CONTINUOUS as CONTINUOUS
from pgstudy.study.bracing import read_bracing
from pgstudy.study.bridge import read_bridge
from pgstudy.study.codes import Codes
from pgstudy.study.deck import read_deck, read_pours, warn_of_weight
from pgstudy.study.eurocode import read_settings
from pgstudy.study.fatigue import read_fatigue
from pgstudy.study.grades import Grades
from pgstudy.study.keys import Keys
from pgstudy.study.loads import read_loads
from pgstudy.study.measures import length_text
from pgstudy.study.quantity import write_quantity
from pgstudy.study.spans import Spans, read_spans
from pgstudy.study.stages import Staging
from pgstudy.study.web import read_web_deflection
from pgstudy.study.welds import check_tensile_strength
from pgstudy.units import SYSTEMS

_DEEP_BEAM = 3
"""Under this ratio of span to depth, beam theory is in doubt, and so is the span's unit."""

_HARDENING = 1.7
"""No usual plate is specified with a tensile strength of more than this many times its yield stress."""

Axes = Mapping[str, tuple[float, ...]]


class Setting(NamedTuple):
    """A problem, which is None if its spans could not be read, and the range of the girder's length in the study.

    `codes` are the rules with the study's settings.
    """

    problem: Problem | None
    shortest: float
    longest: float
    layout: Spans | None = None
    codes: Codes | None = None

    @classmethod
    def of(cls, problem: Problem | None, spans: Spans, codes: Codes | None = None) -> "Setting":
        return cls(problem, spans.total, spans.greatest_total, spans, codes)

    @property
    def spans(self) -> Spans:
        return self.layout or Spans.of((self.shortest, self.longest))


def read_material(
    root: Keys,
    others: tuple[float, ...] | None = None,
    welded: bool = True,
    codes: Codes | None = None,
    named: bool = False,
) -> Material:
    """`others` are the yield stresses that another table gives, which make this one optional.

    They are `named` if they are the nominal ones of grades.
    """
    keys, grades = root.table("material"), Grades.of(*codes.every if codes else ())
    modulus = extras_of(codes and codes.rules).elastic_modulus
    stress, is_graded = _read_steel(keys, grades, others, named)
    material = Material(
        stress,
        keys.number("elastic_modulus", measures.ELASTIC_MODULUS, modulus),
        keys.number("poisson", measures.POISSON, POISSON),
        keys.number("density", measures.DENSITY, UNIT_WEIGHT),
        keys.number("residual_stress", measures.RESIDUAL_STRESS, RESIDUAL_STRESS),
        keys.optional("tensile_strength", measures.TENSILE_STRENGTH) if welded else None,
    )
    if modulus != ELASTIC_MODULUS and "elastic_modulus" not in keys.data:
        keys.resolved["elastic_modulus"] = write_quantity(modulus, "GPa", "stress")
    if strength := material.tensile_strength:
        if strength < stress:
            keys.fail("tensile_strength", "it is below the yield stress. Check both, and their units.")
        elif strength > _HARDENING * stress:
            keys.warn("tensile_strength", f"it is {strength / stress:.3g} times the yield stress. Give the least F_u.")
        check_tensile_strength(root, material, others or (), "Remove it, and each steel takes its usual least value.")
    return grades.extras.graded(material) if is_graded else material


def _read_steel(keys: Keys, grades: Grades, others: tuple[float, ...] | None, named: bool) -> tuple[float, bool]:
    """The yield stress, and whether it is a grade's nominal one."""
    mixed = "A grade's yield stress falls with thickness, and a plain one does not: give all steels the same way."
    if grades.given(keys):
        if others is not None and not named and grades.extras.grades:
            keys.fail("grade", f"another table gives the steels by their yield stress. {mixed}")
        return grades.read(keys), True
    if named and grades.extras.grades:
        keys.refuse("yield_stress", f"another table gives the steels by their grade. {mixed}")
    elif keys.has("yield_stress") or others is None:
        if grades.extras.grades and "yield_stress" not in keys.data:
            keys.require("grade", f"Choose from {', '.join(grades.extras.grades)}, or give a yield_stress instead.")
            return math.nan, False
        return keys.number("yield_stress", measures.YIELD_STRESS), False
    return min(others or (), default=math.nan), named


def read_problem(
    root: Keys,
    material: Material,
    rules: RuleSet,
    axes: Axes,
    no_envelopes: str = "",
    compare: RuleSet | None = None,
    further: tuple[RuleSet, ...] = (),
) -> Setting:
    """`axes` are the values that a chart or a grid gives in place of the study's.

    It must suit `compare` and any `further` rules too.
    """
    keys = root.table("span")
    spans = read_spans(keys, axes.get("span"))
    bracing = read_bracing(keys, spans, axes.get("unbraced_length", ()))
    self_weight = keys.flag("self_weight", True)

    staging = Staging.of(rules, compare, *further)
    bridge = read_bridge(root.table("bridge")) if staging.takes(root, "bridge") else None
    slab = root.table("deck") if staging.takes(root, "deck") else None
    deck, pours = (read_deck(slab, bridge), read_pours(slab, spans)) if slab else (None, ())

    if "span" in axes:
        no_envelopes = no_envelopes or "an envelope holds for one span. Remove the span axis, or give the loads."
    loads = read_loads(root, spans, no_envelopes, staging, bridge, deck)
    all_read = len(loads) == len(root.resolved["loads"])
    if not root.resolved["loads"] and "bridge" not in root.data:
        _judge_no_loads(root, self_weight, deck)
    if all_read:
        warn_of_weight(root, deck, bridge, loads)
    sags = root.table("limits")
    live, total = (_read_deflection(sags, key, spans.shortest) for key in ("deflection", "total_deflection"))
    of_web, fatigue = read_web_deflection(sags), None
    if root.has("fatigue"):
        fatigue = read_fatigue(
            root.table("fatigue"),
            staged=stages_of(rules) is not None,
            on_bridge=bridge is not None,
            has_live_loads=any(load.case == "live" for load in loads),
            web_limited=of_web is not None or "web_deflection" in axes,
            has_web_rule=extras_of(rules).has_web_rule,
        )
    held = root.resolved["span"].get("unbraced_length") == CONTINUOUS and "unbraced_length" not in axes
    codes = read_settings(root, Codes(rules, compare, further), loads, held)
    if math.isnan(spans.total):
        return Setting.of(None, spans, codes)
    problem = None
    with root.at("loads"):
        length = spans.lengths[0] if spans.varies else spans.total
        loading = Loading(length, loads, self_weight=self_weight, piers=spans.piers, pours=pours, **bracing)
        problem = Problem(material, loading, codes.rules, deck=deck, bridge=bridge)
        if all_read:  # one that was refused may be the one that the limits need
            problem = replace(
                problem,
                deflection_limit=live,
                total_deflection_limit=total,
                web_deflection_limit=of_web,
                fatigue=fatigue,
            )
    return Setting.of(problem, spans, codes)


def _judge_no_loads(root: Keys, self_weight: bool, deck: Deck | None) -> None:
    weights = ["its own weight"] * self_weight + ["the deck"] * bool(deck and deck.self_weight)
    if weights:
        root.warn("loads", f"there are none, so the girder carries only {' and '.join(weights)}.")
    elif root.get("loads") in (None, []):
        root.require("loads", "Without its own weight the girder carries nothing: add [[loads]].")
        root.refuse("loads", "the list is empty and self_weight is false, so the girder carries nothing. Add a load.")


def warn_if_deep(keys: Keys, key: str, span: float, depth: float) -> None:
    if span < _DEEP_BEAM * depth:
        system = keys.reading.system
        sizes = f"{length_text(depth, system, 'length')} is very deep for a span of {length_text(span, system)}"
        keys.warn(key, f"{sizes}, and beam theory may not hold. Check the units of both.")


def _read_deflection(keys: Keys, key: str, span: float) -> DeflectionLimit | None:
    """As n or "L/n", or as a length. A small bare number may be either, so it is held to both."""
    raw, least = keys.get(key), measures.DEFLECTION.usual[0]
    if isinstance(raw, str) and (
        match := re.fullmatch(r"\s*(?:L|span|1)\s*/([^\"'A-Za-z]*(?:e\d+)?)", raw, re.IGNORECASE)
    ):
        ratio = keys.value(key, match[1], measures.DEFLECTION)
        keys.resolved[key] = raw.strip() if ratio < least else ratio
        return ratio
    if isinstance(raw, str) and measures.has_unit(raw):
        return Sag(keys.number(key, measures.SAG))
    if not keys.has(key):
        return None
    ratio = keys.number(key, replace(measures.DEFLECTION, usual=(0, measures.DEFLECTION.usual[1])))
    if not ratio < least:
        return ratio
    system = keys.reading.system
    sag = Sag(ratio / SYSTEMS[system].convert(1.0, "length"), ratio)
    as_length, as_share = (length_text(value, system, "length", 4) for value in (sag.length, span / ratio))
    keys.warn(
        key,
        f"a number is n in span/n, and span/{ratio:g} is {as_share}. In case {as_length} was meant, the lesser of the "
        f'two is taken. Write "L/{ratio:g}" or "{as_length}".',
    )
    return sag
