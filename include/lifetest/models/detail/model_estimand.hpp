#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include <lifetest/likelihood/life_integrals.hpp>
#include <lifetest/model/estimand.hpp>
#include <lifetest/models/detail/life_model.hpp>

namespace lifetest::detail {

/// What something unknown is made of, as far as that settles which of its moments exist.
struct dependence {
    enum class form { parameter, time, acceleration, hazard, other };

    form kind = form::other;
    std::size_t index = 0;  ///< of a parameter
    /// Its multiples of the location at the use condition and of each coefficient: of itself, or of its logarithm.
    vector location{};
    std::vector<std::size_t> places{};  ///< of the unknowns that it may change with, in rising order

    /// It is free of the unknowns from this place on.
    [[nodiscard]] std::size_t depth() const { return places.empty() ? 0 : places.back() + 1; }

    /// On the law at a condition.
    static dependence on_law(const life_model& model, form kind, vector_view shift) {
        dependence result{kind, 0, vector(model.coefficient_names.size() + 1)};
        result.location[0] = kind == form::acceleration ? 0 : 1;
        std::copy(shift.begin(), shift.end(), result.location.begin() + 1);
        for (std::size_t place = 0; place < model.dimension(); ++place) {
            const std::size_t index = model.unknowns[place].index;
            if (index < model.law_size() ? kind != form::acceleration
                                         : result.location[index - model.law_size() + 1] != 0) {
                result.places.push_back(place);
            }
        }
        return result;
    }
};

/// A real function of a model's parameters. The model must outlive it.
struct model_estimand {
    std::string name;
    axis line;
    dependence made_of;
    std::function<number(parameter_view)> of_law;  ///< of the values once they are shifted
    vector shift{};
    std::optional<quantity> built_in{};  ///< unless it is a parameter

    [[nodiscard]] number value(const life_model& model, parameter_view at) const {
        if (shift.empty()) {
            return of_law(at);
        }
        parameter_values there{at};
        model.shift(there.all(), shift);
        return of_law(there);
    }
};

/// Declares each quantity that may be asked for.
class estimand_maker {
public:
    estimand_maker(const life_model& model, vector shift)
        : model_{model}, law_{model.law.get()}, shift_{std::move(shift)} {}

    model_estimand operator()(const quantity& wanted) const { return std::visit(*this, wanted); }

    model_estimand operator()(parameter tag) const {
        const auto& specs = model_.specs;
        const auto found =
            std::find_if(specs.begin(), specs.end(), [tag](const auto& spec) { return spec.tag == tag; });
        if (found == specs.end()) {
            return conjugate_rate(tag);
        }
        const auto index = static_cast<std::size_t>(found - specs.begin());
        const auto& place = model_.place_of(index);
        const auto part = std::find_if(model_.parts.begin(), model_.parts.end(),
                                       [index](const auto& each) { return each.location == index; });
        const bool is_shifted =
            part != model_.parts.end() && std::any_of(shift_.begin(), shift_.end(), [](double x) { return x != 0; });
        dependence made_of = dependence::on_law(model_, dependence::form::parameter, is_shifted ? shift_ : vector{});
        made_of.index = index;
        made_of.location[0] = part != model_.parts.end() ? 1 : 0;
        if (index >= model_.law_size()) {
            made_of.location[index - model_.law_size() + 1] = 1;
        }
        std::erase_if(made_of.places,
                      [&](std::size_t each) { return model_.unknowns[each].index < model_.law_size(); });
        if (place) {
            made_of.places.insert(made_of.places.begin(), *place);
        }
        const auto value = [index](parameter_view at) {
            return is_nan(at[index].log) ? number{at[index].value} : at[index];
        };
        return {name_of(tag), place && !is_shifted ? model_.unknowns[*place].line : axis{natural_range(*found)},
                std::move(made_of), value, is_shifted ? shift_ : vector{}};
    }

