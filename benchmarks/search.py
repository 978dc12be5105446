"""The example optimisations, as whole commands."""

from collections.abc import Iterator
from statistics import median

from commands import Timing, study, timed_run


def describe(run: Timing) -> str:
    search = run.result["search"]
    return (
        f"{run.seconds:.1f} s, {run.megabytes:.0f} MB; {run.result['weight']['total']:,.0f} lb, "
        f"{'proven' if search['proven_optimal'] else 'not proven'}, {search['direct_solutions']} panels solved"
    )


def measure() -> Iterator[tuple[str, str, str]]:
    yield "optimize.toml without fatigue", describe(timed_run(study("optimize", "fatigue"))), "about 5 s, under 1 GB"
    pairs = [[timed_run(study("optimize", rules=rules)) for rules in ("basler", "aisc360-lrfd")] for _ in range(3)]
    basler, aisc = pairs[-1]
    yield "optimize.toml", describe(basler), "about 30 s, under 1 GB"
    yield "optimize.toml under aisc360-lrfd", describe(aisc), "proven"
    ratios = [aisc.seconds / basler.seconds for basler, aisc in pairs]
    spread = f"the median of three pairs, from {min(ratios):.2f} to {max(ratios):.2f}"
    yield "Its time over that under Basler's rules", f"{median(ratios):.2f}: {spread}", "2 or less"
    worst = study("optimize", fatigue={"cycles": 2_000_000, "imperfection_shape": "worst"})
    yield "optimize.toml in the worst shape", describe(timed_run(worst)), ""
    yield "highway.toml", describe(timed_run(study("highway"))), "about 60 s"
