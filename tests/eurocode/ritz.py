"""The elastic critical moment of a segment between fork ends, from a sine series for its twist.

The energy is that of Trahair, "Flexural-Torsional Buckling of Structures", with the sideways curvature eliminated.
"""

import numpy as np

X = (np.arange(600) + 0.5) / 600
WAVES = np.arange(1, 25) * np.pi


def constants(section):
    """I_z, I_t, I_w, z_j and the top face's height above the shear centre, by summing over fibres."""
    top, bottom, depth, web = section.top, section.bottom, section.depth, section.thickness
    plates = [(bottom.width, 0.0, bottom.thickness), (web, bottom.thickness, depth)]
    plates.append((top.width, bottom.thickness + depth, top.thickness))
    z = np.concatenate([foot + height * X for _, foot, height in plates])
    area, width = (
        np.repeat(values, len(X)) for values in zip(*((b * h / len(X), b) for b, _, h in plates), strict=True)
    )
    centroid = area @ z / area.sum()
    upper, lower = (plate.thickness * plate.width**3 / 12 for plate in (top, bottom))
    spacing, z = depth + (top.thickness + bottom.thickness) / 2, z - centroid
    centre = bottom.thickness / 2 + spacing * upper / (upper + lower) - centroid
    wagner = centre - area @ (z * (width**2 / 12 + z**2)) / (2 * area @ z**2)
    torsion = (top.width * top.thickness**3 + bottom.width * bottom.thickness**3 + depth * web**3) / 3
    warping = spacing**2 * upper * lower / (upper + lower)
    return area @ width**2 / 12, torsion, warping, wagner, section.overall_depth - centroid - centre


def load_factor(section, material, length, moments, uniform, points, on_top=True, held=False):
    """At which it buckles under these sagging `moments` at `X`, a `uniform` load, and `points` of (share, force).

    `uniform` may be given at `X` too. If the top face is `held`, the sideways deflection is −height·twist.
    """
    lateral, torsion, warping, wagner, height = constants(section)
    modulus, k = material.elastic_modulus, WAVES / length
    twist, slope, dx = np.sin(np.outer(WAVES, X)), k[:, None] * np.cos(np.outer(WAVES, X)), length / len(X)
    stiffness = (modulus * warping * k**4 + material.shear_modulus * torsion * k**2) * length / 2
    loads = uniform * twist @ twist.T * dx
    for share, force in points:
        loads = loads + force * np.outer(np.sin(WAVES * share), np.sin(WAVES * share))
    linear = on_top * height * loads - 2 * wagner * (slope * moments) @ slope.T * dx
    square = (twist * moments**2) @ twist.T * dx / (modulus * lateral)
    if held:
        stiffness, square = stiffness + modulus * lateral * height**2 * k**4 * length / 2, 0 * square
        work = height * (twist * moments) @ twist.T * dx * k**2
        linear = linear - work - work.T
    companion = np.block([[linear / stiffness[:, None], square / stiffness[:, None]], [np.eye(len(k)), 0 * square]])
    return 1 / max(np.linalg.eigvals(companion).real.max(), 1e-300)