    model_estimand operator()(const reliability& wanted) const {
        return of_law(wanted, axis::log_log(), dependence::form::other,
                      [law = law_, time = wanted.time()](parameter_view at) {
                          return number::from_log(law->log_survival(at, time));
                      });
    }

    model_estimand operator()(const hazard_rate& wanted) const {
        return of_law(wanted, axis{{0, infinity}}, dependence::form::hazard,
                      [law = law_, time = wanted.time()](parameter_view at) {
                          return number::from_log(law->log_hazard(at, time));
                      });
    }

    model_estimand operator()(const life_quantile& wanted) const {
        const double log_cumulative = std::log(-std::log1p(-wanted.probability()));
        return of_law(wanted, axis{model_.time_range()}, dependence::form::time,
                      [law = law_, log_cumulative](parameter_view at) {
                          return law->time_at_log_cumulative(at, log_cumulative);
                      });
    }

    model_estimand operator()(mean_life wanted) const {
        return of_law(
            wanted, axis{model_.time_range()}, dependence::form::time,
            [rules = std::make_shared<const life_integrals>(*law_)](parameter_view at) { return rules->mean(at); });
    }

    model_estimand operator()(const parameter_function& function) const {
        return {"the function", axis{}, dependence::on_law(model_, dependence::form::other, shift_),
                [function](parameter_view at) { return guarded_value(function, at); }, shift_};
    }

    model_estimand operator()(const acceleration_factor& wanted) const {
        if (!model_.data.design) {
            refuse_acceleration_factor();
        }
        vector contrast = multiple(-1, model_.shift_to(wanted.test()));
        add_multiple(contrast, 1, shift_);
        std::string name = "the acceleration factor at";
        for (std::size_t i = 0; i < wanted.test().size(); ++i) {
            name += (i == 0 ? " " : ", ") + model_.data.design->covariates[i].name + " = " + wanted.test()[i].text();
        }
        const auto value = [contrast, first = model_.law_size()](parameter_view at) {
            double sum = 0;
            for (std::size_t j = 0; j < contrast.size(); ++j) {
                sum += contrast[j] * at[first + j].value;
            }
            return number::from_log(sum);
        };
        return {name, axis{{0, infinity}}, dependence::on_law(model_, dependence::form::acceleration, contrast), value};
    }

    model_estimand operator()(const mode_probability& wanted) const {
        const std::size_t mode = law_->index_of_mode(wanted.mode());
        const bool is_certain = law_->facts().parts.size() == 1;
        const auto value = [rules = std::make_shared<const life_integrals>(*law_), mode,
                            is_certain](parameter_view at) {
            return number::from_log(is_certain ? 0 : rules->log_probability(at, mode));
        };
        return {"the probability of mode " + wanted.mode(), axis{{0, 1}},
                is_certain ? dependence{} : dependence::on_law(model_, dependence::form::other, {}), value};
    }

private:
    [[nodiscard]] model_estimand of_law(const quantity& wanted, const axis& line, dependence::form kind,
                                        std::function<number(parameter_view)> value) const {
        return {name_of(wanted), line, dependence::on_law(model_, kind, shift_), std::move(value), shift_, wanted};
    }

    [[nodiscard]] model_estimand conjugate_rate(parameter tag) const {
        if (tag != rate || !law_->facts().conjugate_rate) {
            reject_parameter(tag.name(), model_.specs);
        }
        const auto value = [law = law_](parameter_view at) {
            return number::from_log(at[law->rate_index()].log * law->rate_power(at));
        };
        return {name_of(tag), axis{{0, infinity}}, dependence::on_law(model_, dependence::form::other, shift_), value,
                shift_};
    }

    const life_model& model_;
    const family* law_;
    vector shift_;
};

inline model_estimand make_estimand(const life_model& model, const quantity_request& wanted, const vector& shift) {
    return std::visit(estimand_maker{model, shift}, wanted);
}

}  // namespace lifetest::detail
