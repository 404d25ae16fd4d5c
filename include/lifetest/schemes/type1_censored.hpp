#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include <lifetest/schemes/detail/stopped_test.hpp>

namespace lifetest {

class type1_censored;

/// Run `units` units until the time `limit`.
struct type1_plan {
    std::size_t units;
    double limit;

    template <life_distribution D, std::uniform_random_bit_generator Engine>
    type1_censored simulate(const D& life, Engine& engine) const;
};

/// A test stopped at a time fixed in advance. It may have no failures.
class type1_censored : public detail::stopped_test {
public:
    type1_censored(std::vector<double> failures, std::size_t units, double limit)
        : stopped_test{std::move(failures), units, limit} {
        stop_at(detail::require_positive("time limit", limit));
    }

    [[nodiscard]] type1_plan plan() const { return {units(), end_time()}; }
};

template <life_distribution D, std::uniform_random_bit_generator Engine>
type1_censored type1_plan::simulate(const D& life, Engine& engine) const {
    const auto observes = [this](std::size_t /*seen*/, double time) { return time <= limit; };
    return {detail::simulate_failures(life, detail::require_count("units", units), engine, observes), units, limit};
}

}  // namespace lifetest
