#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/share.hpp>
#include <lifetest/estimation/posterior_draws.hpp>
#include <lifetest/model/matched_priors.hpp>
#include <lifetest/models/competing_risks.hpp>
#include <lifetest/numerics/shared_function.hpp>

namespace lifetest::detail {

inline constexpr const char* stress_strength_name = "the stress-strength reliability";

struct posterior_problem {
    any_distribution model;
    const posterior_source& source;
};

/// The priors of several laws as those of their failure modes. What is no product over the parameters, such as a prior
/// on a conjugate rate, goes into one joint density.
template <on_demand = 0>
class mode_priors {
public:
    void add(const std::string& label, const posterior_problem& mode) {
        const std::shared_ptr<const family>& law = family_in(mode.model);
        const std::vector<parameter_spec>& specs = law->facts().specs;
        const matched_priors<> matched{*law, specs, mode.source.priors};
        std::optional<std::size_t> alias;
        for (std::size_t i = 0; i < specs.size(); ++i) {
            prior_entry entry = matched.entry(i);
            if (entry.name != specs[i].tag.name()) {
                alias = i;
                entry = for_scale(entry);
            }
            entry.name = std::string{specs[i].tag.name()} + ':' + label;
            access::inside(priors_).entries.push_back(std::move(entry));
        }
        if (alias || !matched.is_product()) {
            factors_.emplace_back([law, matched, alias, offset = size_](parameter_view all) {
                parameter_values at{all.subspan(offset, law->facts().specs.size())};
                double sum = 0;
                if (alias) {
                    const double power = law->rate_power(at);
                    const number& own_rate = at[*alias] = number::from_log(at[*alias].log * power);
                    sum = matched.entry(*alias).log_density(own_rate) + own_rate.log + std::log(std::abs(power));
                }
                return sum + matched.log_coupling(at);
            });
        }
        size_ += specs.size();
    }

    [[nodiscard]] prior_set all() const {
        prior_set result = priors_;
        if (!factors_.empty()) {
            access::inside(result).joint = {.description = "",
                                            .log_density_of_all = [factors = factors_](parameter_view at) {
                                                double sum = 0;
                                                for (const auto& factor : factors) {
                                                    sum += factor(at);
                                                }
                                                return sum;
                                            }};
        }
        return result;
    }

private:
    /// Flat in the logarithm, with nothing declared.
    static prior_entry for_scale(const prior_entry& of_rate) {
        if (of_rate.known_value) {
            fail<invalid_input>(
                {"the rate is known, but for the law of a stress-strength reliability the scale must be given in its "
                 "place"});
        }
        return {.name = "", .description = "", .support = {0, infinity}, .log_density = [](const number& x) {
                    return -x.log;
                }};
    }

    prior_set priors_;
    std::vector<shared_function<double(parameter_view)>> factors_;
    std::size_t size_ = 0;
};

/// A strength exceeds a stress when, seen as two failure modes with data of their own, the stress comes first.
template <on_demand = 0>
law_pointer stress_strength_law(const posterior_problem& strength, const posterior_problem& stress) {
    std::vector<std::pair<std::string, any_distribution>> lives;
    estimation_data data{strength.source.data.whole};
    mode_priors<> priors;
    for (const auto& [label, side] : {std::pair{"strength", &strength}, std::pair{"stress", &stress}}) {
        if (side->source.data.design || !family_in(side->model)->facts().parts.empty()) {
            fail<invalid_input>(
                {"the ", label,
                 " has covariates or is made of several laws, but must not for the law of a stress-strength "
                 "reliability to be integrated; pass draws from the two posteriors"});
        }
        lives.emplace_back(label, side->model);
        data.modes.emplace_back(label, side->source.data.whole);
        priors.add(label, *side);
    }
    const family_pointer law = share<competing_family<>>(lives);
    const model_request request = with_priors({law, data, law->facts().specs}, priors.all());
    return solve<solved_posterior<>, model_kinds{.plain = false, .with_modes = true}>(request).marginal(
        mode_probability{"stress"}, stress_strength_name);
}

}  // namespace lifetest::detail
