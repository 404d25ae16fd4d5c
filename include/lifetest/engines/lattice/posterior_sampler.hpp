#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/engines/lattice/integrated_posterior.hpp>
#include <lifetest/engines/random_source.hpp>

namespace lifetest::detail {

/// Independent draws, as accurate as the rules. Each starts at a point of a rule, chosen by its weight, and so has the
/// right law but for its coarseness. A few Metropolis steps keep the law and remove that.
template <on_demand = 0>
class posterior_sampler {
public:
    /// The posterior must outlive this object.
    explicit posterior_sampler(const integrated_posterior<>& posterior)
        : posterior_{posterior},
          level_{*posterior.ladder().level(
              posterior.ladder().first_within(posterior.ladder().is_lattice() ? posterior.target_error() : 0))} {
        for (const point_set<>& rule : level_.rules) {
            cumulative_.insert(cumulative_.end(), rule.weights.data(), rule.weights.data() + rule.weights.size());
        }
        std::partial_sum(cumulative_.begin(), cumulative_.end(), cumulative_.begin());
    }

    /// The positions.
    [[nodiscard]] vector operator()(const random_source& random) const {
        constexpr int moves = 16;
        constexpr double lattice_radius = 0.6;  // in steps: together the moves spread over more than one
        auto index = static_cast<std::size_t>(
            std::lower_bound(cumulative_.begin(), cumulative_.end() - 1, random.uniform() * cumulative_.back()) -
            cumulative_.begin());
        std::size_t rule = 0;
        for (; index >= level_.rules[rule].weights.size(); ++rule) {
            index -= level_.rules[rule].weights.size();
        }
        const vector_view start = level_.rules[rule].positions[index];
        const whitening<>& map = posterior_.ladder().map();
        vector positions{start.begin(), start.end()};
        vector at = map.whitened(posterior_.density.coordinates(positions));
        double height = 0;
        map(at, positions, &height);
        vector trial = at;
        vector trial_positions = positions;
        for (int move = 0; move < moves; ++move) {
            for (std::size_t k = 0; k < at.size(); ++k) {
                const double radius = level_.plan.steps.empty() ? 1 / std::sqrt(static_cast<double>(at.size()))
                                                                : lattice_radius * level_.plan.steps[k];
                trial[k] = at[k] + radius * (2 * random.uniform() - 1);
            }
            double other = 0;
            map(trial, trial_positions, &other);
            if (other > height - random.exponential()) {
                height = other;
                std::swap(at, trial);
                std::swap(positions, trial_positions);
            }
        }
        return positions;
    }

private:
    const integrated_posterior<>& posterior_;
    const rule_level<>& level_;
    vector cumulative_;
};

}  // namespace lifetest::detail
