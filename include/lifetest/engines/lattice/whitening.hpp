#pragma once

#include <cstddef>
#include <numeric>
#include <optional>
#include <span>
#include <utility>

#include <lifetest/core/detail/stable_vector.hpp>
#include <lifetest/engines/lattice/noncentred_map.hpp>

namespace lifetest::detail {

/// A smooth map from a space in which the posterior is roughly standard normal. It is triangular: each position depends
/// on the whitened coordinates up to its own.
template <on_demand = 0>
class whitening {
public:
    /// The density must outlive this object.
    [[gnu::cold]] whitening(const statistical_model& model, const posterior_density<>& density,
                            const ascent_result& mode)
        : density_{density}, centre_{mode.position} {
        matrix covariance = covariance_at(mode);
        for (const scale_group& group : model.scale_groups()) {
            if (auto found = noncentred_map<>::fit(density.as_surface(), group, centre_, covariance)) {
                noncentred_.emplace_back(std::move(*found));
            }
        }
        const std::optional<matrix> lower = cholesky(covariance);
        if (!lower) {
            fail<not_converged>({"the unknowns are too strongly correlated to be resolved in double precision"});
        }
        lower_ = *lower;
        inverse_ = inverse_of_lower(lower_);
        log_determinant_ = log_diagonal_product(lower_);
    }

    /// A `whitened_density`.
    void operator()(vector_view w, std::span<double> positions, double* log_densities) const {
        const std::size_t size = centre_.size();
        const std::size_t count = w.size() / size;
        for (std::size_t row = 0; row < count; ++row) {
            const double* const own = &w[row * size];
            for (std::size_t i = 0; i < size; ++i) {
                positions[row * size + i] = size > max_lattice_dimension
                                                ? centre_[i] + weighted_sum(own, lower_[i].data(), i + 1)
                                                : std::inner_product(own, own + i + 1, lower_[i].begin(), centre_[i]);
            }
            log_densities[row] += log_determinant_;
        }
        for (const noncentred_map<>& each : noncentred_) {
            each.widen(positions, log_densities);
        }
        density_.add_to(positions, count, log_densities);
    }

    [[nodiscard]] vector whitened(vector coordinates) const {
        for (const noncentred_map<>& each : noncentred_) {
            each.narrow(coordinates);
        }
        return inverse_ * plus_multiple(coordinates, -1, centre_);
    }

    /// The Cholesky factor of the covariance at a mode, in whitened space. Under a non-centred map, the unit
    /// matrix stands in.
    [[nodiscard, gnu::cold]] matrix factor_at(const ascent_result& mode) const {
        const std::optional<matrix> lower =
            noncentred_.empty() ? cholesky(congruent(inverse_, covariance_at(mode))) : std::nullopt;
        return lower.value_or(matrix::diagonal(vector(centre_.size(), 1)));
    }

private:
    const posterior_density<>& density_;
    vector centre_;
    matrix lower_;
    matrix inverse_;
    double log_determinant_ = 0;
    stable_vector<noncentred_map<>> noncentred_;
};

}  // namespace lifetest::detail
