#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/numerics/cubature/weight_law.hpp>
#include <lifetest/numerics/linear/matrix.hpp>

namespace lifetest::detail {

/// A variable with a law, or with none and a fixed value.
struct averaged_variable {
    const weight_law<>* law = nullptr;
    double value = 0;
};

/// The mean of a costly function of independent variables, by the dimension-adaptive sparse grid of Gerstner and
/// Griebel (2003). A variable in which that does not converge goes to adaptive quadrature, with the others inside.
template <on_demand = 0>
class sparse_mean {
public:
    using function = function_ref<double(vector_view)>;

    /// It is infinite on plain evidence that it does not exist, and unknown if its relative error stays above
    /// `tolerance`. The function is unknown where it cannot be evaluated.
    static double of(function f, std::vector<averaged_variable> variables, double tolerance) {
        sparse_mean grid{f, variables};
        const double mean = grid.refine(tolerance);
        if (!grid.stubborn_) {
            return mean;
        }
        constexpr double inner_share = 0.25;  // of the tolerance, lest the inner errors pass for a shape
        averaged_variable& outer = variables[*grid.stubborn_];
        const weight_law<>& law = *std::exchange(outer.law, nullptr);
        const auto given = [&](double value) {
            outer.value = value;
            return of(f, variables, inner_share * tolerance);
        };
        return law.mean_of(given, tolerance);
    }

private:
    using levels = std::vector<std::size_t>;

    sparse_mean(function f, const std::vector<averaged_variable>& variables) : f_{f}, variables_{variables} {}

    /// Each product of rules adds its difference from the coarser ones. Those not yet refined make up the error.
    double refine(double tolerance) {
        constexpr double safety = 4;
        for (std::size_t i = 0; i < variables_.size(); ++i) {
            if (variables_[i].law != nullptr && variables_[i].law->rules().empty()) {
                stubborn_ = i;
                return unknown;
            }
        }
        const levels first(variables_.size());
        const double central = difference(first);
        double sum = central;
        std::map<levels, double> open{{first, infinity}};
        std::set<levels> refined;
        while (!open.empty()) {
            double error = 0;
            auto worst = open.begin();
            for (auto each = open.begin(); each != open.end(); ++each) {
                error += each->second;
                worst = each->second > worst->second ? each : worst;
            }
            if (safety * error <= tolerance * std::max(std::abs(sum), std::abs(central))) {
                break;
            }
            const levels coarse = *refined.insert(open.extract(worst).key()).first;
            for (std::size_t i = 0; i < coarse.size(); ++i) {
                levels finer = coarse;
                ++finer[i];
                if (variables_[i].law == nullptr || !follows_from(refined, finer)) {
                    continue;
                }
                const double change = finer[i] < variables_[i].law->rules().size() ? difference(finer) : unknown;
                if (!is_finite(change)) {
                    stubborn_ = i;
                    return unknown;
                }
                sum += change;
                // The first rules are always refined, so that every corner of the ranges is seen.
                open[finer] = *std::max_element(finer.begin(), finer.end()) < 2 ? infinity : std::abs(change);
            }
        }
        return sum;
    }

    static bool follows_from(const std::set<levels>& refined, levels finer) {
        for (std::size_t& level : finer) {
            if (level > 0) {
                --level;
                if (!refined.contains(finer)) {
                    return false;
                }
                ++level;
            }
        }
        return true;
    }

    double difference(const levels& at) {
        vector x;
        return difference(at, x);
    }

    /// Over the variables after those that `x` holds.
    double difference(const levels& at, vector& x) {
        if (x.size() == variables_.size()) {
            const auto kept = values_.find(x);
            return kept != values_.end() ? kept->second : values_[x] = f_(x);
        }
        const std::size_t level = at[x.size()];
        const auto [law, fixed] = variables_[x.size()];
        const auto sum_by = [&](const weight_law<>::rule& rule) {
            double sum = 0;
            for (const mass_point& node : rule) {
                x.push_back(node.position);
                sum += node.mass * difference(at, x);
                x.pop_back();
            }
            return sum;
        };
        if (law == nullptr) {
            return sum_by({{fixed, 1}});
        }
        return sum_by(law->rules()[level]) - (level > 0 ? sum_by(law->rules()[level - 1]) : 0);
    }

    function f_;
    const std::vector<averaged_variable>& variables_;
    std::map<vector, double> values_;
    std::optional<std::size_t> stubborn_;
};

}  // namespace lifetest::detail
