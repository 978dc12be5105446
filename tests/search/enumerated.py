"""Plain brute force over a small catalogue of girders, with steps or without."""

from dataclasses import replace
from itertools import combinations, pairwise, product

import numpy as np

from pgstudy.design.breathing import Solutions
from pgstudy.design.check import check_girder, size_stiffeners, weigh
from pgstudy.design.member import Member, worst
from pgstudy.design.problem import Girder, Stiffener
from pgstudy.mechanics.pieces import Step
from pgstudy.mechanics.section import Plate, Section


def with_loading(asked, **changes):
    return replace(asked, loading=replace(asked.loading, **changes))


def profiles(asked, search, symmetric):
    """Every flange, as (places of its joints, thicknesses), from the rules as the manual states them."""
    loading, stock = asked.loading, asked.stock
    grid = np.arange(stock.step_grid, loading.span - 1e-6, stock.step_grid).tolist()
    splices, most = list(search.field_splices), search.flange_steps * len(loading.spans)
    for chosen in (chosen for count in range(most + 1) for chosen in combinations(grid, count)):
        places = sorted([*chosen, *splices])
        if (
            (symmetric and places != [loading.span - x for x in places[::-1]])
            or np.diff([0, *places, loading.span]).min() < stock.min_piece - 1e-6
            or any(sum(a <= x <= b for x in chosen) > search.flange_steps for a, b in pairwise(loading.supports))
        ):
            continue
        for plates in product(stock.flange_thickness, repeat=len(places) + 1):
            steps = [pair for x, pair in zip(places, pairwise(plates), strict=True) if x not in splices]
            if all(1 < max(pair) / min(pair) <= 2 for pair in steps) and not (symmetric and plates != plates[::-1]):
                yield places, plates


def stepped(depth, splices, parts, top, bottom):
    """`parts` holds (web thickness, top width, bottom width) between the field splices."""

    def section(x):
        web, *widths = parts[np.searchsorted(splices, x, "right")]
        thicknesses = (plates[np.searchsorted(places, x, "right")] for places, plates in (top, bottom))
        return Section(depth, web, *map(Plate, widths, thicknesses))

    places = sorted({*top[0], *bottom[0]})
    return Girder(section(0.0), steps=tuple(Step(x, section(x)) for x in places if section(x) != section(x - 1)))


def is_symmetric(girder, span):
    pieces = [(round(end - start, 6), section) for start, end, section in girder.pieces(span)]
    return pieces == pieces[::-1]


def fails_with_any_stiffeners(member):
    """By the part of `check_girder` that is not given the stiffeners, with its cheapest checks first."""
    kind = type(member)
    return any(worst(stage(member), 0) > 1.001 for stage in (kind.deflection, kind.bending, kind.section_checks))


def is_lighter(member, girder, weight):
    """With its stiffeners sized, which costs far less than a check."""
    return weight == np.inf or weigh(member, size_stiffeners(member, girder)).total < weight


def brute_force(asked, search, symmetric=False):
    """The least objective: girders in rising order of their plates, each with every set of stiffeners.

    Symmetric plates under symmetric load have symmetric stiffeners. With `symmetric`, there are no other plates.
    """
    stock, loading, splices = asked.stock, asked.loading, search.field_splices
    flanges, widths = list(profiles(asked, search, symmetric)), stock.flange_width
    pairs = list(product(flanges, flanges) if search.unequal_flanges else zip(flanges, flanges, strict=True))
    widths = list(product(widths, widths) if search.unequal_flanges else zip(widths, widths, strict=True))
    listed = []
    for parts in product([(web, *pair) for web in stock.web_thickness for pair in widths], repeat=len(splices) + 1):
        for depth, (top, bottom) in product(stock.web_depth, pairs) if parts == parts[::-1] or not symmetric else ():
            girder = stepped(depth, splices, parts, top, bottom)
            plates = asked.material.density * sum((b - a) * s.area for a, b, s in girder.pieces(loading.span))
            listed.append((plates, search.splice_weight * (len(top[0] + bottom[0]) - 2 * len(splices)), girder))
    best, solutions = np.inf, Solutions(asked)
    for plates, allowance, girder in sorted(listed, key=lambda one: one[0] + one[1]):
        if plates + allowance >= best:
            break
        member = Member(asked, girder.section, steps=girder.steps)
        if girder.overall_depth > search.depth_limit or fails_with_any_stiffeners(member):
            continue
        mirrored = loading.symmetric and is_symmetric(girder, loading.span)
        reach = loading.span / 2 + 1e-6 if mirrored else loading.span
        taken = {*loading.bearings, *asked.cross_frames}
        grid = [x for x in np.arange(stock.stiffener_grid, reach, stock.stiffener_grid) if x not in taken]
        for chosen in (chosen for count in range(len(grid) + 1) for chosen in combinations(grid, count)):
            places = {*chosen, *(loading.span - x for x in chosen if mirrored)}
            given = replace(girder, stiffeners=tuple(map(Stiffener, places)))
            if len(places) > search.count_limit or not is_lighter(member, given, best - allowance):
                continue
            check = check_girder(asked, given, solutions=solutions)
            if check.passes:
                best = min(best, check.weight.total + allowance)
    assert best < np.inf, "the case is no test if nothing passes"
    return best


def objective(optimum, search):
    check = optimum.design.check
    assert check.passes
    return check.weight.total + search.splice_weight * search.butt_welds(check.girder)
