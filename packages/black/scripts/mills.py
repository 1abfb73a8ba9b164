"""Prints the rational function in src/mills.ts and assembly/mills.ts, and its errors. Needs mpmath."""
from mpmath import cos, erfc, exp, lu_solve, matrix, mp, mpf, pi, polyval, sqrt

mp.dps = 90
DEGREE, SHIFT, NODES = 12, mpf(3) / 4, 90
HEIGHT, POLE = mpf(7) / 4, mpf(23) / 16


def excess(z):
    return 1 / (sqrt(pi / 2) * exp(z * z / 2) * erfc(z / sqrt(2))) - z


def fit(ys, gs):
    """Sanathanan and Koerner's reweighted least squares, for g = HEIGHT/(y + POLE) + N/M."""
    M = [1] * (DEGREE + 1)
    for _ in range(5):
        A, b = matrix(len(ys), 2 * DEGREE - 1), matrix(len(ys), 1)
        for i, (y, g) in enumerate(zip(ys, gs)):
            weight = 1 / (polyval(M, y) * (1 + y) ** 2)
            g -= HEIGHT / (y + POLE)
            row = [y**j for j in reversed(range(DEGREE - 1))] + [-g * y**j for j in reversed(range(DEGREE))]
            for j, entry in enumerate(row):
                A[i, j] = weight * entry
            b[i] = weight * (g * y - 1 + HEIGHT) * y ** (DEGREE - 1)
        solution = list(lu_solve(A.T * A, A.T * b))
        N, M = [1 - HEIGHT] + solution[: DEGREE - 1], [1] + solution[DEGREE - 1 :]
    return N, M


ys = [5 * (1 + x) / (1 - x) for x in (cos(pi * (i + 0.5) / NODES) for i in range(NODES))]
gs = [excess(y - SHIFT) for y in ys]
N, M = fit(ys, gs)
print([float(c) for c in N], [float(c) for c in M], sep="\n")
value_error = slope_error = 0
for y, g in zip(ys, gs):
    (n, dn), (m, dm) = polyval(N, y, True), polyval(M, y, True)
    z = y - SHIFT
    value_error = max(value_error, abs(HEIGHT / (y + POLE) + n / m - g) / (z + g))
    slope = 1 - HEIGHT / (y + POLE) ** 2 + (dn - n * dm / m) / m
    slope_error = max(slope_error, abs(slope / (g * (z + g)) - 1))
print("relative error of 1/R", float(value_error), "and of its slope", float(slope_error))
