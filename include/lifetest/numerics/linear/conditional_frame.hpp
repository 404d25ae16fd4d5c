#pragma once

#include <cstddef>
#include <optional>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/numerics/linear/ascent.hpp>

namespace lifetest::detail {

/// Of the volume that a frame spans.
template <on_demand = 0>
[[gnu::cold]] double log_volume(const matrix& frame) {
    const std::optional<matrix> lower = cholesky(frame * frame.transposed());
    return lower ? log_diagonal_product(*lower) : unknown;
}

/// A frame for the coordinates `free`, given that at `held`, and how they follow a unit change of that one.
template <on_demand = 0>
struct conditional_frame {
    matrix frame;
    vector slopes;

    /// With all the others free.
    conditional_frame(const matrix& covariance, std::size_t held)
        : conditional_frame{covariance, held, all_but(held, covariance.rows())} {}

    [[gnu::cold]] conditional_frame(const matrix& covariance, std::size_t held, const trivial_vector<std::size_t>& free)
        : frame{free.size(), covariance.rows()}, slopes(covariance.rows()) {
        matrix rest{free.size(), free.size()};
        slopes[held] = 1;
        for (std::size_t i = 0; i < free.size(); ++i) {
            slopes[free[i]] = covariance[free[i]][held] / covariance[held][held];
            for (std::size_t j = 0; j < free.size(); ++j) {
                rest[i][j] = covariance[free[i]][free[j]] - slopes[free[i]] * covariance[held][free[j]];
            }
        }
        const std::optional<matrix> lower = cholesky(rest);
        for (std::size_t i = 0; i < free.size(); ++i) {
            for (std::size_t j = i; j < free.size(); ++j) {
                const double alone = i == j ? std::sqrt(covariance[free[i]][free[i]]) : 0;
                frame[i][free[j]] = lower ? (*lower)[j][i] : alone;
            }
        }
    }

private:
    static trivial_vector<std::size_t> all_but(std::size_t held, std::size_t size) {
        trivial_vector<std::size_t> others(size - 1);
        for (std::size_t i = 0; i < others.size(); ++i) {
            others[i] = i < held ? i : i + 1;
        }
        return others;
    }
};

}  // namespace lifetest::detail
