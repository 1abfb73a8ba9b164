"""Writes test/reference.json: normal and Black values in 150-digit arithmetic. Needs mpmath."""
import json
import random
from pathlib import Path

from mpmath import erfc, exp, findroot, log, mp, mpf, sqrt

mp.dps = 150
random.seed(1)


def cdf(z):
    return erfc(-mpf(z) / sqrt(2)) / 2


def quantile(p):
    tail = min(mpf(p), 1 - mpf(p))
    z = findroot(lambda z: log(cdf(-z) / tail), sqrt(-2 * log(2 * tail)))
    return z if p > 0.5 else -z


def log_call(k, s):
    k, s = mpf(k), mpf(s)
    lower, upper = cdf(k / s - s / 2), exp(k) * cdf(-k / s - s / 2)
    return mp.log1p(-lower - upper) if lower < 0.1 else log(cdf(s / 2 - k / s) - upper)


def draw(low, high):
    return float(f"{10 ** random.uniform(low, high):.3g}")


deviates = [-37.3, -30.1, -20.7, -9.9, -5.3, -2.1, -1.3, -0.7, -0.1, 1e-9, 0.3, 1.1, 2.9, 7.7]
masses = [5e-324, 1e-300, 1e-100, 1e-20, 1e-12, 1e-5, 0.01, 0.2, 0.25, 0.2501, 0.4, 0.4999999999, 0.51, 0.9, 1 - 1e-15]
vols = [draw(-20, -3) for _ in range(30)] + [draw(-3, 0.5) for _ in range(90)] + [draw(0, 1.6) for _ in range(30)]
points = [(float(f"{s * draw(-2, 3.3 if i % 3 == 0 else 1):.3g}") if i % 10 else 0, s) for i, s in enumerate(vols)]
tables = {
    "cdf": [[z, float(cdf(z))] for z in deviates],
    "quantile": [[p, float(quantile(p))] for p in masses],
    "logCall": [[k, s, float(log_call(k, s))] for k, s in points],
}
(Path(__file__).parent.parent / "test" / "reference.json").write_text(json.dumps(tables))
