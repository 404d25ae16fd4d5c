#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <variant>

#include <lifetest/model/mean_of.hpp>
#include <lifetest/model/parameter_space.hpp>
#include <lifetest/model/quantity_request.hpp>

namespace lifetest::detail {

/// A real function of the parameters, with what is declared of its form. The defaults assume nothing.
struct estimand {
    std::string name;
    axis line;
    std::function<number(const point&)> value;
    std::optional<quantity> built_in{};
    bool is_monotone = false;                     ///< in the inner parameter
    std::optional<std::size_t> only_parameter{};  ///< set if it is this parameter, or its conjugate rate
    std::optional<std::size_t> coordinate{};      ///< set if its position is also that of the parameter in the space
    double rate_slope = unknown;  ///< set if its position is this multiple of the log conjugate rate, plus a constant
    bool moves_with_location = false;  ///< its position is the location of a declared law, plus a function of the scale
    std::function<double(double)> corner{};        ///< for a given value, the time at which a threshold makes a corner
    bool is_exponential_time = false;              ///< it is the start of the support plus a constant over the rate
    std::optional<double> infinite_up_to_shape{};  ///< it is infinite wherever 1 / scale is at most this
    std::function<double(const point&)> exact_position{};  ///< for where the value has rounded it away

    [[nodiscard]] double position(const point& at) const {
        return exact_position ? exact_position(at) : line.position(value(at));
    }

    /// The value where its size matters, and not just its order. A user's function that overflows still has an order.
    [[nodiscard]] number measured_value(const point& at) const {
        if (built_in) {
            return value(at);
        }
        const number found = std::all_of(at.begin(), at.end(), fits_double) ? value(at) : number{unknown};
        return is_finite(found.value) || found.log == infinity ? found : number{unknown};
    }
};

/// What the messages call a quantity.
inline std::string name_of(const quantity& wanted) {
    if (const auto* tag = std::get_if<parameter>(&wanted)) {
        return "the " + std::string{tag->name()};
    }
    if (const auto* at = std::get_if<reliability>(&wanted)) {
        return "the reliability at " + show(at->time());
    }
    if (const auto* at = std::get_if<hazard_rate>(&wanted)) {
        return "the hazard at " + show(at->time());
    }
    const auto* share = std::get_if<life_quantile>(&wanted);
    return share != nullptr ? "the " + show(share->probability()) + " quantile of life" : "the mean life";
}

/// Declares each built-in quantity. The space's model must outlive the result.
class estimand_builder {
public:
    explicit estimand_builder(const parameter_space& space) : space_{space}, model_{&space.model()} {}

    estimand operator()(parameter tag) const {
        const std::size_t index = resolve_parameter(*model_, tag.name());
        const bool is_alias = !model_->has(tag);
        estimand result = start(tag, natural_range(model_->facts().specs[index]));
        // The caller's tag may view a name that is gone by the time a moment is asked for.
        result.built_in = is_alias ? rate : model_->facts().specs[index].tag;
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
        result.is_monotone = result.coordinate || (space_.inner() && space_.inner()->index == index);
        result.rate_slope = tag == rate ? 1 : unknown;
        result.moves_with_location = !is_alias && is_plain(time_transform::form::logarithm) &&
                                     result.line.is_logarithmic() &&
                                     model_->facts().structure->roles[index] == parameter_role::exp_location;
        return result;
    }

    estimand operator()(const reliability& wanted) const {
        const double time = wanted.time();
        estimand result = start(wanted, {0, 1});
        result.line = axis::log_log();
        result.is_monotone = result.is_monotone || is_linear_in_scale();
        result.value = [model = model_, time](const point& at) {
            return number::from_log(model->log_survival(at, time));
        };
        result.rate_slope = -1;
        result.corner = [time](double /*value*/) { return time; };
        return result;
    }

    estimand operator()(const hazard_rate& wanted) const {
        const double time = wanted.time();
        estimand result = start(wanted, {0, infinity});
        result.value = [model = model_, time](const point& at) {
            return number::from_log(model->log_hazard(at, time));
        };
        result.rate_slope = 1;
        result.corner = [time](double /*value*/) { return time; };
        return result;
    }

