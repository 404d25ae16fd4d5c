#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/engines/lattice/node_values.hpp>
#include <lifetest/numerics/linear/conditional_frame.hpp>

namespace lifetest::detail {

/// The log density of a posterior, over coordinates that are the sheared positions of the unknowns. Where labels are
/// ordered, one position gives way to the logarithm of the gap by which they are, so that the density has no edge.
template <on_demand = 0>
class posterior_density {
public:
    /// The model must outlive this object.
    explicit posterior_density(const statistical_model& model) : model_{model}, gap_{model.facts().label_place} {}

    /// In place, for rows of points. Adds the logarithm of the Jacobian.
    void to_positions(std::span<double> x, double* log_jacobians) const {
        const std::size_t size = model_.dimension();
        vector gaps(gap_ ? x.size() / size : 0);
        for (std::size_t i = 0; i < gaps.size(); ++i) {
            gaps[i] = x[i * size + *gap_];
        }
        model_.shear(x, 1);
        for (std::size_t i = 0; i < gaps.size(); ++i) {
            log_jacobians[i] += model_.from_log_gap(x.subspan(i * size, size), gaps[i], is_centred());
        }
    }

    [[nodiscard]] vector positions(vector x) const {
        double log_jacobian = 0;
        to_positions(x, &log_jacobian);
        return x;
    }

    /// Positions with the labels out of order are first given the other labels, or failing that a small gap.
    [[nodiscard, gnu::cold]] vector coordinates(vector positions) const {
        if (model_.facts().has_labels && model_.label_disorder(model_.values(positions)) > 0) {
            positions = model_.relabelled(positions).value_or(positions);
        }
        const double gap = gap_ ? model_.to_log_gap(positions, is_centred()) : 0;
        model_.shear(positions, -1);
        if (gap_) {
            positions[*gap_] = is_finite(gap) ? gap : std::log(small_gap);
        }
        return positions;
    }

    /// Where the parts of a mode may also lie the other way round, that part of it is a mode of its own under the
    /// other labels. This is a start from which to find it.
    [[nodiscard]] std::optional<vector> under_other_labels(const vector& mode) const {
        std::optional<vector> other = gap_ ? model_.relabelled(positions(mode)) : std::nullopt;
        if (other) {
            model_.shear(*other, -1);
            (*other)[*gap_] = std::log(small_gap);
        }
        return other;
    }

    /// Adds it at rows of coordinates, which become positions.
    void add_to(std::span<double> x, std::size_t count, double* result) const {
        to_positions(x, result);
        const std::size_t size = model_.dimension();
        const auto row = [&](std::size_t i) { return vector_view{x.subspan(i * size, size)}; };
        parameter_draws nodes = stated_at(model_, count, row);
        const matched_priors<>& priors = model_.priors();
        for (std::size_t k = 0; k < size; ++k) {
            const unknown_parameter& each = model_.unknowns()[k];
            double own = 0;
            for (std::size_t i = 0; i < count; ++i) {
                own = i > 0 && row(i)[k] == row(i - 1)[k] ? own
                                                          : priors.log_density(each, row(i)[k], nodes[i][each.index]);
                result[i] += own;
            }
        }
        for (std::size_t i = 0; !priors.is_product() && i < count; ++i) {
            result[i] += priors.log_coupling(nodes[i]);
        }
        restore_scales(model_, nodes);
        for (std::size_t i = 0; model_.facts().has_labels && !gap_ && i < count; ++i) {
            result[i] = model_.label_disorder(nodes[i]) > 0 ? -infinity : result[i];
        }
        chunk before;
        std::copy_n(result, count, before.begin());
        model_.add_log_likelihoods(nodes, x, result);
        for (std::size_t i = 0; i < count; ++i) {
            result[i] = before[i] == -infinity ? before[i] : result[i];
        }
    }

    [[nodiscard]] double operator()(vector_view coordinates) const {
        vector x{coordinates.begin(), coordinates.end()};
        double sum = 0;
        add_to(x, 1, &sum);
        return sum;
    }

    [[nodiscard]] surface as_surface() const {
        return {[this](vector_view x) { return (*this)(x); },
                [this](vector_view x, const matrix& frame) { return expand(x, frame); }, model_.units()};
    }

private:
    static constexpr double small_gap = 0.1;

    /// On a lattice, a position must not depend on later coordinates.
    [[nodiscard]] bool is_centred() const { return model_.dimension() > max_lattice_dimension; }

    [[nodiscard, gnu::cold]] expansion expand(vector_view x, const matrix& frame) const {
        const std::optional<expansion> exact = model_.priors().is_product() ? model_.derivatives(x) : std::nullopt;
        if (!exact) {
            return expand_by_differences(*this, x, frame, model_.units());
        }
        expansion priors{0, vector(x.size()), matrix{x.size(), x.size()}};
        for (std::size_t i = 0; i < x.size(); ++i) {
            double width = 0;
            for (std::size_t k = 0; k < frame.rows(); ++k) {
                width = std::max(width, std::abs(frame[k][i]));
            }
            width = width > 0 ? width : model_.unknowns()[i].unit;
            const auto own = [&](vector_view at) {
                return model_.priors().log_density(model_.unknowns()[i], at[0], model_.unknowns()[i].value(at[0]));
            };
            const expansion local = expand_by_differences(own, x.subspan(i, 1), matrix::diagonal(vector{width}),
                                                          {&model_.unknowns()[i].unit, 1});
            priors.value += local.value;
            priors.gradient[i] = local.gradient[0] / width;
            priors.curvature[i][i] = local.curvature[0][0] / (width * width);
        }
        expansion whole = exact->in(frame);
        whole.add(priors.in(frame));
        return whole;
    }

    const statistical_model& model_;
    std::optional<std::size_t> gap_;  ///< the place of the coordinate that is no position
};

}  // namespace lifetest::detail
