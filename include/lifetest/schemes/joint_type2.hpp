#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <random>
#include <utility>
#include <vector>

#include <lifetest/schemes/joint_progressive.hpp>

namespace lifetest {

class joint_type2;

/// Run two samples together until they have had `failures` failures between them (Balakrishnan and Rasouli, 2008).
struct joint_type2_plan {
    std::size_t first_units;
    std::size_t second_units;
    std::size_t failures;

    template <life_distribution First, life_distribution Second, std::uniform_random_bit_generator Engine>
    joint_type2 simulate(const First& first, const Second& second, Engine& engine) const;

    /// With one law for both.
    template <life_distribution D, std::uniform_random_bit_generator Engine>
    joint_type2 simulate(const D& life, Engine& engine) const;
};

/// A joint test that removed no unit before its last failure.
class joint_type2 : public joint_progressive {
public:
    /// The failures of each sample, in any order, and its number of units. One sample may have no failures. Throws
    /// `invalid_input` if neither has, or if one has more failures than units.
    joint_type2(const std::vector<double>& first_failures, std::size_t first_units,
                const std::vector<double>& second_failures, std::size_t second_units)
        : joint_progressive{merged({&first_failures, &second_failures}, {first_units, second_units})} {}

    [[nodiscard]] joint_type2_plan plan() const { return {first().units(), second().units(), failures().size()}; }

private:
    friend joint_type2_plan;

    explicit joint_type2(joint_progressive test) : joint_progressive{std::move(test)} {}

    static std::vector<joint_failure> merged(const std::array<const std::vector<double>*, 2>& times,
                                             std::array<std::size_t, 2> running) {
        std::vector<joint_failure> all;
        for (std::size_t s = 0; s < 2; ++s) {
            detail::require_times(s == 0 ? "first failures" : "second failures", *times[s]);
            detail::require_count(s == 0 ? "first units" : "second units", running[s],
                                  std::max<std::size_t>(times[s]->size(), 1), detail::max_row_count);
            running[s] -= times[s]->size();
            for (const double time : *times[s]) {
                all.emplace_back(time, s);
            }
        }
        detail::require_count("the number of failures", all.size());
        std::stable_sort(all.begin(), all.end(), [](const auto& a, const auto& b) { return a.time < b.time; });
        all.back().removed = running;
        return all;
    }
};

template <life_distribution First, life_distribution Second, std::uniform_random_bit_generator Engine>
joint_type2 joint_type2_plan::simulate(const First& first, const Second& second, Engine& engine) const {
    const std::size_t units =
        detail::require_count("first units", first_units) + detail::require_count("second units", second_units);
    std::vector<std::size_t> removals(detail::require_count("failures", failures, 1, units));
    removals.back() = units - failures;
    return joint_type2{
        joint_progressive_plan{first_units, second_units, std::move(removals)}.simulate(first, second, engine)};
}

template <life_distribution D, std::uniform_random_bit_generator Engine>
joint_type2 joint_type2_plan::simulate(const D& life, Engine& engine) const {
    return simulate(life, life, engine);
}

}  // namespace lifetest
