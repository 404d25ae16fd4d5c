#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <limits>
#include <span>
#include <string>
#include <string_view>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/errors.hpp>
#include <lifetest/model/family.hpp>
#include <lifetest/numerics/gauss_legendre.hpp>

namespace lifetest::detail {

/// Values near those of a member that differ from each other and from 1, where a slip in a formula would not show.
template <on_demand = 0>
trivial_vector<number> unremarkable_values(parameter_view around) {
    trivial_vector<number> values;
    for (const number& x : around) {
        values.push_back(x.value * std::pow(0.93, 1 + static_cast<double>(values.size())));
    }
    return values;
}

/// Compares the formulas of one member of a family with each other and with what it declares, and throws
/// `invalid_input` for the first that disagrees. What cannot be evaluated is passed over.
template <on_demand = 0>
class formula_check {
public:
    /// A slip in a formula shows far above this, and the error of a rough search inside one stays below it.
    static constexpr double slip_tolerance = 1e-4;

    /// `tolerance` is relative.
    formula_check(const family& law, parameter_view at, double tolerance)
        : law_{law}, at_{at.first(law.facts().specs.size())}, life_{law, at}, tolerance_{tolerance} {}

    /// At the time at which log H has this value.
    [[gnu::cold]] void operator()(double log_cumulative) const {
        const double x = life_.wide_time(log_cumulative).value;
        check_inverse(x, log_cumulative);
        if (const interval range = life_.support(); x > range.lower && x < range.upper) {
            check_tails(x);
            check_density(x, std::min(x - range.lower, range.upper - x));
            check_declaration(x);
        }
    }

    /// `what` is the subject of the error, and `source` says where the expected value comes from.
    void require(message_parts what, double found, double expected, std::string_view source, double slack = 0) const {
        if (std::abs(found - expected) > tolerance_ * std::abs(expected) + slack) {
            refuse(what, found, expected, source);
        }
    }

    /// The same, where NaN is wrong too.
    void require_value(message_parts what, double found, double expected, std::string_view source) const {
        if (is_nan(found)) {
            refuse(what, found, expected, source);
        }
        require(what, found, expected, source);
    }

private:
    [[noreturn]] void refuse(message_parts what, double found, double expected, std::string_view source) const {
        reject(concat({"with ", in_words(law_.facts().specs, plain_numbers(at_)), ", the law's ", concat(what)}), found,
               {"be ", expected, ", ", source});
    }

    /// A time is only as exact as its rounding, so H must pass the level between its neighbours.
    void check_inverse(double x, double level) const {
        const double rounding = log_noise(x * (1 + std::abs(number{std::abs(x)}.log)));
        const double step = std::fmax(rounding, std::numeric_limits<double>::min());
        if (life_.log_cumulative_hazard(x - step) > level + tolerance_ ||
            life_.log_cumulative_hazard(x + step) < level - tolerance_) {
            refuse({"cumulative hazard at ", x}, -life_.log_survival(x), std::exp(level),
                   "for which its inverse gave that time");
        }
    }

    void check_tails(double x) const {
        const double log_s = life_.log_survival(x);
        require({"cdf at ", x}, std::exp(life_.log_cdf(x)), -std::expm1(log_s), "as its log_survival says", epsilon);
        require({"cumulative hazard at ", x}, std::exp(life_.log_cumulative_hazard(x)), -log_s,
                "as its log_survival says", epsilon);
        require({"hazard at ", x}, std::exp(life_.log_hazard(x)), std::exp(life_.log_pdf(x) - log_s),
                "its density over its survival function");
    }

    /// Over a step in which H grows by a few percent. A jump of the density may lie in one step, but not in two.
    void check_density(double x, double room) const {
        constexpr double share = 1.0 / 32;
        const double step = share * std::min(room, std::exp(life_.log_cumulative_hazard(x) - life_.log_hazard(x)));
        const auto masses = [&](double from) {
            const auto density = [&](double distance) { return std::exp(life_.log_pdf(from + distance)); };
            const double log_s = life_.log_survival(from);
            return std::array{gauss_legendre<double, 7>(density, step),
                              -std::exp(log_s) * std::expm1(life_.log_survival(from + step) - log_s)};
        };
        const auto [integral, difference] = masses(x);
        const double slack = log_noise(1 + difference * std::abs(x) / step);
        if (std::abs(integral - difference) > tolerance_ * difference + slack) {
            const auto [earlier_integral, earlier_difference] = masses(x - step);
            require({"density, integrated from ", x - step, " to ", x, ","}, earlier_integral, earlier_difference,
                    "the rise of its cdf", slack);
        }
    }

    void check_declaration(double x) const {
        const family::traits& facts = law_.facts();
        if (!facts.conjugate_rate && !facts.reversed_rate) {
            return;
        }
        const double power = law_.rate_power(at_);
        const double log_change = -1 / std::max(std::abs(power), 1.0);
        trivial_vector<number> other = trivial_vector<number>::of(at_);
        other[law_.rate_index()] = number::from_log(at_[law_.rate_index()].log + log_change);
        const auto log_size = [&](parameter_view member) {
            return facts.conjugate_rate ? law_.log_cumulative_hazard(member, x) : std::log(-law_.log_cdf(member, x));
        };
        const std::string_view name = facts.specs[law_.rate_index()].tag.name();
        const double found = (log_size(other) - log_size(at_)) / log_change;
        if (facts.conjugate_rate) {
            require({"cumulative hazard at ", x, " follows a power of the ", name, " that"}, found, power,
                    facts.has_rate_alias ? "as rate_power() declares"
                                         : "as proportional_hazard() or rate_power() declares");
        } else {
            require({"log cdf at ", x, " follows a power of the ", name, " that"}, found, power,
                    "as proportional_reversed_hazard() declares");
        }
    }

    const family& law_;
    parameter_view at_;
    family_member life_;
    double tolerance_;
};

/// Calls a function that uses a law. If it fails to converge after the law has thrown, that is the likely cause.
template <std::invocable Compute>
auto naming_refusal(const family& law, const Compute& compute) {
    try {
        return compute();
    } catch (const not_converged& error) {
        if (const std::string cause = law.first_refusal(); !cause.empty()) {
            fail<not_converged>({cause, ". Without its values there, ", error.what()});
        }
        throw;
    }
}

/// Throws `invalid_input` if a user's `mean()` is not that of the law. Only a figure that needs it pays for this check.
template <on_demand = 0>
[[gnu::cold]] void check_mean(const family& model, family::mean_integral integrated) {
    // A heavy tail may leave only some members a mean.
    for (const double factor : {1.0, 4.0}) {
        trivial_vector<number> at = unremarkable_values(model.facts().prototype);
        std::for_each(at.begin(), at.end(), [factor](number& x) { x = factor * x.value; });
        formula_check<>{model, at, formula_check<>::slip_tolerance}.require(
            {"mean()"}, std::exp(model.closed_log_mean(at)), integrated(model, at).value,
            "the integral of its survival function");
    }
}

}  // namespace lifetest::detail
