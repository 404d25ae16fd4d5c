#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/model/statistical_model.hpp>
#include <lifetest/numerics/linear/conditional_frame.hpp>

namespace lifetest::detail {

/// The log density of a posterior, over coordinates that are the positions of the unknowns. Where labels are ordered,
/// one position gives way to the logarithm of the margin by which they are, so that the density has no edge.
template <on_demand = 0>
class posterior_density {
public:
    /// The model must outlive this object.
    explicit posterior_density(const statistical_model& model) : model_{model}, gap_{model.facts().label_place} {}

    /// In place. Gives the logarithm of the Jacobian.
    double to_positions(std::span<double> x) const {
        if (!gap_) {
            return 0;
        }
        const double log_gap = x[*gap_];
        model_.set_label_gap(x, std::exp(log_gap));
        return log_gap;
    }

    [[nodiscard]] vector positions(vector x) const {
        to_positions(x);
        return x;
    }

    /// Positions with the labels out of order are first given the other labels, or failing that a small gap.
    [[nodiscard]] vector coordinates(vector positions) const {
        if (model_.facts().has_labels && model_.label_disorder(model_.values(positions)) > 0) {
            positions = model_.relabelled(positions).value_or(positions);
        }
        if (gap_) {
            const double gap = -model_.label_disorder(model_.values(positions));
            positions[*gap_] = std::log(gap > 0 ? gap : small_gap);
        }
        return positions;
    }

    /// Where the parts of a mode may also lie the other way round, that part of it is a mode of its own under the
    /// other labels. This is a start from which to find it.
    [[nodiscard]] std::optional<vector> under_other_labels(const vector& mode) const {
        std::optional<vector> other = gap_ ? model_.relabelled(positions(mode)) : std::nullopt;
        if (other) {
            (*other)[*gap_] = std::log(small_gap);
        }
        return other;
    }

    [[nodiscard]] double at_positions(vector_view positions) const {
        parameter_values at = model_.stated(positions);
        double sum = model_.priors().log_coupling(at);
        for (std::size_t i = 0; i < positions.size(); ++i) {
            sum += model_.priors().log_density(model_.unknowns()[i], positions[i], at[model_.unknowns()[i].index]);
        }
        model_.restore_scale(at.all());
        if (model_.facts().has_labels && !gap_ && model_.label_disorder(at) > 0) {
            return -infinity;
        }
        return sum == -infinity ? sum : sum + model_.log_likelihood(at, positions);
    }

    [[nodiscard]] double operator()(vector_view coordinates) const {
        if (!gap_) {
            return at_positions(coordinates);
        }
        vector x{coordinates.begin(), coordinates.end()};
        const double log_jacobian = to_positions(x);
        return log_jacobian + at_positions(x);
    }

    [[nodiscard]] surface as_surface() const {
        return {[this](vector_view x) { return (*this)(x); },
                [this](vector_view x, const matrix& frame) { return expand(x, frame); }, model_.units()};
    }

private:
    static constexpr double small_gap = 0.1;

    [[nodiscard]] expansion expand(vector_view x, const matrix& frame) const {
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
