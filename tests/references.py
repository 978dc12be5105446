"""Values from outside pgstudy that several tests are held to."""

# An independent Ritz solution of the large-deflection problem: web 50 in deep, E = 29,000 ksi, fixed flange
# edges, default imperfection. Its stresses moved by 1.3% at most between 12 and 16 terms a side, and on the
# first three rows its deflections agree within 0.3% with CalculiX 2.20.
# α, β, σ, τ, minimum/maximum, stiffener edges; buckling factor, added deflection, flange and stiffener range
RITZ_PANELS = [
    (1, 300, 18, 0, 0.5, "fixed", 0.7726, 0.0838, 13.01, 3.55),
    (1, 250, 0, 7, 0.5, "fixed", 0.8772, 0.1381, 11.75, 12.55),
    (1, 250, 12, 5, 0.5, "fixed", 0.9792, 0.1200, 15.33, 7.48),
    (1, 150, 18, 0, 0, "fixed", 3.0905, 0.0491, 17.57, 3.86),
    (0.5, 320, 10, 9, 0.4, "fixed", 0.9049, 0.0983, 18.77, 17.18),
    (1.5, 220, 6, 6, 0.25, "fixed", 1.0014, 0.1818, 21.22, 10.75),
    (1, 320, 0, 7, 0.1, "fixed", 0.5354, 0.1648, 24.07, 26.15),
    (1, 250, 12, 5, 0.5, "simple", 0.8210, 0.1215, 16.47, 0),
]
