#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/prediction/detail/count_law.hpp>
#include <lifetest/prediction/detail/prediction_seam.hpp>
#include <lifetest/prediction/detail/predictive_law.hpp>

namespace lifetest::detail {

LIFETEST_SEAM interval range_of_lives(const joint_posterior& posterior) { return posterior.space().time_range(); }

LIFETEST_SEAM bool is_exponential(const joint_posterior& posterior) {
    return posterior.space().model().facts().constant_hazard;
}

LIFETEST_SEAM std::vector<weighted_time> condensed_ages(const joint_posterior& posterior,
                                                        std::vector<weighted_time> ages) {
    const parameter_space& space = posterior.space();
    // Under a constant hazard, all units older than a failure are alike.
    for (std::size_t i = 0; space.model().facts().constant_hazard && i < ages.size(); ++i) {
        ages[i].time = std::min(ages[i].time, space.data().first_failure);
    }
    // Sums over few ages are cheap, and exact counts keep a count's law a sum of true binomials.
    constexpr std::size_t crowded_band = 60;
    const axis line = smooth_time_axis(space);
    const bool can_condense =
        ages.size() > worth_condensing && posterior.is_smooth_in_time() && line.range().upper == infinity;
    return condense(std::move(ages), line,
                    can_condense ? band_width(posterior.conditionals().data().terms(), line) / 2 : 0, crowded_band);
}

LIFETEST_SEAM law_pointer make_predictive_law(const posterior_pointer& posterior, const event& wanted) {
    return std::make_shared<const predictive_law>(posterior, wanted);
}

LIFETEST_SEAM law_pointer make_count_law(const posterior_pointer& posterior, std::string name,
                                         std::vector<weighted_time> ages, double horizon) {
    return std::make_shared<const count_law>(std::move(name), posterior, std::move(ages), horizon);
}

}  // namespace lifetest::detail
