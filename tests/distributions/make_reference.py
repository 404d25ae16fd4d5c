"""Prints the table of expected values. Needs mpmath (Debian: python3-mpmath).

python3 -B tests/distributions/make_reference.py > tests/distributions/reference_table.inc
"""

from collections.abc import Callable

from mpmath import mp, mpf
from reference_laws import CASES, Law

mp.dps = 130
DIGITS = 52
LOWER_TAILS = (-20000, -800, -40, -3, -0.8)  # log F: the first two underflow a long double and a double
UPPER_TAILS = (-2, -40, -105, -800, -1e9)  # log S
LIMIT = 2048  # of the search in t


def time_at(law: Law, t: mpf) -> mpf:
    """Maps the real line onto the support."""
    if mp.isinf(law.lower):
        return mp.sinh(t)
    if mp.isinf(law.upper):
        return law.lower + mp.exp(t)
    return law.lower + (law.upper - law.lower) / (1 + mp.exp(-t))


def bisect(is_past: Callable[[mpf], bool], low: mpf, high: mpf, steps: int) -> mpf:
    for _ in range(steps):
        middle = (low + high) / 2
        low, high = (low, middle) if is_past(middle) else (middle, high)
    return (low + high) / 2


def position(law: Law, log_tail: float, lower: bool, steps: int = 40) -> mpf:
    """The t at which a tail has the given logarithm, or else the nearest limit."""

    def is_past(t: mpf) -> bool:
        x = time_at(law, t)
        if not law.lower < x < law.upper:
            return bool(x >= law.upper)
        return bool(mp.log(law.cdf(x)) > log_tail if lower else mp.log(law.survival(x)) < log_tail)

    reach = mpf(8)
    while reach < LIMIT and (is_past(-reach) or not is_past(reach)):
        reach = min(2 * reach, mpf(LIMIT))
    return bisect(is_past, -reach, reach, steps)


def points(law: Law) -> list[mpf]:
    """Times of 24 bits, so that every type holds them exactly, strictly inside the support."""
    tails = [(tail, True) for tail in LOWER_TAILS] + [(tail, False) for tail in UPPER_TAILS]
    times = [time_at(law, position(law, tail, lower)) for tail, lower in tails]
    first = -1e300 if mp.isinf(law.lower) else law.lower + max(abs(law.lower) * 2**-20, 1e-300)
    last = min(law.upper * (1 - 2**-20), 1e300)
    with mp.workprec(24):
        return sorted({+mpf(min(max(time, first), last)) for time in times})


def moments(law: Law) -> tuple[mpf | None, mpf | None]:
    """Mean and variance by the trapezoid rule in t, which converges geometrically."""
    if law.tail_index <= 1:
        return None, None
    step = min(position(law, -2, False) - position(law, -2, True), mpf(2)) / 128
    times, masses = [], []
    t, end = position(law, -140, True), position(law, -400, False)
    while t < end and (x := time_at(law, t)) < law.upper:
        slope = mp.cosh(t) if mp.isinf(law.lower) else (x - law.lower) * (1 - (x - law.lower) / (law.upper - law.lower))
        times.append(x)
        masses.append(law.pdf(x) * slope * step)
        t += step
    if abs(mp.fsum(masses) - 1) > mpf(10) ** -55:
        raise ArithmeticError("the density does not integrate to 1")
    mean = mp.fdot(times, masses)
    return mean, mp.fdot([(x - mean) ** 2 for x in times], masses) if law.tail_index > 2 else None


def mode(law: Law) -> mpf:
    def is_falling(t: mpf) -> bool:
        step = mpf(10) ** -35
        return bool(law.pdf(time_at(law, t + step)) < law.pdf(time_at(law, t - step)))

    start = position(law, -40, True)
    if is_falling(start):
        return mpf(law.lower)
    return time_at(law, bisect(is_falling, start, position(law, -10, False), 200))


def log_of_tail(tail: mpf, other: mpf) -> mpf:
    return mp.log(tail) if tail < other else mp.log1p(-other)


def quoted(*values: mpf | None) -> str:
    """A figure that does not exist is empty, and one below the range of a long double is 0."""
    texts = ("" if v is None else "0" if abs(v) < mpf("1e-5000") else mp.nstr(v, DIGITS) for v in values)
    return ", ".join(f'"{text.lstrip("+")}"' for text in texts)


def main() -> None:
    print("// Written by make_reference.py. The fields are those of reference_case in reference.hpp.")
    for name, make in CASES.items():
        law = make()
        median = time_at(law, position(law, -mp.log(2), False, 200))
        print(f'{{"{name}", {quoted(mpf(law.lower), mpf(law.upper), *moments(law), median, mode(law))}, {{')
        for x in points(law):
            f, p, q = law.pdf(x), law.cdf(x), law.survival(x)
            print(f"    {{{quoted(x, mp.log(f), log_of_tail(p, q), log_of_tail(q, p), mp.log(f / q))}}},")
        print("}},", flush=True)


if __name__ == "__main__":
    main()
