#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/model/event.hpp>
#include <lifetest/model/family_of.hpp>
#include <lifetest/model/mean_of.hpp>
#include <lifetest/model/parameter_space.hpp>
#include <lifetest/model/quantity_request.hpp>
#include <lifetest/numerics/shared_function.hpp>

namespace lifetest::detail {

/// What a quantity or a predicted value is, as far as that settles which of its moments exist.
struct dependence {
    enum class form { parameter, time, acceleration, other };

    form kind = form::other;
    std::optional<quantity> built_in{};
    std::optional<random_time> time{};            ///< of a prediction
    std::optional<std::size_t> only_parameter{};  ///< set if it is this parameter, or its conjugate rate
    /// In a regression, its multiples of the location at the use condition and of each coefficient: of itself, or of
    /// its logarithm.
    std::vector<double> location{};
    trivial_vector<std::size_t> places{};  ///< of the unknowns that it may change with, in rising order

    /// It is free of the unknowns from this place on.
    [[nodiscard]] std::size_t depth() const { return places.empty() ? 0 : places.back() + 1; }

    /// Null unless it is a built-in quantity of this type.
    template <std::convertible_to<quantity> Q>
    const Q* as() const {
        return built_in ? std::get_if<Q>(&*built_in) : nullptr;
    }

    /// Makes it change with every unknown of the law.
    void on_law(const parameter_space& space) {
        places.reserve(space.dimension());
        for (std::size_t place = 0; place < space.dimension(); ++place) {
            if (space.unknowns()[place].index < space.law_size()) {
                places.push_back(place);
            }
        }
    }
};

/// A real function of the parameters, with what is declared of its form. The defaults assume nothing.
struct estimand : dependence {
    std::string name;
    axis line;
    shared_function<number(parameter_view)> value;
    shared_function<double(parameter_view)> exact_position{};  ///< for where the value has rounded it away

    regressor_shift shift{};  ///< to the condition that `value` is for
    double cost = 1;          ///< about how many of the law's functions one value takes
    bool is_probability = false;
    std::optional<std::size_t> first_mode{};  ///< set if it is the chance that this mode is the first to fail

    std::optional<std::size_t> coordinate{};  ///< set if its position is also that of this parameter
    bool is_monotone = false;                 ///< in the inner parameter
    double rate_slope = unknown;  ///< set if its position is this multiple of the log conjugate rate, plus a constant
    bool moves_with_location = false;  ///< its position is the location of a declared law, plus a function of the scale
    bool is_exponential_time = false;  ///< it is the start of the support plus a constant over the rate
    std::optional<double> at_time{};   ///< of a reliability or a hazard
    std::optional<double> infinite_up_to_shape{};  ///< it is infinite wherever 1 / scale is at most this

    [[nodiscard, gnu::noinline]] double position(parameter_view at) const {
        return exact_position ? exact_position(at) : line.position(value(at));
    }

    /// The value where its size matters, and not just its order. A user's function that overflows still has an order.
    [[nodiscard, gnu::noinline]] number measured_value(parameter_view at) const {
        if (built_in || kind == form::acceleration || is_probability) {
            return value(at);
        }
        const number found = std::all_of(at.begin(), at.end(), fits_double) ? value(at) : number{unknown};
        return is_finite(found.value) || found.log == infinity ? found : number{unknown};
    }
};

/// The log H at which a share of the units has failed.
inline double log_cumulative_at(const life_quantile& wanted) { return std::log(-std::log1p(-wanted.probability())); }

/// `what` is the subject of the error.
inline void require_life(const family& law, std::string_view what) {
    if (!law.facts().has_life) {
        fail<invalid_input>({what, " is asked for, but the model must have life(values) for that"});
    }
}

/// Declares each quantity of a law. The law must outlive the result.
template <on_demand = 0>
class estimand_builder {
public:
    // In evaluations of a law: of a root, and of an adaptive integral.
    static constexpr double search_cost = 5;
    static constexpr double integral_cost = 500;

    estimand result;

    [[gnu::cold]] estimand_builder(const parameter_space& space, const quantity_request& wanted)
        : space_{space}, law_{&space.law()}, form_{law_->facts().structure} {
        if (wanted.built_in) {
            result.built_in = wanted.built_in;
            wanted.declare(*this, *wanted.built_in);
        } else if (wanted.function) {
            result.name = "the function";
            result.value = [own = wanted.function](parameter_view at) { return guarded_value(own, at); };
            result.on_law(space);
        } else if (wanted.first_mode != nullptr) {
            static_cast<void>(law_->index_of_mode(wanted.first_mode->mode()));
        } else {
            fail<invalid_input>({"an acceleration factor is asked for, but the data must have covariates for that"});
        }
    }
    [[gnu::cold]] void declare(parameter tag) {
        const std::size_t index = resolve_parameter(*law_, space_.specs(), tag.name());
        const bool is_rate = is_alias(*law_, tag.name());
        const unknown_parameter* which = space_.unknown_at(index);
        result.name.append("the ").append(tag.name());
        result.line = axis{natural_range(space_.specs()[index])};
        result.is_probability = space_.specs()[index].range == parameter_range::share;
        result.only_parameter = index;
        result.value = [law = is_rate ? law_ : nullptr, index](parameter_view at) {
            if (law != nullptr) {
                return number::from_log(law->log_rate(at));
            }
            return is_nan(at[index].log) ? number{at[index].value} : at[index];
        };
        if (is_rate != space_.is_rate_alias(index)) {
            result.on_law(space_);
        } else {
            result.kind = dependence::form::parameter;
            result.coordinate = index;
            if (which != nullptr) {
                result.line = which->line;
                result.places.push_back(*space_.place_of(index));
            }
        }
        result.is_monotone = result.coordinate || (which != nullptr && which == space_.inner());
        result.rate_slope = law_->is_proportional(index) && is_rate == law_->has_rate_alias() ? 1 : unknown;
        result.moves_with_location = !is_rate && index < space_.law_size() &&
                                     is_plain(time_transform::form::logarithm) && result.line.is_logarithmic() &&
                                     form_->roles[index] == parameter_role::exp_location;
    }

