"""Bridges: the time of a check, and searches beside NSBA's standard girders."""

import time
from collections.abc import Iterator
from statistics import mean, median
from typing import Any

from commands import study, timed_run

import pgstudy
from pgstudy.design.problem import Search
from pgstudy.design.results import GirderCheck

GIRDERS = ("80", "100", "110", "130", "2x100", "2x130", "2x145", "2x190")
LEAST_WIDTH, LEAST_THICKNESS = 14.0, 1.0
"""Inches: no published flange is smaller."""


def inches(sizes: tuple[float, ...], least: float = 0.0, most: float = float("inf")) -> list[str]:
    return [f"{size} in" for size in sizes if least <= size <= most]


def field_splices(published: GirderCheck) -> tuple[float, ...]:
    """Each two-span girder has one at its first step."""
    steps = published.girder.steps
    return (steps[0].position, steps[-1].position) if published.problem.loading.piers else ()


def fair_search(name: str, published: GirderCheck) -> dict[str, Any]:
    """With the same least plates and field splices, no greater depth, and no narrower top flange."""
    girder, stock = published.girder, published.problem.stock
    search = {
        "web_depth": inches(stock.web_depth, most=girder.section.depth),
        "max_depth": f"{girder.overall_depth} in",
        "flange_width": inches(stock.flange_width, min(section.top.width for section in girder.sections)),
        "bottom_flange_width": inches(stock.flange_width, LEAST_WIDTH),
        "flange_thickness": inches(stock.flange_thickness, LEAST_THICKNESS),
        "flange_steps": 2,
    }
    splices = {"field_splices": inches(field_splices(published))} if field_splices(published) else {}
    return study(f"nsba/{name}", "girder", kind="optimize", search=search | splices)


def plates(result: dict[str, Any]) -> float:
    return result["weight"]["web"] + result["weight"]["flanges"]


def check_seconds(data: dict[str, Any]) -> float:
    start = time.perf_counter()
    pgstudy.run(data)
    return time.perf_counter() - start


def measure() -> Iterator[tuple[str, str, str]]:
    seconds = [check_seconds(study("nsba/2x190")) for _ in range(6)]
    measured = f"{median(seconds[1:]):.2f} s; {seconds[0]:.2f} s the first time, with the imports"
    yield "Checking 2 × 190 ft, without figures", measured, "under 1 s"
    savings = []
    for name in GIRDERS:
        published = pgstudy.run(study(f"nsba/{name}"))
        check, before = published.details, published.data
        run = timed_run(fair_search(name, check))
        found = run.result
        savings.append([plates(found) / plates(before) - 1, found["weight"]["total"] / before["weight"]["total"] - 1])
        girder = pgstudy.parse_study(study(f"nsba/{name}", girder=run.girder)).girder
        joints = Search(field_splices=field_splices(check))
        weights = f"{plates(before):,.0f} to {plates(found):,.0f} lb, {savings[-1][0]:+.1%}"
        work = (
            f"{savings[-1][1]:+.1%} with stiffeners, {len(check.girder.stiffeners)} to {len(girder.stiffeners)} pairs; "
            f"{joints.butt_welds(check.girder)} to {joints.butt_welds(girder)} butt welds"
        )
        effort = f"{run.seconds:.0f} s, {run.megabytes:.0f} MB"
        yield f"Search beside {name}", f"{weights}; {work}; {effort}", "no heavier; about 60 s, under 1 GB"
    yield "Mean", "{:+.1%}; {:+.1%} with stiffeners".format(*map(mean, zip(*savings, strict=True))), "−5%"
