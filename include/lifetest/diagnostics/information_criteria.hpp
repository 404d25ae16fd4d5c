#pragma once

#include <algorithm>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/estimation/fit.hpp>

// Smaller is better. Each compares fits to the same data under the same scheme; k parameters, sample size n.
namespace lifetest {

/// False for a law that starts at an estimated time. Its likelihood peaks at the first failure or has no bound, and
/// gains more from that parameter than the criteria charge for it.
inline bool has_comparable_criteria(const any_distribution& model) {
    const std::vector<parameter_spec> specs = model.parameter_list();
    return std::none_of(specs.begin(), specs.end(), [](const parameter_spec& each) {
        return each.range == parameter_range::threshold || each.range == parameter_range::non_negative_threshold;
    });
}

/// 2 k - 2 log L.
template <detail::estimable D>
double aic(const likelihood_fit<D>& model) {
    return 2 * (static_cast<double>(model.parameter_count()) - model.log_likelihood());
}

/// AIC + 2 k (k + 1) / (n - k - 1).
template <detail::estimable D>
double aicc(const likelihood_fit<D>& model) {
    const auto count = static_cast<double>(model.parameter_count());
    if (!(model.sample_size() > count + 1)) {
        detail::fail<does_not_exist>(
            {"AICc does not exist: the sample size is ", model.sample_size(), ", but must exceed ", count + 1});
    }
    return aic(model) + 2 * count * (count + 1) / (model.sample_size() - count - 1);
}

/// k log n - 2 log L.
template <detail::estimable D>
double bic(const likelihood_fit<D>& model) {
    return static_cast<double>(model.parameter_count()) * std::log(model.sample_size()) - 2 * model.log_likelihood();
}

}  // namespace lifetest
