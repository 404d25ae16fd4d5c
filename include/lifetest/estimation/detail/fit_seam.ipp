#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/engines/nested/likelihood_region.hpp>
#include <lifetest/engines/nested/maximum_likelihood.hpp>
#include <lifetest/engines/nested/standard_error.hpp>
#include <lifetest/estimation/detail/fit_seam.hpp>

namespace lifetest::detail {

LIFETEST_SEAM likelihood_maximum maximise_likelihood(const any_distribution& model, const likelihood& data,
                                                     const std::vector<parameter_binding<known>>& fixed) {
    auto source = std::make_shared<const maximum_likelihood>(model.family({}), data, fixed);
    const maximum_likelihood& found = *source;
    return {std::move(source), found.best(), found.log_likelihood(), found.space().dimension(),
            found.space().data().failures + found.space().data().survivors};
}

LIFETEST_SEAM double estimate_at(const likelihood_maximum& maximum, const quantity_request& wanted) {
    const estimand target = make_estimand(maximum.source->space(), wanted);
    return finite_estimate(target.measured_value(maximum.best), target.name);
}

LIFETEST_SEAM std::vector<std::string> estimated_names(const likelihood_maximum& maximum) {
    const parameter_space& space = maximum.source->space();
    std::vector<std::string> names;
    for (std::size_t i = 0; i < space.model().facts().specs.size(); ++i) {
        if (space.is_unknown(i)) {
            names.emplace_back(space.model().facts().specs[i].tag.name());
        }
    }
    return names;
}

LIFETEST_SEAM linear_estimate linear_estimate_at(const likelihood_maximum& maximum, const quantity_request& wanted) {
    const estimand target = make_estimand(maximum.source->space(), wanted);
    linear_estimate result = linearise(maximum.source->surface(), target);
    result.is_probability = is_probability(wanted, maximum.source->space().model());
    return result;
}

LIFETEST_SEAM interval likelihood_ratio_interval(const likelihood_maximum& maximum, const quantity_request& wanted,
                                                 const wanted_ends& ends) {
    const estimand target = make_estimand(maximum.source->space(), wanted);
    return likelihood_region{maximum.source->surface(), target, ends}.range();
}

}  // namespace lifetest::detail
