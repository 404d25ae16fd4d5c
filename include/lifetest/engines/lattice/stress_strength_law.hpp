#pragma once

#include <cmath>
#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/engines/lattice/model_posterior.hpp>
#include <lifetest/models/competing_risks.hpp>

namespace lifetest::detail {

/// The priors of several laws as those of their failure modes. What is no product over the parameters, such as a prior
/// on a conjugate rate, goes into one joint density.
class mode_priors {
public:
    void add(const std::string& label, const posterior_problem& mode) {
        const std::shared_ptr<const family>& law = mode.model.family({});
        const std::vector<parameter_spec>& specs = law->facts().specs;
        const matched_priors matched{*law, specs, mode.priors};
        std::optional<std::size_t> alias;
        for (std::size_t i = 0; i < specs.size(); ++i) {
            prior_entry entry = matched.entry(i);
            if (entry.name != specs[i].tag.name()) {
                alias = i;
                entry = for_scale(entry);
            }
            entry.name = std::string{specs[i].tag.name()} + ':' + label;
            priors_.add(internal{}, std::move(entry));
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
            result.add(internal{},
                       joint_entry{.description = "", .log_density_of_all = [factors = factors_](parameter_view at) {
                                       double sum = 0;
                                       for (const auto& factor : factors) {
                                           sum += factor(at);
                                       }
                                       return sum;
                                   }});
        }
        return result;
    }

private:
    /// Flat in the logarithm, with nothing declared.
    static prior_entry for_scale(const prior_entry& of_rate) {
        if (of_rate.known_value) {
            throw invalid_input{
                "the rate is known, but for the law of a stress-strength reliability the scale must be given in its "
                "place"};
        }
        return {.name = "", .description = "", .support = {0, infinity}, .log_density = [](const number& x) {
                    return -x.log;
                }};
    }

    prior_set priors_;
    std::vector<std::function<double(parameter_view)>> factors_;
    std::size_t size_ = 0;
};

/// A strength exceeds a stress when, seen as two failure modes with data of their own, the stress comes first.
inline law_pointer stress_strength_law(const posterior_problem& strength, const posterior_problem& stress) {
    std::vector<std::pair<std::string, any_distribution>> lives;
    estimation_data data{strength.data.whole};
    mode_priors priors;
    for (const auto& [label, side] : {std::pair{"strength", &strength}, std::pair{"stress", &stress}}) {
        if (side->data.design || !side->model.family({})->facts().parts.empty()) {
            throw invalid_input{
                "the " + std::string{label} +
                " has covariates or is made of several laws, but must not for the law of a stress-strength "
                "reliability to be integrated; pass draws from the two posteriors"};
        }
        lives.emplace_back(label, side->model);
        data.modes.emplace_back(label, side->data.whole);
        priors.add(label, *side);
    }
    return model_posterior{competing_risks<any_distribution>{lives}, data, priors.all()}.named_marginal(
        mode_probability{"stress"}, {}, stress_strength_name);
}

}  // namespace lifetest::detail
