"""What runs along a girder, as plain data: forces, reactions and camber, and what a girder in stages has besides."""

from collections.abc import Iterable, Mapping

from pgstudy.design.diagrams import Diagrams, Extremes, Reaction
from pgstudy.design.staged_diagrams import DEAD_STAGES, StagedDiagrams
from pgstudy.design.staged_tables import Region, Shares, StagedSection
from pgstudy.mechanics.bridge import Studs
from pgstudy.mechanics.composite import Elastic
from pgstudy.report.converter import Converter, Data

_STANDING = ("dead", *DEAD_STAGES, "surfacing")


def along_data(diagrams: Diagrams, studs: Studs | None, plain: Converter) -> Data:
    """Where a table holds dead and live load together, forces, reactions and camber say what they lack."""
    data = _along(diagrams, plain)
    if not isinstance(diagrams, StagedDiagrams):
        return data
    if diagrams.distribution:
        own = {name: _along(one, plain) for name, one in diagrams.positions.items()}
        for key in ("forces", "camber"):
            data[key]["positions"] = {name: _without(one[key], "x", "position") for name, one in own.items()}
        for support, reaction in enumerate(data["reactions"]):
            reaction["positions"] = {name: _without(one["reactions"][support], "position") for name, one in own.items()}
        data["distribution"] = _distribution(diagrams.distribution, plain)
    data["sections"] = [_section(one, plain) for one in diagrams.sections]
    if studs and (rows := diagrams.studs):
        count = plain(rows.total)
        data["studs"] = {
            "diameter": plain(studs.diameter, "length"),
            "pitch": plain(studs.pitch, "length"),
            "x": plain.each(diagrams.x, "length"),
            "per_row": rows.per_row.astype(int).tolist(),
            "greatest_pitch": plain.each(rows.pitch, "length"),
            "count": None if count is None else round(count),
        }
    return data


def _without(data: Data, *keys: str) -> Data:
    return {key: value for key, value in data.items() if key not in keys}


def _along(diagrams: Diagrams, plain: Converter) -> Data:
    def lists(forces: Extremes, names: Iterable[str]) -> Data:
        return {name: plain.each(getattr(forces, name), "moment" if "moment" in name else "force") for name in names}

    lacking = {"incomplete": list(diagrams.incomplete)} if diagrams.incomplete else {}
    tenths, forces = diagrams.tenths, diagrams.forces
    camber: Data = {"deflection": None, **lacking}
    if diagrams.has_camber:
        camber = {"deflection": plain.each(diagrams.camber(tenths), "length")}
    if isinstance(diagrams, StagedDiagrams):
        forces = forces | diagrams.further_forces
        for stage, row in zip(("steel", "composite"), diagrams.camber_by_stage(tenths), strict=True):
            camber[stage] = plain.each(row, "length") if diagrams.has_camber else None
        camber |= {"position": diagrams.camber_position} if diagrams.camber_position else {}
    cases = {
        case: lists(one, ("moment", "shear") if case in _STANDING else one._fields) for case, one in forces.items()
    }
    return {
        "forces": {"x": plain.each(diagrams.x, "length"), **cases, **lacking},
        "reactions": [_reaction(one, plain) | lacking for one in diagrams.reactions],
        "camber": {"x": plain.each(tenths, "length"), **camber},
    }


def _reaction(one: Reaction, plain: Converter) -> Data:
    forces = {"dead": one.dead, "surfacing": one.surfacing, "live_max": one.live_max, "live_min": one.live_min}
    for case, (most, least) in one.tables.items():
        forces |= {f"{case}_max": most, f"{case}_min": least}
    forces |= dict(zip(DEAD_STAGES, one.stages or (), strict=False))
    forces |= dict(zip(("vehicle", "lane"), one.traffic or (), strict=False))
    return {"position": plain(one.position, "length"), **{key: plain(force, "force") for key, force in forces.items()}}


def _distribution(positions: Mapping[str, Shares], plain: Converter) -> Data:
    def numbers(values: Mapping[str, float]) -> Data:
        return {name: plain(value) for name, value in values.items()}

    def region(one: Region) -> Data:
        sizes = {"length": plain(one.length, "length"), "K_g": plain(one.stiffness, "inertia")}
        return sizes | numbers(one.factors) | {"candidates": numbers(one.candidates)}

    greatest = [shares.greatest for shares in positions.values()]
    return numbers({name: max(one[name] for one in greatest) for name in greatest[0]}) | {
        name: numbers(one.greatest) | {"spans": [*map(region, one.spans)], "piers": [*map(region, one.piers)]}
        for name, one in positions.items()
    }


def _section(one: StagedSection, plain: Converter) -> Data:
    composite, slab = one.composite, one.composite.slab

    def elastic(stage: Elastic) -> Data:
        return {
            "inertia": plain(stage.inertia, "inertia"),
            "top_modulus": plain(stage.top_modulus, "modulus"),
            "bottom_modulus": plain(stage.bottom_modulus, "modulus"),
            "neutral_axis": plain(stage.axis_height, "length"),
        }

    data: Data = {
        "extents": [plain.each(ends, "length") for ends in one.extents],
        **({"position": one.position} if one.position else {}),
        "steel": elastic(composite.steel),
    }
    if slab is None:
        return data
    return data | {
        **{name: elastic(getattr(composite, name)) for name in ("long_term", "short_term", "cracked")},
        "slab_width": plain(slab.width, "length"),
        "modular_ratio": plain(slab.modular_ratio),
        "plastic_moment": plain(composite.plastic.moment, "moment"),
        "plastic_depth": plain(composite.plastic.depth, "length"),
        "yield_moment": plain(one.yielding.moment if one.yielding else None, "moment"),
        "yield_moment_at": plain(one.yielding.x if one.yielding else None, "length"),
    }
