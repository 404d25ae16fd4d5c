#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/numerics/function_ref.hpp>
#include <lifetest/numerics/log_space.hpp>

// By Caratheodory's theorem, a weighted sum of many vectors of length n is also one of n of them, with other positive
// weights. That gives a quadrature rule for an empirical measure in any dimension, where there is no Gauss rule.
namespace lifetest::detail {

/// Moves the masses of a few vectors onto as many as their rank, by the pivots of the simplex method.
template <on_demand = 0>
class caratheodory_tableau {
public:
    /// `rows` hold one entry for each vector. The first must be all 1, and no entry much larger.
    caratheodory_tableau(std::vector<std::vector<double>> rows, std::vector<double> masses)
        : rows_{std::move(rows)}, masses_{std::move(masses)} {}

    std::vector<double> reduced() && {
        find_basis();
        const trivial_vector<std::size_t> first_basis = basis_;
        for (std::size_t column = 0; column < masses_.size(); ++column) {
            if (std::find(first_basis.begin(), first_basis.end(), column) == first_basis.end()) {
                spread(column);
            }
        }
        return std::move(masses_);
    }

private:
    /// Gauss-Jordan elimination with complete pivoting. Rows that leave only rounding are dropped.
    void find_basis() {
        constexpr double rounding = 16 * epsilon;
        for (std::size_t done = 0; done < rows_.size(); ++done) {
            std::pair<std::size_t, std::size_t> best;
            double largest = 0;
            for (std::size_t row = done; row < rows_.size(); ++row) {
                for (std::size_t column = 0; column < masses_.size(); ++column) {
                    if (std::abs(rows_[row][column]) > largest) {
                        largest = std::abs(rows_[row][column]);
                        best = {row, column};
                    }
                }
            }
            if (largest < rounding) {
                break;
            }
            std::swap(rows_[done], rows_[best.first]);
            pivot(done, best.second);
            basis_.push_back(best.second);
        }
        rows_.resize(basis_.size());
    }

    /// Hands a vector's mass to the basis. If one of those runs out first, the vector takes its place.
    void spread(std::size_t column) {
        double transfer = masses_[column];
        std::size_t emptied = basis_.size();
        for (std::size_t row = 0; row < basis_.size(); ++row) {
            if (masses_[basis_[row]] + transfer * rows_[row][column] < 0) {
                transfer = masses_[basis_[row]] / -rows_[row][column];
                emptied = row;
            }
        }
        for (std::size_t row = 0; row < basis_.size(); ++row) {
            double& mass = masses_[basis_[row]];
            mass = row == emptied ? 0 : std::max(mass + transfer * rows_[row][column], 0.0);
        }
        masses_[column] -= transfer;
        if (emptied < basis_.size()) {
            pivot(emptied, column);
            basis_[emptied] = column;
        }
    }

    void pivot(std::size_t row, std::size_t column) {
        std::vector<double>& lead = rows_[row];
        std::for_each(lead.begin(), lead.end(), [divisor = lead[column]](double& entry) { entry /= divisor; });
        for (std::vector<double>& other : rows_) {
            if (&other != &lead) {
                std::transform(other.begin(), other.end(), lead.begin(), other.begin(),
                               [factor = other[column]](double own, double led) { return own - factor * led; });
            }
        }
    }

    std::vector<std::vector<double>> rows_;
    std::vector<double> masses_;
    trivial_vector<std::size_t> basis_;
};

/// Other weights for the same points, of which at most `size` are positive and the rest 0, that give the same sums of
/// `size` functions. `values_at` gives those at one point: first 1, and then each scaled by how much its sum matters.
/// Groups of points are weighed as wholes, so each pass drops half the points at a cost that is linear in them.
template <on_demand = 0>
std::vector<double> recombine(std::vector<double> weights, std::size_t size,
                              function_ref<void(std::size_t, double*)> values_at) {
    trivial_vector<std::size_t> left(weights.size());
    std::iota(left.begin(), left.end(), std::size_t{0});
    std::vector<double> values(size);
    for (bool is_last = false; !is_last;) {
        const std::size_t groups = std::min(left.size(), 2 * size);
        is_last = groups == left.size();
        const auto start = [&](std::size_t group) { return group * left.size() / groups; };
        std::vector<std::vector<double>> means(size, std::vector<double>(groups));
        std::vector<double> masses(groups);
        for (std::size_t group = 0; group < groups; ++group) {
            std::vector<double> sums(size);
            for (std::size_t i = start(group); i < start(group + 1); ++i) {
                values_at(left[i], values.data());
                std::transform(sums.begin(), sums.end(), values.begin(), sums.begin(),
                               [weight = weights[left[i]]](double sum, double value) { return sum + weight * value; });
            }
            masses[group] = sums.front();
            for (std::size_t k = 0; k < size; ++k) {
                means[k][group] = sums[k] / sums.front();
            }
        }
        const std::vector<double> new_masses = caratheodory_tableau<>{std::move(means), masses}.reduced();
        for (std::size_t group = 0; group < groups; ++group) {
            for (std::size_t i = start(group); i < start(group + 1); ++i) {
                weights[left[i]] *= new_masses[group] / masses[group];
            }
        }
        left.erase_if([&weights](std::size_t i) { return weights[i] == 0; });
    }
    return weights;
}

}  // namespace lifetest::detail
