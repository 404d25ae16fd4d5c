#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include <lifetest/estimation/detail/parameter_space.hpp>
#include <lifetest/estimation/detail/quantity_request.hpp>
#include <lifetest/estimation/detail/univariate_law.hpp>
#include <lifetest/numerics/log_gamma_law.hpp>

namespace lifetest::detail {

/// A real function of the parameters, with what is known of its form.
struct estimand {
    std::string name;
    axis line;
    std::function<number(const point&)> value;
    bool is_monotone = false;                     ///< in the inner parameter
    bool is_smooth = false;                       ///< unless there is a threshold
    std::optional<std::size_t> only_parameter{};  ///< set if it is this parameter, or its conjugate rate
    std::optional<std::size_t> coordinate{};      ///< set if its position is also that of the parameter in the space
    double rate_slope = unknown;             ///< set if its position is this multiple of the log rate, plus a constant
    std::function<double(double)> corner{};  ///< for a given value, the time at which a threshold makes a corner

    bool is_exponential_time = false;  ///< it is the start of the support plus a constant over the rate

    [[nodiscard]] double position(const point& at) const { return line.position(value(at)); }
};

inline number mean_of(const family& model, const point& at) {
    if (model.tail_index(at) <= 1) {
        return {infinity, infinity};
    }
    if (model.facts().constant_hazard) {
        return model.time_at_log_cumulative(at, 0);
    }
    if (const double log_mean = model.closed_log_mean(at); !is_nan(log_mean)) {
        return number::from_log(log_mean);
    }
    const auto life = [&](double log_cumulative, const plain_node& /*node*/) {
        return signed_of(model.time_at_log_cumulative(at, log_cumulative));
    };
    return number_of(log_exponential_law().expect(life));
}

/// Turns each built-in quantity into a `estimand`. The space's model must outlive the result.
class estimand_builder {
public:
    explicit estimand_builder(const parameter_space& space) : space_{space}, model_{&space.model()} {}

    estimand operator()(parameter tag) const {
        const std::size_t index = resolve_parameter(*model_, tag.name());
        const bool is_alias = !model_->has(tag);
        estimand result = start("the " + std::string{tag.name()}, natural_range(model_->facts().specs[index]));
        result.is_monotone = true;
        result.only_parameter = index;
        if (is_alias) {
            result.value = [model = model_, index](const point& at) {
                return number::from_log(at[index].log * model->rate_power(at));
            };
        } else {
            result.value = [index](const point& at) { return at[index]; };
        }
        if (is_alias == space_.is_rate_alias(index)) {
            result.coordinate = index;
            for (const auto& which : {space_.inner(), space_.outer()}) {
                result.line = which && which->index == index ? which->line : result.line;
            }
        }
        result.rate_slope = tag == rate ? 1 : unknown;
        return result;
    }

    estimand operator()(const reliability& wanted) const {
        const double time = wanted.time();
        estimand result = start("the reliability at " + show(time), {0, 1});
        result.line = axis::log_log();
        result.value = [model = model_, time](const point& at) {
            return number::from_log(model->log_survival(at, time));
        };
        result.rate_slope = -1;
        result.corner = [time](double /*value*/) { return time; };
        return result;
    }

    estimand operator()(const hazard_rate& wanted) const {
        const double time = wanted.time();
        estimand result = start("the hazard at " + show(time), {0, infinity});
        result.value = [model = model_, time](const point& at) {
            return number::from_log(model->log_hazard(at, time));
        };
        result.is_monotone = result.is_monotone && model_->facts().takes_logarithms;
        result.rate_slope = 1;
        result.corner = [time](double /*value*/) { return time; };
        return result;
    }

    estimand operator()(const life_quantile& wanted) const {
        const double log_cumulative = std::log(-std::log1p(-wanted.probability()));
        estimand result = start("the " + show(wanted.probability()) + " quantile of life", space_.time_range());
        result.value = [model = model_, log_cumulative](const point& at) {
            return model->time_at_log_cumulative(at, log_cumulative);
        };
        result.is_exponential_time = model_->facts().constant_hazard;
        result.corner = [](double time) { return time; };
        return result;
    }

    estimand operator()(mean_life /*wanted*/) const {
        estimand result = start("the mean life", space_.time_range());
        result.value = [model = model_](const point& at) { return mean_of(*model, at); };
        result.is_exponential_time = model_->facts().constant_hazard;
        result.corner = [](double time) { return time; };
        return result;
    }

private:
    [[nodiscard]] estimand start(std::string name, const interval& range) const {
        estimand result{std::move(name), axis{range}, {}};
        result.is_smooth = true;
        if (const auto& inner = space_.inner()) {
            const parameter tag = model_->facts().specs[inner->index].tag;
            result.is_monotone = tag == rate || tag == scale || tag == location;
        }
        return result;
    }

    const parameter_space& space_;
    const family* model_;
};

/// A user's function of the distribution. Where it refuses extreme parameters or overflows, its value is unknown.
inline estimand estimand_of_function(std::function<double(const point&)> function) {
    const auto value = [function = std::move(function)](const point& at) -> number {
        try {
            const auto in_range = [](const number& x) { return !is_finite(x.log) || std::abs(x.log) < 700; };
            const double result = std::all_of(at.begin(), at.end(), in_range) ? function(at) : unknown;
            return is_finite(result) ? result : unknown;
        } catch (const does_not_exist&) {
            return infinity;
        } catch (const invalid_input&) {
            return unknown;
        } catch (const not_converged&) {
            return unknown;
        }
    };
    return {"the function", axis{}, value};
}

inline estimand make_estimand(const parameter_space& space, const quantity_request& wanted) {
    const auto* built_in = std::get_if<quantity>(&wanted);
    return built_in != nullptr ? std::visit(estimand_builder{space}, *built_in)
                               : estimand_of_function(std::get<1>(wanted));
}

}  // namespace lifetest::detail
