#pragma once

#include <memory>
#include <utility>
#include <vector>

#include <lifetest/estimation/detail/fit_seam.hpp>
#include <lifetest/estimation/detail/likelihood_region.hpp>
#include <lifetest/estimation/detail/standard_error.hpp>

namespace lifetest::detail {

LIFETEST_SEAM likelihood_maximum maximise_likelihood(const any_distribution& model, const likelihood& data,
                                                     const std::vector<parameter_binding<known>>& fixed) {
    auto surface = std::make_shared<const likelihood_surface>(model.family({}), data, fixed);
    const likelihood_surface& found = *surface;
    return {std::move(surface), found.best(), found.log_likelihood(), found.space().dimension(),
            found.space().data().failures + found.space().data().survivors};
}

LIFETEST_SEAM double estimate_at(const likelihood_maximum& maximum, const quantity_request& wanted) {
    const estimand target = make_estimand(maximum.surface->space(), wanted);
    const number value = target.measured_value(maximum.best);
    if (value.log == infinity) {
        throw does_not_exist{target.name + " is infinite at the estimated parameters"};
    }
    if (!is_finite(value.value)) {
        throw not_converged{target.name + " is beyond the range of a double at the estimated parameters"};
    }
    return value.value;
}

LIFETEST_SEAM double standard_error_at(const likelihood_maximum& maximum, const quantity_request& wanted) {
    return standard_error(*maximum.surface, make_estimand(maximum.surface->space(), wanted));
}

LIFETEST_SEAM interval likelihood_ratio_interval(const likelihood_maximum& maximum, const quantity_request& wanted,
                                                 double level) {
    const estimand target = make_estimand(maximum.surface->space(), wanted);
    return likelihood_region{*maximum.surface, target, level}.range();
}

}  // namespace lifetest::detail
