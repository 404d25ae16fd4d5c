#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <boost/math/special_functions/trigamma.hpp>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/share.hpp>
#include <lifetest/models/detail/life_information.hpp>
#include <lifetest/numerics/policy.hpp>
#include <lifetest/priors/detail/prior_entry.hpp>

namespace lifetest::detail {

/// Fills in the Jeffreys prior of a law: in closed form as far as the law is declared, and otherwise from its
/// information. The law must outlive the priors.
template <on_demand = 0>
class jeffreys_factors {
public:
    [[gnu::cold]] explicit jeffreys_factors(const open_priors& open)
        : open_{open}, law_{open.law}, stated_{law_.facts().prototype} {
        require_one_life();
        places_ = open.claim(law_.facts().specs.size(), "the Jeffreys prior of one complete life");
        for (std::size_t i = 0; i < law_.facts().specs.size(); ++i) {
            if (const prior_entry& entry = open.entries[i]; entry.known_value) {
                stated_[i] = checked_known(open.specs[i], entry.name, *entry.known_value);
                alias_ = is_alias(law_, entry.name) ? std::optional{i} : alias_;
            }
        }
    }

    [[gnu::cold]] void fill() const {
        if (places_.empty()) {
            return;
        }
        require_fixed_support();
        const family::traits& facts = law_.facts();
        const life_structure* form = facts.structure ? &*facts.structure : nullptr;
        form = facts.log_life ? &facts.log_life->plain : form;
        if (facts.conjugate_rate && places_ == std::vector{law_.rate_index()}) {
            set_power(places_.front(), -1);
        } else if (form == nullptr || form->age || (form->is_gamma() && !facts.log_life)) {
            open_.log_coupling = numerical(places_);
        } else {
            fill_declared(*form);
        }
    }

private:
    [[nodiscard]] bool is_unknown(std::size_t index) const {
        return std::find(places_.begin(), places_.end(), index) != places_.end();
    }

    void require_one_life() const {
        if (!law_.facts().has_life) {
            fail<invalid_input>({"the Jeffreys prior is given, but the model must have life(values) for that"});
        }
        if (!law_.facts().parts.empty()) {
            fail<invalid_input>(
                {"the Jeffreys prior is given, but the law must be a single one for that, with no failure modes, "
                 "populations or defective fraction. Give each parameter a prior of its own"});
        }
    }

    void require_fixed_support() const {
        constexpr double step = 0.1;  // any would do
        const life_information<> information{law_, places_, alias_};
        const interval range = law_.support(information.own_values(stated_));
        for (std::size_t k = 0; k < places_.size(); ++k) {
            const interval other = law_.support(information.stepped(stated_, k, step));
            if (is_threshold(open_.specs[places_[k]]) || other.lower != range.lower || other.upper != range.upper) {
                fail<invalid_input>({"the Jeffreys prior is given, but the ", open_.specs[places_[k]].tag.name(),
                                     " must then be known: it moves an end of the support, so the law has no regular "
                                     "information about it"});
            }
        }
    }

    /// With g(T) = m + s Z, the information in m and s is a constant over s^2. So the prior is flat in m, and 1 / s for
    /// each of the two that is unknown. A further parameter changes only Z, and with it that constant.
    void fill_declared(const life_structure& form) const {
        const auto role_of = [&](std::size_t index) {
            return index < form.roles.size() ? form.roles[index] : parameter_role::none;
        };
        double spreads = -1;  // the power of s
        std::vector<std::size_t> further;
        bool has_location = false;
        for (const std::size_t index : places_) {
            if (moves_location(role_of(index))) {
                has_location = true;
                spreads -= role_of(index) == parameter_role::rate ? 0 : 1;  // d m = s d log rate
                set_power(index, role_of(index) == parameter_role::location ? 0 : -1);
            } else if (role_of(index) == parameter_role::none) {
                further.push_back(index);
            }
        }
        for (const std::size_t index : places_) {
            if (role_of(index) == parameter_role::inverse_scale && form.is_gamma()) {
                set_gamma_shape(index, has_location);
            } else if (role_of(index) == parameter_role::inverse_scale) {
                set_power(index, -spreads - 2);
            } else if (role_of(index) == parameter_role::scale) {
                set_power(index, spreads);
            }
        }
        if (further.size() == 1) {
            open_.entries[further.front()].log_density = [whole = numerical(further), at = stated_,
                                                          index = further.front()](const number& x) {
                parameter_values there = at;
                there[index] = x;
                return whole(there);
            };
        } else if (!further.empty()) {
            open_.log_coupling = numerical(further);
        }
    }