    [[gnu::cold]] void declare(const reliability& wanted) {
        start({"the reliability at ", wanted.time()}, axis::log_log());
        result.is_probability = true;
        result.is_monotone = result.is_monotone || is_linear_in_scale();
        result.value = [law = law_, time = wanted.time()](parameter_view at) {
            return number::from_log(law->log_survival(at, time));
        };
        result.rate_slope = law_->facts().conjugate_rate ? -1 : unknown;
        result.at_time = wanted.time();
    }

    [[gnu::cold]] void declare(const hazard_rate& wanted) {
        start({"the hazard at ", wanted.time()}, axis{{0, infinity}});
        result.value = [law = law_, time = wanted.time()](parameter_view at) {
            return number::from_log(law->log_hazard(at, time));
        };
        result.rate_slope = law_->facts().conjugate_rate ? 1 : unknown;
        result.at_time = wanted.time();
    }

    [[gnu::cold]] void declare(const life_quantile& wanted) {
        const double log_cumulative = log_cumulative_at(wanted);
        start_time({"the ", wanted.probability(), " quantile of life"});
        result.is_monotone = result.is_monotone || is_linear_in_scale();
        result.value = [law = law_, log_cumulative](parameter_view at) {
            return law->time_at_log_cumulative(at, log_cumulative);
        };
        result.cost *= law_->facts().cost() > 1 ? search_cost : 1;
        result.moves_with_location =
            is_plain(time_transform::form::logarithm) || is_plain(time_transform::form::logit) || is_on_whole_line();
        // Between two bounds the position is g(time), while the time itself rounds to a bound.
        if (is_plain(time_transform::form::logit)) {
            const double z = form_->variable->at_log_cumulative(log_cumulative - std::log(form_->units));
            result.exact_position = [law = law_, z](parameter_view at) {
                const auto [centre, spread] =
                    location_and_scale_of(*law->facts().structure, at.first(law->facts().specs.size()));
                return centre + spread * z;
            };
        }
    }

    [[gnu::cold]] void declare(mean_life /*wanted*/) {
        start_time({"the mean life"});
        if (law_->facts().check_mean != nullptr) {
            law_->facts().check_mean(*law_, integrated_mean<>);
        }
        result.value = [law = law_](parameter_view at) { return mean_of(*law, at); };
        result.cost *= is_nan(law_->closed_log_mean(space_.values({}))) ? integral_cost : 1;
        result.moves_with_location = is_plain(time_transform::form::logarithm) || is_on_whole_line();
        // Under a power tail S ~ t^(-units shape), there is no mean up to this shape.
        if (form_ && form_->right_tail() == tail_kind::exponential &&
            form_->g.kind == time_transform::form::logarithm) {
            result.infinite_up_to_shape = 1 / form_->units;
        }
    }

private:
    void start(message_parts name, const axis& line) {
        result.name = concat(name);
        require_life(*law_, result.name);
        result.line = line;
        result.cost = law_->facts().cost();
        result.on_law(space_);
        // The gamma law's shape orders its hazard too, though it does not move the law as a whole.
        const unknown_parameter* inner = space_.inner();
        result.is_monotone = inner != nullptr && inner->index < space_.law_size() &&
                             (law_->orders_hazard(inner->index) || (form_ && form_->is_gamma()));
    }

    void start_time(message_parts name) {
        start(name, axis{space_.time_range()});
        result.kind = dependence::form::time;
        result.is_exponential_time = law_->facts().constant_hazard;
    }

    /// z = (g(time) - location) / scale is monotone in the scale, with the location or the rate held.
    [[nodiscard]] bool is_linear_in_scale() const { return form_ && !form_->age; }

    /// Whether the law is declared with this transform, and times count from new.
    [[nodiscard]] bool is_plain(time_transform::form kind) const {
        return is_linear_in_scale() && form_->g.kind == kind;
    }

    [[nodiscard]] bool is_on_whole_line() const {
        return is_plain(time_transform::form::identity) && form_->left_tail() != tail_kind::bounded;
    }

    /// Where a user's function refuses the parameters, its value is unknown. An infinity that it returns is taken for
    /// an overflow, and has no logarithm.
    static number guarded_value(const parameter_function& function, parameter_view at) {
        try {
            const double found = function(at);
            return is_finite(found) ? number{found} : number{found, unknown};
        } catch (const does_not_exist&) {
            return infinity;
        } catch (const model_error&) {
            throw;
        } catch (const invalid_input&) {
            return unknown;
        } catch (const not_converged&) {
            return unknown;
        }
    }

    const parameter_space& space_;
    const family* law_;
    const std::optional<life_structure>& form_;
};

template <std::convertible_to<quantity> Q>
void declare_quantity(estimand_builder<>& builder, const quantity& wanted) {
    if constexpr (std::same_as<Q, quantity>) {
        std::visit([&builder](const auto& each) { builder.declare(each); }, wanted);
    } else {
        builder.declare(*std::get_if<Q>(&wanted));
    }
}

/// The value of an estimate, or the reason why it has none.
inline double finite_estimate(const number& value, const std::string& name) {
    if (value.log == infinity) {
        fail<infinite_value>({name, " is infinite at the estimated parameters"});
    }
    if (!is_finite(value.value)) {
        fail<not_converged>({name, " is beyond the range of a double at the estimated parameters"});
    }
    return value.value;
}

}  // namespace lifetest::detail
