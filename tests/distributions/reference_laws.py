"""Textbook densities and tails in mpmath, whose numbers neither underflow nor overflow."""

from collections.abc import Callable
from dataclasses import dataclass

from mpmath import mp, mpf

Function = Callable[[mpf], mpf]

# A search tries times at which even mpmath cannot hold exp(-exp(y)). No reference point has a y near this.
LARGEST_EXPONENT = 100


@dataclass(frozen=True)
class Law:
    """Moments of order `tail_index` and above are infinite."""

    pdf: Function
    cdf: Function
    survival: Function
    lower: float = 0
    upper: float = float("inf")
    tail_index: float = float("inf")


def from_hazard(hazard: Function, cumulative: Function, lower: float = 0, upper: float = float("inf")) -> Law:
    return Law(
        lambda x: hazard(x) * mp.exp(-cumulative(x)),
        lambda x: -mp.expm1(-cumulative(x)),
        lambda x: mp.exp(-cumulative(x)),
        lower,
        upper,
    )


def exponential(rate: float, location: float = 0) -> Law:
    return from_hazard(lambda x: mpf(rate), lambda x: rate * (x - location), location)


def weibull(shape: float, scale: float, location: float = 0) -> Law:
    return from_hazard(
        lambda x: mpf(shape) / scale * ((x - location) / scale) ** (shape - 1),
        lambda x: ((x - location) / scale) ** shape,
        location,
    )


def rayleigh(scale: float) -> Law:
    return from_hazard(lambda x: x / scale**2, lambda x: (x / scale) ** 2 / 2)


def kies(rate: float, shape: float, a: float = 0, b: float = 1) -> Law:
    return from_hazard(
        lambda x: rate * shape * (b - a) * (x - a) ** (shape - 1) / (b - x) ** (shape + 1),
        lambda x: rate * ((x - a) / (b - x)) ** shape,
        a,
        b,
    )


def inverse_exponential(scale: float) -> Law:
    return Law(
        lambda x: scale / x**2 * mp.exp(-scale / x),
        lambda x: mp.exp(-scale / x),
        lambda x: -mp.expm1(-scale / x),
        tail_index=1,
    )


def lognormal(location: float, scale: float) -> Law:
    return Law(
        lambda x: mp.npdf(mp.log(x), location, scale) / x,
        lambda x: mp.ncdf((mp.log(x) - location) / scale),
        lambda x: mp.ncdf((location - mp.log(x)) / scale),
    )


def loglogistic(shape: float, scale: float) -> Law:
    return Law(
        lambda x: shape / x * (x / scale) ** shape / (1 + (x / scale) ** shape) ** 2,
        lambda x: 1 / (1 + (x / scale) ** -shape),
        lambda x: 1 / (1 + (x / scale) ** shape),
        tail_index=shape,
    )


def gamma(shape: float, scale: float) -> Law:
    def survival(x: mpf) -> mpf:
        return mp.gammainc(shape, x / scale, mp.inf, regularized=True) if x > shape * scale else 1 - cdf(x)

    def cdf(x: mpf) -> mpf:
        return mp.gammainc(shape, 0, x / scale, regularized=True) if x <= shape * scale else 1 - survival(x)

    return Law(lambda x: (x / scale) ** (shape - 1) * mp.exp(-x / scale) / mp.gamma(shape) / scale, cdf, survival)


def burr(shape: float, scale: float, power: float) -> Law:
    return Law(
        lambda x: power * shape / x * (x / scale) ** shape / (1 + (x / scale) ** shape) ** (power + 1),
        lambda x: -mp.expm1(-power * mp.log1p((x / scale) ** shape)),
        lambda x: (1 + (x / scale) ** shape) ** -power,
        tail_index=shape * power,
    )


def exponentiated_weibull(shape: float, scale: float, power: float) -> Law:
    law = weibull(shape, scale)
    return Law(
        lambda x: power * law.cdf(x) ** (power - 1) * law.pdf(x),
        lambda x: law.cdf(x) ** power,
        lambda x: -mp.expm1(power * (mp.log(law.cdf(x)) if x < scale else mp.log1p(-law.survival(x)))),
    )


def generalized_gamma(location: float, scale: float, shape: float) -> Law:
    law = gamma(mpf(shape) ** -2, 1)

    def value(x: mpf) -> mpf:
        return mp.exp(shape * (mp.log(x) - location) / scale) / shape**2

    below, above = (law.cdf, law.survival) if shape > 0 else (law.survival, law.cdf)
    return Law(
        lambda x: law.pdf(value(x)) * value(x) * abs(shape) / scale / x,
        lambda x: below(value(x)),
        lambda x: above(value(x)),
        tail_index=-1 / (scale * shape) if shape < 0 else float("inf"),
    )


def generalized_exponential(shape: float, rate: float) -> Law:
    return exponentiated_weibull(1, 1 / rate, shape)


