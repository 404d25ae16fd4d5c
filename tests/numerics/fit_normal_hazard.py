"""Prints the coefficients of `normal_hazard_excess` in numerics/vector/series.hpp, and the error of the fit.

usage: python3 fit_normal_hazard.py
"""
import mpmath as mp

mp.mp.dps = 150
CENTRE = 3
TERMS = 30


def scaled_excess(t: mp.mpf) -> mp.mpf:
    x = CENTRE * (1 + t) / (1 - t)
    return (x + CENTRE) * (mp.npdf(x) / mp.ncdf(-x) - x)


coefficients, error = mp.chebyfit(scaled_excess, [-1, 1 - mp.mpf(10) ** -18], TERMS, error=True)
print(", ".join(repr(float(each)) for each in reversed(coefficients)))
print("error", mp.nstr(error, 2))
