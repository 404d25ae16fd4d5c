#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include <lifetest/model/conditional_family.hpp>

namespace lifetest::detail {

/// Stretches of time over which units accumulate hazard, as arrays for a standardised family. Arrays of results have a
/// row for each step and a column for each member, and are unknown where plain numbers cannot give them.
template <on_demand = 0>
class hazard_steps {
public:
    static constexpr std::size_t max_width = 32;

    explicit hazard_steps(direction way = direction::forward) : way_{way} {}

    /// `wait` is the distance between the two times, to its own accuracy.
    void add(const time_transform& g, double from, double to, double wait, double units) {
        starts_.push_back(g(from));
        ends_.push_back(g(to));
        rises_.push_back(g.rise(std::min(from, to), wait));
        units_.push_back(units);
        rates_.push_back(units * g.slope(to));
        // A time that has rounded to an end of the support stands for many values of g.
        is_lost_ = is_lost_ || !is_finite(ends_.back());
    }

    /// The hazard that one unit gains over each step, and unless it is null the hazard of Z at its end.
    void increments(const conditional_family<>& members, std::span<const double> positions, double* gained,
                    double* hazards = nullptr, double* slopes_used = nullptr) const {
        const std::size_t width = positions.size();
        const std::size_t size = ends_.size() * width;
        std::array<double, max_width> shifts;
        std::array<double, max_width> own_slopes;
        double* slopes = slopes_used != nullptr ? slopes_used : own_slopes.data();
        members.place(positions, shifts.data(), slopes);
        const standard_variable<> variable = members.variable();
        kernels().standardise(ends_.data(), ends_.size(), shifts.data(), slopes, width, gained);
        variable.cumulative_hazard(way_, gained, size, gained, hazards);
        if (starts_.size() > 1 || is_finite(starts_.front())) {
            work_array z{size};
            work_array before{size};
            kernels().standardise(starts_.data(), starts_.size(), shifts.data(), slopes, width, z.data());
            variable.cumulative_hazard(way_, z.data(), size, before.data());
            variable.increments(way_, z.data(), before.data(), rises_, {slopes, width}, gained);
        }
    }

    /// The hazard that all the units gain, and the rate at which that grows with the ends of the steps.
    void total(const conditional_family<>& members, std::span<const double> positions, double* sums,
               double* rates) const {
        const std::size_t width = positions.size();
        if (is_lost_) {
            std::fill_n(sums, width, unknown);
            std::fill_n(rates, width, unknown);
            return;
        }
        work_array gained{ends_.size() * width};
        work_array hazards{ends_.size() * width};
        std::array<double, max_width> slopes;
        increments(members, positions, gained.data(), hazards.data(), slopes.data());
        kernels().weighted_rows(units_.data(), units_.size(), gained.data(), width, width, sums);
        kernels().weighted_rows(rates_.data(), rates_.size(), hazards.data(), width, width, rates);
        for (std::size_t j = 0; j < width; ++j) {
            rates[j] *= slopes[j];
        }
    }

private:
    direction way_;
    std::vector<double> starts_;
    std::vector<double> ends_;
    std::vector<double> rises_;
    std::vector<double> units_;
    std::vector<double> rates_;
    bool is_lost_ = false;
};

}  // namespace lifetest::detail