def inverse_weibull(shape: float, scale: float) -> Law:
    return Law(
        lambda x: shape / x * (x / scale) ** -shape * mp.exp(-((x / scale) ** -shape)),
        lambda x: mp.exp(-((x / scale) ** -shape)),
        lambda x: -mp.expm1(-((x / scale) ** -shape)),
        tail_index=shape,
    )


def gompertz(shape: float, rate: float) -> Law:
    return from_hazard(
        lambda x: rate * mp.exp(shape * x), lambda x: rate * mp.expm1(min(shape * x, LARGEST_EXPONENT)) / shape
    )


def chen(shape: float, rate: float) -> Law:
    return from_hazard(
        lambda x: rate * shape * x ** (shape - 1) * mp.exp(x**shape),
        lambda x: rate * mp.expm1(min(x**shape, LARGEST_EXPONENT)),
    )


def kumaraswamy(shape: float, power: float) -> Law:
    return from_hazard(
        lambda x: power * shape * x ** (shape - 1) / (1 - x**shape), lambda x: -power * mp.log1p(-(x**shape)), 0, 1
    )


def lindley(rate: float) -> Law:
    return from_hazard(
        lambda x: rate**2 * (1 + x) / (1 + rate + rate * x), lambda x: rate * x - mp.log1p(rate * x / (1 + rate))
    )


def birnbaum_saunders(shape: float, scale: float) -> Law:
    def score(x: mpf) -> mpf:
        return (mp.sqrt(x / scale) - mp.sqrt(scale / x)) / shape

    return Law(
        lambda x: mp.npdf(score(x)) * (mp.sqrt(x / scale) + mp.sqrt(scale / x)) / (2 * shape * x),
        lambda x: mp.ncdf(score(x)),
        lambda x: mp.ncdf(-score(x)),
    )


def inverse_gaussian(shape: float, scale: float) -> Law:
    def score(x: mpf, sign: int) -> mpf:
        return mp.sqrt(shape * scale / x) * (x / scale + sign)

    def reflected(x: mpf) -> mpf:
        return mp.exp(2 * shape) * mp.ncdf(-score(x, 1))

    return Law(
        lambda x: mp.sqrt(shape * scale / x**3) * mp.npdf(score(x, -1)),
        lambda x: mp.ncdf(score(x, -1)) + reflected(x),
        lambda x: mp.ncdf(-score(x, -1)) - reflected(x),
    )


def normal(location: float, scale: float) -> Law:
    return Law(
        lambda x: mp.npdf(x, location, scale),
        lambda x: mp.ncdf((x - location) / scale),
        lambda x: mp.ncdf((location - x) / scale),
        -mp.inf,
    )


def smallest_extreme_value(location: float, scale: float) -> Law:
    def cumulative(x: mpf) -> mpf:
        return mp.exp(min((x - location) / scale, LARGEST_EXPONENT))

    return from_hazard(lambda x: cumulative(x) / scale, cumulative, -mp.inf)


def residual(law: Law, age: float) -> Law:
    def cdf(y: mpf) -> mpf:
        with mp.extradps(320):  # A wait can be as short as 1e-300.
            return 1 - law.survival(age + y) / law.survival(mpf(age))

    alive = law.survival(mpf(age))
    return Law(
        lambda y: law.pdf(age + y) / alive,
        cdf,
        lambda y: law.survival(age + y) / alive,
        0,
        law.upper - age,
        law.tail_index,
    )


def order_statistic(law: Law, rank: int, units: int) -> Law:
    ways = [mp.binomial(units, failed) for failed in range(units + 1)]

    def chance_of(failures: range, x: mpf) -> mpf:
        p, q = law.cdf(x), law.survival(x)
        return mp.fsum(ways[failed] * p**failed * q ** (units - failed) for failed in failures)

    return Law(
        lambda x: rank * ways[rank] * law.cdf(x) ** (rank - 1) * law.survival(x) ** (units - rank) * law.pdf(x),
        lambda x: chance_of(range(rank, units + 1), x),
        lambda x: chance_of(range(rank), x),
        law.lower,
        law.upper,
        law.tail_index * (units - rank + 1),
    )