    /// Those that are gamma priors keep a conjugate rate in closed form.
    void set_power(std::size_t index, double exponent) const {
        prior_entry& entry = open_.entries[index];
        if (exponent == -1) {
            entry = entry_of(entry.name, gamma_prior{0, 0});
            return;
        }
        entry.tails = tail_orders::of_power(exponent);
        entry.log_density = [exponent](const number& x) { return times_log(exponent, x.log); };
    }

    /// The root of trigamma(k), or beside an unknown scale that of k trigamma(k) - 1.
    void set_gamma_shape(std::size_t index, bool has_scale) const {
        prior_entry& entry = open_.entries[index];
        entry.tails = {{.log_x = has_scale ? 0.5 : 1}, {.log_x = -0.5}};
        entry.log_density = [has_scale](const number& k) {
            constexpr double large = 100;  // from here the series is right to rounding, and the difference is not
            const double r = 1 / k.value;
            const double log_excess =
                k.value > large
                    ? std::log(0.5 + r * (1.0 / 6 - r * r * (1.0 / 30 - r * r / 42))) - k.log
                    : std::log1p(k.value * (k.value * boost::math::trigamma(k.value + 1, math_policy()) - 1)) - k.log;
            return (has_scale ? log_excess : log1p_exp(log_excess) - k.log) / 2;
        };
    }

    /// The prior as a function of the unknowns at `varied`, with the others at any one value.
    [[nodiscard]] log_density_of_values numerical(const std::vector<std::size_t>& varied) const {
        const life_information<> information{law_, places_, alias_};
        std::vector<axis> lines(varied.size());
        std::transform(varied.begin(), varied.end(), lines.begin(),
                       [this](std::size_t index) { return axis{natural_range(open_.specs[index])}; });
        // Like a logarithm, this brings any size within reach of the table.
        const auto is_real = [](const axis& line) { return line.range().lower == -infinity; };
        const auto at_place = [=, start = stated_](const tiled_polynomial<>::place& x) {
            parameter_values at = start;
            for (std::size_t k = 0; k < varied.size(); ++k) {
                at[varied[k]] = lines[k].value(is_real(lines[k]) ? std::sinh(x[k]) : x[k]);
            }
            return information.log_root(at);
        };
        const auto table = varied.size() <= 2 ? share<tiled_polynomial<>>(at_place, varied.size()) : nullptr;
        return [=, start = stated_](parameter_view stated) {
            tiled_polynomial<>::place x{};
            double log_slopes = 0;
            for (std::size_t k = 0; k < varied.size(); ++k) {
                const double position = lines[k].position(stated[varied[k]]);
                log_slopes += lines[k].log_slope(position);
                x[k % x.size()] = is_real(lines[k]) ? std::asinh(position) : position;
            }
            if (table) {
                return (*table)(x)-log_slopes;
            }
            parameter_values at = start;
            std::for_each(varied.begin(), varied.end(), [&](std::size_t index) { at[index] = stated[index]; });
            return information.log_root(at).value - log_slopes;
        };
    }

    const open_priors& open_;
    const family& law_;
    parameter_values stated_;  ///< the prototype, with the known values
    std::vector<std::size_t> places_;
    std::optional<std::size_t> alias_;
};

}  // namespace lifetest::detail
