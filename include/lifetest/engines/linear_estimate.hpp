#pragma once

#include <algorithm>
#include <numeric>
#include <string>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/errors.hpp>
#include <lifetest/numerics/axis.hpp>

namespace lifetest::detail {

/// A maximum-likelihood estimate to first order, as the delta method sees it.
struct linear_estimate {
    std::string name;
    number value;
    interval range;
    bool is_probability = false;
    /// It moves with a threshold that is estimated by the first failure, whose error is not normal.
    bool follows_edge = false;
    /// How far it moves along each of the fit's uncorrelated directions, per standard error. Empty if it is known.
    std::vector<double> deviations{};

    [[nodiscard]] double standard_error() const {
        return std::accumulate(deviations.begin(), deviations.end(), 0.0,
                               [](double sum, double each) { return std::hypot(sum, each); });
    }

    void require_normal_error() const {
        if (follows_edge) {
            fail<does_not_exist>({name,
                                  " has no normal error, since the first failure sets the start of the law. Its "
                                  "likelihood-ratio interval needs none"});
        }
    }

    [[nodiscard]] double covariance(const linear_estimate& other) const {
        require_normal_error();
        other.require_normal_error();
        const double sum =
            deviations.empty() || other.deviations.empty()
                ? 0
                : std::inner_product(deviations.begin(), deviations.end(), other.deviations.begin(), 0.0);
        if (!is_finite(sum)) {
            fail<not_converged>({"the covariance of ", name, " and ", other.name, " is beyond the range of a double"});
        }
        return sum;
    }
};

/// An estimate and its standard error on the scale on which it is taken to be normal: the logit of a probability, the
/// logarithm of a positive quantity, or else the quantity itself.
class wald_scale {
public:
    double centre = 0;
    double error = 0;

    explicit wald_scale(const linear_estimate& found)
        : line_{{found.range.lower < 0 ? -infinity : 0, found.is_probability ? 1 : infinity}},
          range_{found.range},
          value_{found.value.value} {
        // A reliability that rounds to 1 still has its logarithm.
        centre = found.is_probability ? found.value.log - log1m_exp(found.value.log) : line_.position(found.value);
        if (found.deviations.empty()) {
            return;
        }
        if (!is_finite(centre)) {
            fail<does_not_exist>(
                {"the estimate of ", found.name, " is ", value_,
                 ", an end of its range, so it has no normal law. Its likelihood-ratio interval needs none"});
        }
        error = std::exp(std::log(found.standard_error()) - line_.log_slope(centre));
        if (!fits_double(found.value) || !is_finite(error)) {
            fail<not_converged>({"the standard error of ", found.name, " is beyond the range of a double"});
        }
    }

    /// The value at so many standard errors from the estimate.
    [[nodiscard]] double at(double errors) const {
        return error == 0 ? value_ : std::clamp(line_.value(centre + errors * error).value, range_.lower, range_.upper);
    }

private:
    axis line_;
    interval range_;
    double value_;
};

}  // namespace lifetest::detail
