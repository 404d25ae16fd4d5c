#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/engines/nested/condense_ages.hpp>
#include <lifetest/engines/nested/count_law.hpp>
#include <lifetest/laws/event_law.hpp>
#include <lifetest/prediction/detail/prediction_seam.hpp>

namespace lifetest::detail {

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

LIFETEST_SEAM law_pointer make_plug_in_law(const fitted_parameters& fitted, const event& wanted) {
    grouped_event grouped{wanted, fitted.data, fitted.shift};
    group_lives lives;
    for (const regressor_shift& shift : grouped.shifts) {
        lives.emplace_back(internal{}, fitted.model.family({}), fitted.at(shift));
    }
    return law_given(std::move(grouped), {std::move(lives)}, nullptr);
}

LIFETEST_SEAM law_pointer law_over_draws(const any_distribution& model, const prediction_basis& basis,
                                         const parameter_draws& draws, const event& wanted, const law_pointer& exact) {
    constexpr std::size_t max_lives = 20'000'000;  // each takes about 100 bytes
    grouped_event grouped{wanted, *basis.data, basis.shift};
    require_count("the number of draws", draws.size(), 1, max_lives / grouped.shifts.size());
    // The draws are at the posterior's own condition.
    for (regressor_shift& shift : grouped.shifts) {
        std::transform(basis.shift.begin(), basis.shift.end(), shift.begin(), shift.begin(),
                       [](double own, double other) { return other - own; });
    }
    std::vector<group_lives> members(draws.size());
    for (std::size_t i = 0; i < members.size(); ++i) {
        for (const regressor_shift& shift : grouped.shifts) {
            std::vector<number> at{draws[i].begin(), draws[i].end()};
            if (!shift.empty()) {
                basis.multivariate->move_draw(at, shift);
            }
            members[i].emplace_back(internal{}, model.family({}), at);
        }
    }
    return law_given(std::move(grouped), std::move(members), exact);
}

LIFETEST_SEAM law_pointer law_over_draws(const std::vector<any_distribution>& given, const law_pointer& exact) {
    std::vector<group_lives> members;
    members.reserve(given.size());
    for (const any_distribution& life : given) {
        members.push_back({life});
    }
    const event one{exact->name(), exposure_kind::from_new, {}, pivot::gamma(1, 1)};
    return law_given({one, {likelihood_terms{}}, {}}, std::move(members), exact);
}

}  // namespace lifetest::detail
