"""Writes accuracy_reference.inc: estimates from their definitions, in 30-digit arithmetic with mpmath.

usage: python3 make_reference.py > accuracy_reference.inc
"""
from typing import Callable, Iterator

import mpmath as mp
from mpmath import mpf as Real

mp.mp.dps = 30
Figure = tuple[str, Real]
TIMES = [mp.mpf(x) / 100 for x in (16, 20, 26, 30, 35, 39, 45, 46, 48, 50, 51, 53, 54, 56, 58, 60, 60, 61, 63, 65, 65,
                                   67, 70, 71, 73)]
FAILURES = len(TIMES)
SURVIVORS = 15
TAIL = mp.mpf(1) / 40


def trapezoid(lower: float, upper: float, count: int) -> list[Real]:
    """Equal steps, which converge geometrically for a smooth density that vanishes at both ends."""
    return list(mp.linspace(lower, upper, count))


def odds(time: Real) -> Real:
    return time / (1 - time)


def exposure(shape: Real) -> Real:
    return mp.fsum(odds(x) ** shape for x in TIMES) + SURVIVORS * odds(TIMES[-1]) ** shape


def profile(shape: Real) -> Real:
    return FAILURES * mp.log(shape / exposure(shape)) + shape * mp.fsum(mp.log(odds(x)) for x in TIMES)


def kies_fit() -> Iterator[Figure]:
    best = mp.findroot(lambda b: mp.diff(profile, b), 1.3)
    cutoff = mp.erfinv(mp.mpf(95) / 100) ** 2
    yield "Kies ML shape", best
    yield "Kies standard error of the shape", 1 / mp.sqrt(-mp.diff(profile, best, 2))
    yield "Kies likelihood-ratio bound", mp.findroot(lambda b: profile(best) - profile(b) - cutoff, 1.8)


def kies_posterior() -> Iterator[Figure]:
    """Under 1 / (rate * shape), the density of the log shape is the profile likelihood."""
    nodes = [(mp.exp(u), exposure(mp.exp(u)), mp.exp(profile(mp.exp(u)))) for u in trapezoid(-2.5, 2, 120)]
    total = mp.fsum(node[2] for node in nodes)

    def expect(f: Callable[[Real, Real], Real]) -> Real:
        return mp.fsum(mass * f(shape, a) for shape, a, mass in nodes) / total

    def beyond(time: Real) -> Real:
        """P(failure 33 > time), by the alternating sum, which 30 digits can afford."""
        def given(shape: Real, a: Real) -> Real:
            gain = (odds(time) ** shape - odds(TIMES[-1]) ** shape) / a
            return mp.fsum((-1) ** (k - 8) * mp.binomial(k - 1, 7) * mp.binomial(15, k) * (1 + k * gain) ** -FAILURES
                           for k in range(8, 16))
        return expect(given)

    yield "Kies mean of the shape", expect(lambda b, a: b)
    yield "Kies LINEX estimate of the rate", -2 * mp.log(expect(lambda b, a: (1 + 1 / (2 * a)) ** -FAILURES))
    yield "Kies mean of a reliability", expect(lambda b, a: (1 + 4 ** b / a) ** -FAILURES)
    yield "Kies bound of the rate", mp.findroot(
        lambda x: expect(lambda b, a: mp.gammainc(FAILURES, 0, a * x, regularized=True)) - TAIL, 0.15)
    yield "Kies bound of a remaining failure", mp.findroot(lambda x: beyond(x) - TAIL, (0.85, 0.87), solver="anderson")
    yield "Kies mean of a remaining failure", TIMES[-1] + mp.quad(beyond, [TIMES[-1], 0.8, 0.86, 0.93, 0.99, 0.99999],
                                                                  method="gauss-legendre", maxdegree=4)


def loglogistic_posterior() -> Iterator[Figure]:
    """No structure to use: a product grid in the log shape and in shape * log(scale / 0.66)."""
    cells = []
    logs = [mp.log(x / mp.mpf("0.66")) for x in TIMES]
    for shape in map(mp.exp, trapezoid(-1.5, 3, 80)):
        for z in trapezoid(-5, 6, 70):
            ratios = [mp.exp(shape * x - z) for x in logs]
            mass = mp.fprod(shape * r / (1 + r) ** 2 for r in ratios) / (1 + ratios[-1]) ** SURVIVORS / shape
            cells.append((shape, mp.exp(shape * mp.log(mp.mpf(50) / 66) - z), mass))
    total = mp.fsum(cell[2] for cell in cells)
    yield "loglogistic mean of the shape", mp.fsum(shape * mass for shape, _, mass in cells) / total
    yield "loglogistic mean of a reliability", mp.fsum(mass / (1 + r) for _, r, mass in cells) / total
    yield "loglogistic probability for a future failure", mp.fsum(
        mass * (r / (1 + r)) ** 5 for _, r, mass in cells) / total


if __name__ == "__main__":
    print("// Written by make_reference.py.")
    for part in (kies_fit, kies_posterior, loglogistic_posterior):
        for name, value in part():
            print(f'{{"{name}", {mp.nstr(value, 17)}}},')
