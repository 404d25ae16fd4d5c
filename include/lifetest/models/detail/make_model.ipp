#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <lifetest/core/detail/share.hpp>
#include <lifetest/existence/existence.hpp>
#include <lifetest/likelihood/condense_intervals.hpp>
#include <lifetest/likelihood/newton_maximum.hpp>
#include <lifetest/likelihood/standardised_terms.hpp>
#include <lifetest/models/detail/general_model.hpp>
#include <lifetest/models/detail/make_model.hpp>
#include <lifetest/models/detail/sample_model.hpp>
#include <lifetest/models/detail/user_model.hpp>

namespace lifetest::detail {

template <on_demand>
model_request with_known(model_request request, const known_values& fixed) {
    request.settings.resize(request.specs.size());
    const auto name_of = [&fixed](std::size_t k) -> std::string_view { return fixed[k].name; };
    match_names(*request.law, request.specs, fixed.size(), name_of, [&](std::size_t index, std::size_t k) {
        request.settings[index] = {.known_value = fixed[k].value.value(),
                                   .as_rate = is_alias(*request.law, name_of(k))};
    });
    return request;
}

template <on_demand>
[[gnu::cold]] model_request with_priors(model_request request, const prior_set& priors) {
    request.priors = share<matched_priors<>>(*request.law, request.specs, priors);
    request.settings = request.priors->settings(*request.law);
    return request;
}

template <on_demand>
std::vector<std::string> prior_in_words(const family& law, std::span<const parameter_spec> specs,
                                        const prior_set& priors) {
    return matched_priors<>{law, specs, priors}.description();
}

template <on_demand>
bool is_plain_sample(const model_request& request) {
    const family::traits& facts = request.law->facts();
    if (request.data.design || !facts.parts.empty() || facts.specs.size() > max_parameters) {
        return false;
    }
    const auto is_unknown = [](const parameter_setting& each) { return !each.known_value; };
    // A law that starts at an unknown third parameter has only a local maximum.
    return std::count_if(request.settings.begin(), request.settings.end(), is_unknown) <= 2 &&
           !(facts.is_delayed() && is_unknown(request.settings[extended_structure::third]));
}

template <purpose Goal, sample_kind Kind>
model_pointer make_sample_model(const model_request& request) {
    static constexpr sample_traits sample{.has_scale = Kind != sample_kind::rate_alone,
                                          .has_mixtures = Kind == sample_kind::any,
                                          .may_lack_orders = Kind > sample_kind::conjugate};
    sample_shortcuts shortcuts;
    if constexpr (Goal == purpose::maximum) {
        shortcuts.maximum_exists = declared_maximum<sample>;
        shortcuts.direct_maximum = newton_maximum<Kind <= sample_kind::conjugate>;
    } else {
        shortcuts.verdicts = [](const statistical_model& model,
                                const likelihood_terms& terms) -> std::shared_ptr<const posterior_verdicts> {
            return share<sample_verdicts<sample>>(model, terms);
        };
    }
    if constexpr (Goal == purpose::maximum || Kind > sample_kind::conjugate) {
        shortcuts.hints = hints_from_data<>;
    }
    if constexpr (Kind > sample_kind::conjugate) {
        shortcuts.standardise = standardised_sum<>;
    }
    if constexpr (Kind == sample_kind::any) {
        shortcuts.merge_intervals = [](const sample_shortcuts::intervals& all) { return merge_equal(all); };
        shortcuts.condense_rest = [](const likelihood_terms& whole, const axis& line, double width,
                                     likelihood_terms& fewer) {
            if (fewer.intervals.size() > worth_condensing && width > 0) {
                fewer.intervals = condense_intervals(fewer.intervals, line, width);
            }
            fewer.mixtures = whole.mixtures;
        };
    }
    if constexpr (Kind > sample_kind::conjugate) {
        if (const auto guarded = request.law->facts().guarded) {
            // A vague prior has weight beyond the range of a double.
            parameter_flags may_lie_far{};
            for (std::size_t i = 0; i < request.specs.size(); ++i) {
                may_lie_far[i] = Goal == purpose::posterior && !request.settings[i].known_value;
            }
            model_request safe = request;
            safe.law = guarded(request.law, may_lie_far);
            return std::make_shared<const sample_model<>>(safe, shortcuts);
        }
    }
    return std::make_shared<const sample_model<>>(request, shortcuts);
}

template <purpose Goal, bool TakesAnyLaw>
model_pointer make_general_model(model_request request) {
    if (request.data.design && !is_stretchable(*request.law)) {
        if constexpr (!TakesAnyLaw) {
            fail<invalid_input>({"the data have covariates, so this law must be given as an any_distribution"});
        } else if (is_on_whole_line(*request.law)) {
            covariate_design adding = *request.data.design;
            adding.adds_to_time = true;
            request.data.design = share<covariate_design>(std::move(adding));
            request.law = has_plain_location(*request.law) ? moved_family<>::by_location(request.law) : request.law;
        }
    }
    return share<general_model<Goal == purpose::maximum, TakesAnyLaw>, statistical_model>(std::move(request));
}

template <on_demand>
model_pointer make_user_model(const model_request& request, std::shared_ptr<const user_likelihood<0>> function,
                              double sample_size) {
    return share<user_model<>, statistical_model>(request, std::move(function), sample_size);
}

}  // namespace lifetest::detail