    estimand operator()(const life_quantile& wanted) const {
        const double log_cumulative = std::log(-std::log1p(-wanted.probability()));
        estimand result = start_time(wanted);
        result.is_monotone = result.is_monotone || is_linear_in_scale();
        result.value = [model = model_, log_cumulative](const point& at) {
            return model->time_at_log_cumulative(at, log_cumulative);
        };
        result.moves_with_location = is_plain(time_transform::form::logarithm) || is_plain(time_transform::form::logit);
        // Between two bounds the position is g(time), while the time itself rounds to a bound.
        if (const auto& law = model_->facts().structure;
            law && law->g.kind == time_transform::form::logit && !law->age) {
            const double z = law->variable->at_log_cumulative(log_cumulative - std::log(law->units));
            result.exact_position = [model = model_, z](const point& at) {
                const auto [centre, spread] =
                    location_and_scale_of(*model->facts().structure, {at.data(), model->facts().specs.size()});
                return centre + spread * z;
            };
        }
        return result;
    }

    estimand operator()(mean_life wanted) const {
        estimand result = start_time(wanted);
        result.value = [model = model_](const point& at) { return mean_of(*model, at); };
        result.moves_with_location = is_plain(time_transform::form::logarithm);
        // Under a power tail S ~ t^(-units shape), there is no mean up to this shape.
        if (const auto& law = model_->facts().structure;
            law && law->right_tail() == tail_kind::exponential && law->g.kind == time_transform::form::logarithm) {
            result.infinite_up_to_shape = 1 / law->units;
        }
        return result;
    }

private:
    [[nodiscard]] estimand start(const quantity& wanted, const interval& range) const {
        // The gamma law's shape orders its hazard too, though it does not move the law as a whole.
        const std::optional<life_structure>& law = model_->facts().structure;
        const bool is_monotone =
            space_.inner() && (model_->orders_hazard(space_.inner()->index) || (law && law->is_gamma()));
        return {name_of(wanted), axis{range}, {}, wanted, is_monotone};
    }

    /// z = (g(time) - location) / scale is monotone in the scale, with the location or the rate held.
    [[nodiscard]] bool is_linear_in_scale() const {
        return model_->facts().structure && !model_->facts().structure->age;
    }

    /// Whether the law is declared with this transform, and times count from new.
    [[nodiscard]] bool is_plain(time_transform::form kind) const {
        return is_linear_in_scale() && model_->facts().structure->g.kind == kind;
    }

    [[nodiscard]] estimand start_time(const quantity& wanted) const {
        estimand result = start(wanted, space_.time_range());
        result.is_exponential_time = model_->facts().constant_hazard;
        result.corner = [](double time) { return time; };
        return result;
    }

    const parameter_space& space_;
    const family* model_;
};

/// A user's function of the distribution. Where it refuses the parameters, its value is unknown. An infinity that it
/// returns is taken for an overflow, and has no logarithm.
inline number guarded_value(const parameter_function& function, parameter_view at) {
    try {
        const double result = function(at);
        return is_finite(result) ? number{result} : number{result, unknown};
    } catch (const does_not_exist&) {
        return infinity;
    } catch (const invalid_input&) {
        return unknown;
    } catch (const not_converged&) {
        return unknown;
    }
}

[[noreturn]] inline void refuse_acceleration_factor() {
    throw invalid_input{"an acceleration factor is asked for, but the data must have covariates for that"};
}

inline estimand make_estimand(const parameter_space& space, const quantity_request& wanted) {
    if (const auto* built_in = std::get_if<quantity>(&wanted)) {
        return std::visit(estimand_builder{space}, *built_in);
    }
    if (const auto* function = std::get_if<parameter_function>(&wanted)) {
        return {"the function", axis{}, [own = *function](const point& at) { return guarded_value(own, at); }};
    }
    if (const auto* first = std::get_if<mode_probability>(&wanted)) {
        static_cast<void>(space.model().index_of_mode(first->mode()));
    }
    refuse_acceleration_factor();
}

inline bool is_probability(const quantity_request& wanted, const family& model) {
    const auto* built_in = std::get_if<quantity>(&wanted);
    if (const auto* tag = std::get_if<parameter>(built_in); tag != nullptr && model.has(*tag)) {
        return model.facts().specs[model.index_of(*tag)].range == parameter_range::share;
    }
    return std::holds_alternative<mode_probability>(wanted) || std::get_if<reliability>(built_in) != nullptr;
}

/// The value of an estimate, or the reason why it has none.
inline double finite_estimate(const number& value, const std::string& name) {
    if (value.log == infinity) {
        throw infinite_value{name + " is infinite at the estimated parameters"};
    }
    if (!is_finite(value.value)) {
        throw not_converged{name + " is beyond the range of a double at the estimated parameters"};
    }
    return value.value;
}

}  // namespace lifetest::detail
