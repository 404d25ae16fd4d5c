#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include <lifetest/core/detail/remedy.hpp>

#include "model.hpp"

namespace analyze {

/// The parameter of a law that does not set how long its lives are.
inline std::string form_parameter(const lifetest::any_distribution& family) {
    const std::vector<lifetest::parameter_spec> specs = family.parameter_list();
    const auto is_form = [](const lifetest::parameter_spec& spec) {
        return spec.tag.name().starts_with(lifetest::shape.name()) ||
               (spec.tag.name().starts_with(lifetest::location.name()) &&
                spec.range != lifetest::parameter_range::real);
    };
    const auto found = std::find_if(specs.begin(), specs.end(), is_form);
    const std::string name{found != specs.end() ? found->tag.name() : lifetest::scale.name()};
    return name.substr(0, name.find(':'));
}

/// A proper prior whose support is the range of the parameter.
inline prior_kind suggested_prior(const std::string& name, const std::vector<lifetest::parameter_spec>& specs) {
    const auto spec =
        std::find_if(specs.begin(), specs.end(), [&name](const auto& each) { return each.tag.name() == name; });
    if (spec == specs.end()) {
        return name.starts_with("rate") ? prior_kind::lognormal : prior_kind::normal;
    }
    if (spec->range == lifetest::parameter_range::positive) {
        return prior_kind::lognormal;
    }
    return spec->range == lifetest::parameter_range::real ? prior_kind::normal : prior_kind::uniform;
}

/// Spells the library's remedies as options to type, without those that are on the command line already.
class adviser {
public:
    /// With a `mode`, the family is that mode's alone.
    adviser(const options& chosen, const lifetest::any_distribution& family, const std::string& mode = "")
        : chosen_{&chosen}, family_{family}, suffix_{mode.empty() ? "" : ':' + mode} {}

    [[nodiscard]] std::vector<std::string> operator()(const std::vector<lifetest::detail::remedy>& remedies) const {
        std::vector<std::string> steps;
        for (const lifetest::detail::remedy& each : remedies) {
            if (std::string step = step_for(each); !step.empty()) {
                steps.push_back(std::move(step));
            }
        }
        return steps;
    }

private:
    using action = lifetest::detail::remedy::action;

    [[nodiscard]] std::string step_for(const lifetest::detail::remedy& wanted) const {
        const options& chosen = *chosen_;
        switch (wanted.kind) {
            case action::proper_prior:
                return priors_for(wanted.parameters);
            case action::known_value:
                return assumption();
            case action::fewer_covariates:
                return chosen.covariates.empty() ? "" : "leave out a --covariate";
            case action::one_population:
                return chosen.mixture ? "leave out --mixture" : "";
            case action::simpler_law:
                if (chosen.defective || chosen.mixture) {
                    return chosen.defective ? "leave out --defective" : "leave out --mixture";
                }
                return is_ranked(chosen.distribution, false) ? "" : "try --dist weibull";
            case action::spacings:
                return chosen.spacings || !chosen.covariates.empty() || chosen.by_modes() ? "" : "add --spacings";
            default:
                return "";  // the posterior is always tried, and has advice of its own
        }
    }

    [[nodiscard]] std::string assumption() const {
        const std::string name = form_parameter(family_);
        const auto is_on_it = [&](const prior_request& prior) {
            return prior.parameter == name || prior.parameter == name + suffix_;
        };
        return std::any_of(chosen_->priors.begin(), chosen_->priors.end(), is_on_it)
                   ? ""
                   : "assume the " + name + " with --prior " + name + suffix_ + "=known:VALUE";
    }

    /// With no names, for the parameters that have no prior yet.
    [[nodiscard]] std::string priors_for(std::vector<std::string> names) const {
        const std::vector<lifetest::parameter_spec> specs = family_.parameter_list();
        if (names.empty()) {
            for (const lifetest::parameter_spec& spec : specs) {
                if (const std::string name{spec.tag.name()}; !has_prior(name)) {
                    names.push_back(name);
                }
            }
        }
        std::vector<std::string> typed;
        bool replaces = false;
        for (const std::string& name : names) {
            const prior_kind kind = suggested_prior(name, specs);
            typed.push_back("--prior " + name + suffix_ + '=' +
                            find_form(name_of(kind, prior_forms), prior_forms).usage());
            replaces = replaces || has_prior(name);
        }
        const char* const lead =
            replaces ? "put a proper prior in place of the improper one, as in " : "say what is known beforehand with ";
        return typed.empty() ? "" : lead + lifetest::detail::listed_with_and(typed);
    }

    [[nodiscard]] bool has_prior(const std::string& name) const {
        return std::any_of(chosen_->priors.begin(), chosen_->priors.end(), [&](const prior_request& prior) {
            return prior.parameter.empty() || prior.parameter == name + suffix_ ||
                   prior.parameter == name.substr(0, name.find(':'));
        });
    }

    const options* chosen_;
    lifetest::any_distribution family_;
    std::string suffix_;
};

/// A message of the library's, without the advice that names no option.
inline std::string reason_in(const std::exception& error) {
    const auto* const parts = dynamic_cast<const lifetest::detail::advice*>(&error);
    return parts != nullptr ? parts->reason : error.what();
}

}  // namespace analyze
