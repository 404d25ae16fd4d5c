#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/engines/lattice/posterior_density.hpp>

namespace lifetest::detail {

/// A non-centred parameterisation. The posterior of a location and of coefficients widens with the spread of the lives,
/// and its centre moves, which no linear map undoes. With x the log spread from its centre, this map adds a bend of the
/// form e^x - 1 - x and widens by e^(growth x). All three are measured from the conditional modes on either side.
template <on_demand = 0>
class noncentred_map {
public:
    /// Empty if those modes are not found. Otherwise it changes the centre and the covariance to those within it.
    [[gnu::cold]] static std::optional<noncentred_map> fit(const surface& density, const scale_group& group,
                                                           vector& centre, matrix& covariance) {
        const auto& [spread, sign, members] = group;
        constexpr int max_rounds = 5;
        constexpr double distance = 1.5;    // in standard deviations
        constexpr double tolerance = 1e-4;  // of the ascents: any smooth map is exact, and a good one only saves points
        const conditional_frame<> given{covariance, spread, members};
        const ascent<> climber{density, tolerance};
        ascent_result middle = climber.from(centre, given.frame);
        vector slopes = given.slopes;
        double deviation = std::sqrt(covariance[spread][spread]);
        noncentred_map result{spread, sign, members};
        for (int round = 0; round < max_rounds && middle.is_maximum(); ++round) {
            const double step = distance * deviation;
            const std::array sides{climber.from(plus_multiple(middle.position, -sign * step, slopes), middle.frame),
                                   climber.from(plus_multiple(middle.position, sign * step, slopes), middle.frame)};
            const std::array volumes{log_volume(sides[0].frame), log_volume(middle.frame), log_volume(sides[1].frame)};
            const double down = sides[0].height + volumes[0] - middle.height - volumes[1];
            const double up = sides[1].height + volumes[2] - middle.height - volumes[1];
            if (!sides[0].is_maximum() || !sides[1].is_maximum() || !(up + down < 0)) {
                return std::nullopt;
            }
            result.set_shape(middle.position, sides[0].position, sides[1].position, step);
            result.growth_ = std::clamp(
                (volumes[2] - volumes[0]) / (2 * step * static_cast<double>(result.members_.size())), 0.0, 1.0);
            deviation = step / std::sqrt(-(up + down));
            const double shift = std::clamp((up - down) / (2 * step) * deviation * deviation, -2 * step, 2 * step);
            if (std::abs(shift) < deviation / 2 || round + 1 == max_rounds) {
                result.settle(middle, deviation, centre, covariance);
                return result;
            }
            slopes = multiple(sign, result.slopes_);
            middle = climber.from(plus_multiple(middle.position, sign * shift, slopes), middle.frame);
        }
        return std::nullopt;
    }

    /// In place, like the next, and for rows of points. Adds the logarithm of the Jacobian.
    void widen(std::span<double> rows, double* log_jacobians) const {
        double x = unknown;
        double bend = 0;
        double width = 1;
        for (std::size_t first = 0; first < rows.size(); first += centre_.size()) {
            const std::span<double> y = rows.subspan(first);
            if (const double own = sign_ * (y[spread_] - centre_[spread_]); own != x) {
                x = own;
                bend = std::exp(x) - 1 - x;
                width = std::exp(growth_ * x);
            }
            for (const std::size_t k : members_) {
                y[k] = centre_[k] + slopes_[k] * x + bends_[k] * bend + width * (y[k] - centre_[k]);
            }
            *log_jacobians++ += growth_ * x * static_cast<double>(members_.size());
        }
    }

    void narrow(std::span<double> y) const {
        const double x = sign_ * (y[spread_] - centre_[spread_]);
        for (const std::size_t k : members_) {
            y[k] = centre_[k] +
                   (y[k] - centre_[k] - slopes_[k] * x - bends_[k] * (std::exp(x) - 1 - x)) * std::exp(-growth_ * x);
        }
    }

private:
    noncentred_map(std::size_t spread, double sign, trivial_vector<std::size_t> members)
        : spread_{spread}, sign_{sign}, members_{std::move(members)} {}

    void set_shape(const vector& middle, const vector& down, const vector& up, double step) {
        centre_ = slopes_ = bends_ = middle;
        for (std::size_t k = 0; k < middle.size(); ++k) {
            bends_[k] = (up[k] + down[k] - 2 * middle[k]) / (2 * (std::cosh(step) - 1));
            slopes_[k] = ((up[k] - down[k]) / 2 - bends_[k] * (std::sinh(step) - step)) / step;
        }
    }

    [[gnu::cold]] void settle(const ascent_result& middle, double deviation, vector& centre, matrix& covariance) const {
        const matrix own = covariance_at(middle);
        centre = middle.position;
        trivial_vector<std::size_t> all = members_;
        all.push_back(spread_);
        for (const std::size_t i : all) {
            for (std::size_t j = 0; j < own.rows(); ++j) {
                covariance[i][j] = covariance[j][i] = own[i][j];
            }
        }
        covariance[spread_][spread_] = deviation * deviation;
    }

    std::size_t spread_;
    double sign_;
    trivial_vector<std::size_t> members_;
    vector centre_;
    vector slopes_;
    vector bends_;
    double growth_ = 0;
};

}  // namespace lifetest::detail
