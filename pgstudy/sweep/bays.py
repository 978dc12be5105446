"""What cross-frames do to a sweep's panels. Under rules with stages, their connection plates are stiffeners."""

import numpy as np

from pgstudy.design.member import Member
from pgstudy.design.problem import Problem
from pgstudy.mechanics.actions import along


def fixed_stiffeners(problem: Problem) -> np.ndarray:
    """Where every girder has one: the bearing stiffeners, and the cross-frames whose places are known."""
    return np.union1d(problem.loading.bearings, problem.cross_frames)


def longest_aspect(member: Member, alpha: np.ndarray) -> np.ndarray:
    """α, or less where the cross-frames leave no room for so long a panel."""
    if not len(member.problem.cross_frames):
        return alpha
    return np.minimum(alpha, np.diff(fixed_stiffeners(member.problem)).max() / member.section.depth)


def mean_spacing(problem: Problem, length: np.ndarray) -> np.ndarray:
    """Of the pairs that are weighed: one for each panel of this length, and no fewer than one for each cross-frame."""
    if not problem.stages:
        return length
    bracing = problem.loading.bracing
    segments = np.diff(bracing.points)
    bays = np.broadcast_to(bracing.lengths(top=False), segments.shape)
    return problem.loading.span / (along(segments, 1) / np.minimum(along(bays, 1), length)).sum(axis=0)
