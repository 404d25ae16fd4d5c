#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/prediction/detail/condense_ages.hpp>
#include <lifetest/prediction/detail/count_law.hpp>
#include <lifetest/prediction/detail/prediction_seam.hpp>
#include <lifetest/prediction/detail/predictive_law.hpp>

namespace lifetest::detail {

LIFETEST_SEAM interval range_of_lives(const joint_posterior& posterior) { return posterior.space().time_range(); }

LIFETEST_SEAM bool is_exponential(const joint_posterior& posterior) {
    return posterior.space().model().facts().constant_hazard;
}

LIFETEST_SEAM law_pointer make_predictive_law(const posterior_pointer& posterior, event wanted) {
    if (wanted.kind == exposure_kind::waiting && wanted.ages.size() > 1) {
        wanted.ages = ages_for_waiting(*posterior, wanted.ages);
    }
    return std::make_shared<const predictive_law>(posterior, wanted);
}

LIFETEST_SEAM law_pointer make_count_law(const posterior_pointer& posterior, std::string name,
                                         const std::vector<weighted_time>& ages, double horizon) {
    return std::make_shared<const count_law>(std::move(name), posterior, fleet_for_count(*posterior, ages, horizon));
}

}  // namespace lifetest::detail
