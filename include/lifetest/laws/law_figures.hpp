#pragma once

#include <algorithm>
#include <initializer_list>
#include <optional>
#include <string>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/laws/univariate_law.hpp>

// Turns what a law computes into answers and errors.

namespace lifetest::detail {

inline double tail_figure(const univariate_law& law, double x, double tails::*figure) {
    const double value = law.tails_at(require_number("the argument", x), figure == &tails::density).*figure;
    if (is_nan(value)) {
        fail<not_converged>({"the law of ", law.name(), " could not be computed to full accuracy at ", x});
    }
    return value;
}

inline double representable(double value, const std::string& figure, const univariate_law& law) {
    if (!is_finite(value)) {
        fail<not_converged>({"the ", figure, " of ", law.name(), " is beyond the range of a double"});
    }
    return value;
}

inline double finite_quantile(const number& value, const univariate_law& law) {
    if (value.value == -infinity) {
        fail<does_not_exist>({"a quantile of ", law.name(), " is minus infinity"});
    }
    if (value.log == infinity) {
        fail<infinite_value>({"a quantile of ", law.name(), " is infinite"});
    }
    return representable(value.value, "quantile", law);
}

template <on_demand = 0>
double law_quantile(const univariate_law& law, double below, double above) {
    if (below == 0 || above == 0) {
        return below == 0 ? law.support().lower : law.support().upper;
    }
    return finite_quantile(law.quantile(below, above), law);
}

/// The interval that leaves these two tails. Either end may be unbounded, but not both on one side.
template <on_demand = 0>
[[gnu::cold]] interval between_tails(const univariate_law& law, double below, double above) {
    const number lower = below > 0 ? law.quantile(below, 1 - below) : number{law.support().lower};
    const number upper = above > 0 ? law.quantile(1 - above, above) : number{law.support().upper};
    return {lower.value == infinity ? finite_quantile(lower, law) : lower.value,
            upper.value == -infinity ? finite_quantile(upper, law) : upper.value};
}

/// log |x - centre|, also where x is beyond a double.
inline double log_distance(double centre, const number& x) {
    return x.value == infinity ? x.log : std::log(std::abs(x.value - centre));
}

/// What a figure is if its integral diverges.
enum class on_divergence { undefined, infinite };

/// The expectations that one figure rests on, with the words for its errors.
template <on_demand = 0>
class figure_expectation {
public:
    /// `needs` names the integrand. If `sizes` are given, it is no larger than a multiple of 1 and their functions, and
    /// has no integral unless they all have. With one, it is also largest at an end of the support.
    [[gnu::cold]] figure_expectation(const univariate_law& law, std::string figure, std::string needs,
                                     std::initializer_list<moment> sizes = {},
                                     on_divergence outcome = on_divergence::undefined)
        : law_{law},
          figure_{std::move(figure)},
          needs_{std::move(needs)},
          outcome_{outcome},
          is_integrable_{sizes.size() > 0} {
        for (const moment& size : sizes) {
            const verdict found = law.has_moment(size);
            if (found.is_no()) {
                refuse(concat({": the integral of ", needs_, " diverges ", found.reason}));
            }
            size_ = sizes.size() == 1 ? std::optional{size} : std::nullopt;
            is_integrable_ = is_integrable_ && found.is_yes();
            power_ = std::max(power_, size.power_at_infinity());
        }
    }

    [[gnu::cold]] figure_expectation(const univariate_law& law, std::string figure, std::string needs,
                                     const moment& size)
        : figure_expectation{law, std::move(figure), std::move(needs), std::initializer_list<moment>{size}} {}

    /// `is_moment` says that `f` is exactly the function of the moment.
    [[gnu::cold]] signed_log operator()(function_ref<signed_log(const number&)> f, smoothness kind,
                                        bool is_moment = false, double centre = unknown) const {
        integrand_facts facts{kind, is_integrable_};
        if (const interval range = law_.support(); size_ && size_->is_bounded_on(range)) {
            facts.log_bound = std::max(f(range.lower).log, f(range.upper).log);
        }
        const auto [result, blamed] = law_.expect_once({f, facts, is_moment ? size_ : std::nullopt, power_, centre});
        if (!(result.log < infinity)) {
            explain(result.log == infinity && !is_integrable_ && !blamed.is_unsure, blamed);
        }
        return result;
    }

    /// Of the squared distance from a number.
    [[nodiscard]] double mean_square(double centre) const {
        const auto square = [centre](const number& x) { return signed_log{2 * log_distance(centre, x)}; };
        return checked((*this)(square, smoothness::smooth, false, centre).value());
    }

    [[nodiscard]] double checked(double value) const { return representable(value, figure_, law_); }

private:
    [[noreturn, gnu::cold, gnu::noinline]] void explain(bool diverges, const open_end& blamed) const {
        if (diverges) {
            refuse(concat({", by numerical evidence: the integral of ", needs_,
                           " keeps growing for as far as it can be followed", towards(blamed)}));
        }
        fail<not_converged>({subject(), " could not be computed to full accuracy",
                             is_integrable_ || blamed.direction == 0 ? "" : ", and may not exist", in_words(blamed)});
    }

    [[noreturn]] void refuse(const std::string& why) const {
        const std::string message =
            concat({subject(), " does not exist", why, ". The median and the intervals need no such integral"});
        if (outcome_ == on_divergence::infinite) {
            throw infinite_value{message};
        }
        throw does_not_exist{message};
    }

    [[nodiscard]] std::string subject() const { return concat({"the ", figure_, " of ", law_.name()}); }

    const univariate_law& law_;
    std::string figure_;
    std::string needs_;
    std::optional<moment> size_;
    on_divergence outcome_;
    bool is_integrable_;
    double power_ = 0;
};

template <on_demand = 0>
[[gnu::cold]] double law_mean(const univariate_law& law) {
    // With a heavy tail on each side it has no value at all.
    const auto outcome = is_finite(law.support().lower) ? on_divergence::infinite : on_divergence::undefined;
    const figure_expectation<> expect{law, "mean", "its heavy tail", {moment::power(1)}, outcome};
    const auto identity = [](const number& x) { return signed_of(x); };
    return expect.checked(expect(identity, smoothness::smooth, true).value());
}

template <on_demand = 0>
[[gnu::cold]] double law_variance(const univariate_law& law) {
    const figure_expectation<> expect{law, "variance", "its square", {moment::power(2)}, on_divergence::infinite};
    double centre = 0;
    try {
        centre = law_mean(law);
    } catch (const does_not_exist&) {
        fail<infinite_value>({"the variance of ", law.name(), " does not exist, since its mean does not"});
    }
    return expect.mean_square(centre);
}

}  // namespace lifetest::detail
