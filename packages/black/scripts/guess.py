"""Prints the rational function behind the first guess in assembly/implied.ts, and its error. Needs mpmath."""
from mpmath import log, lu_solve, matrix, mp, mpf, ncdf, npdf, polyval

mp.dps = 60
DEGREE = 6

# Bachelier's price at total vol 1 and distance h from the money is B. Fit (h + 2B)² against y = ln(1 + h/2B).
points = []
for i in range(200):
    h = 150 ** (mpf(i) / 199) - 1
    B = npdf(h) - h * ncdf(-h)
    points.append((log(1 + h / (2 * B)), (h + 2 * B) ** 2))
Q = [1] * (DEGREE + 1)
for _ in range(12):
    weights = [1 / (Y * polyval(Q, y)) for y, Y in points]
    rows = [[y**j for j in range(DEGREE + 2)] + [-Y * y**j for j in range(1, DEGREE + 1)] for y, Y in points]
    A = matrix([[weight * entry for entry in row] for weight, row in zip(weights, rows)])
    solution = list(lu_solve(A.T * A, A.T * matrix([weight * Y for weight, (_, Y) in zip(weights, points)])))
    P, Q = solution[: DEGREE + 2][::-1], solution[DEGREE + 2 :][::-1] + [1]
print([float(mp.nstr(c, 9)) for c in P], [float(mp.nstr(mpf(c), 9)) for c in Q], sep="\n")
print("relative error", float(max(abs(polyval(P, y) / polyval(Q, y) / Y - 1) for y, Y in points)))