# The same names appear in catalogue.hpp.
CASES: dict[str, Callable[[], Law]] = {
    "exponential(0.75)": lambda: exponential(0.75),
    "left_truncated_exponential(2.5, 1.25)": lambda: exponential(2.5, 1.25),
    "two_parameter_exponential(4, -1.5)": lambda: exponential(0.25, -1.5),
    "inverse_exponential(1.5)": lambda: inverse_exponential(1.5),
    "kies(0.25, 1.25)": lambda: kies(0.25, 1.25),
    "kies(2, 0.5)": lambda: kies(2, 0.5),
    "kies(1.5, 3, {2, 12})": lambda: kies(1.5, 3, 2, 12),
    "weibull(2.5, 3)": lambda: weibull(2.5, 3),
    "weibull(0.5, 1000)": lambda: weibull(0.5, 1000),
    "weibull(200, 4)": lambda: weibull(200, 4),
    "rayleigh(1.5)": lambda: rayleigh(1.5),
    "lognormal(1.5, 0.75)": lambda: lognormal(1.5, 0.75),
    "lognormal(-2, 3)": lambda: lognormal(-2, 3),
    "loglogistic(3.5, 2)": lambda: loglogistic(3.5, 2),
    "loglogistic(0.75, 5)": lambda: loglogistic(0.75, 5),
    "loglogistic(200, 4)": lambda: loglogistic(200, 4),
    "gamma(2.5, 3)": lambda: gamma(2.5, 3),
    "gamma(0.125, 2)": lambda: gamma(0.125, 2),
    "gamma(400.5, 0.5)": lambda: gamma(400.5, 0.5),
    "three_parameter_weibull(2.5, 3, 10)": lambda: weibull(2.5, 3, 10),
    "burr(2.5, 3, 1.5)": lambda: burr(2.5, 3, 1.5),
    "burr(0.75, 5, 200)": lambda: burr(0.75, 5, 200),
    "exponentiated_weibull(1.5, 3, 2.5)": lambda: exponentiated_weibull(1.5, 3, 2.5),
    "exponentiated_weibull(2, 4, 0.25)": lambda: exponentiated_weibull(2, 4, 0.25),
    "generalized_gamma(1.5, 0.75, 0.5)": lambda: generalized_gamma(1.5, 0.75, 0.5),
    "generalized_gamma(0.5, 0.25, -0.75)": lambda: generalized_gamma(0.5, 0.25, -0.75),
    "generalized_gamma(1.5, 0.75, 0)": lambda: lognormal(1.5, 0.75),
    "generalized_exponential(2.5, 0.5)": lambda: generalized_exponential(2.5, 0.5),
    "inverse_weibull(3.5, 2)": lambda: inverse_weibull(3.5, 2),
    "gompertz(0.5, 0.125)": lambda: gompertz(0.5, 0.125),
    "chen(0.75, 0.25)": lambda: chen(0.75, 0.25),
    "lomax(3.5, 2)": lambda: burr(1, 2, 3.5),
    "kumaraswamy(2.5, 3)": lambda: kumaraswamy(2.5, 3),
    "lindley(0.25)": lambda: lindley(0.25),
    "birnbaum_saunders(0.5, 3)": lambda: birnbaum_saunders(0.5, 3),
    "inverse_gaussian(2.5, 3)": lambda: inverse_gaussian(2.5, 3),
    "normal(1.5, 0.75)": lambda: normal(1.5, 0.75),
    "smallest_extreme_value(1.5, 0.75)": lambda: smallest_extreme_value(1.5, 0.75),
    "generalized_exponential(0.25, 4)": lambda: generalized_exponential(0.25, 4),
    "inverse_weibull(0.75, 5)": lambda: inverse_weibull(0.75, 5),
    "chen(2, 4)": lambda: chen(2, 4),
    "lomax(0.75, 5)": lambda: burr(1, 5, 0.75),
    "kumaraswamy(0.5, 8)": lambda: kumaraswamy(0.5, 8),
    "lindley(8)": lambda: lindley(8),
    "inverse_gaussian(0.125, 3)": lambda: inverse_gaussian(0.125, 3),
    "inverse_gaussian(400, 3)": lambda: inverse_gaussian(400, 3),
    "residual(weibull(2.5, 3), 1)": lambda: residual(weibull(2.5, 3), 1),
    "residual(weibull(2.5, 3), 300)": lambda: residual(weibull(2.5, 3), 300),
    "residual(left_truncated_exponential(2.5, 1.25), 1.25)": lambda: residual(exponential(2.5, 1.25), 1.25),
    "residual(kies(0.25, 1.25), 0.5)": lambda: residual(kies(0.25, 1.25), 0.5),
    "residual(lognormal(1.5, 0.75), 20)": lambda: residual(lognormal(1.5, 0.75), 20),
    "minimum(inverse_exponential(1.5), 4)": lambda: order_statistic(inverse_exponential(1.5), 1, 4),
    "order_statistic(weibull(2.5, 3), 3, 10)": lambda: order_statistic(weibull(2.5, 3), 3, 10),
    "order_statistic(weibull(0.25, 3), 2, 5)": lambda: order_statistic(weibull(0.25, 3), 2, 5),
    "order_statistic(weibull(2.5, 3), 1990, 2000)": lambda: order_statistic(weibull(2.5, 3), 1990, 2000),
    "order_statistic(inverse_exponential(1.5), 9, 10)": lambda: order_statistic(inverse_exponential(1.5), 9, 10),
    "boost_adapter(weibull(2.5, 3))": lambda: weibull(2.5, 3),
    "boost_adapter(weibull(0.5, 1000))": lambda: weibull(0.5, 1000),
}
