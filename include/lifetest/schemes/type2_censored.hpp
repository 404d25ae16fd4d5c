#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include <lifetest/schemes/detail/stopped_test.hpp>

namespace lifetest {

class type2_censored;

/// Run `units` units until `failures` of them have failed.
struct type2_plan {
    std::size_t units;
    std::size_t failures;

    template <life_distribution D, std::uniform_random_bit_generator Engine>
    type2_censored simulate(const D& life, Engine& engine) const;
};

/// A test stopped at its last listed failure. The times may be tied and in any order.
class type2_censored : public detail::stopped_test {
public:
    type2_censored(std::vector<double> failures, std::size_t units) : stopped_test{std::move(failures), units} {
        detail::require_count("the number of failures of a Type-II test", this->failures().size());
        stop_at(this->failures().back());
    }

    /// A complete sample.
    explicit type2_censored(const std::vector<double>& failures)
        : type2_censored{failures, failures.empty() ? 1 : failures.size()} {}

    [[nodiscard]] type2_plan plan() const { return {units(), failures().size()}; }
};

template <life_distribution D, std::uniform_random_bit_generator Engine>
type2_censored type2_plan::simulate(const D& life, Engine& engine) const {
    detail::require_count("failures", failures, 1, detail::require_count("units", units));
    const auto observes = [this](std::size_t seen, double /*time*/) { return seen < failures; };
    return {detail::simulate_failures(life, units, engine, observes), units};
}

}  // namespace lifetest
