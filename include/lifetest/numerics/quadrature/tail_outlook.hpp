#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/numerics/quadrature/tail_edges.hpp>

// What a density times a function will do beyond where it can be evaluated. The function takes back a share of the
// density's fall, and the integral is finite if that share stays below 1.

namespace lifetest::detail {

enum class outlook {
    falls,
    gains,    ///< the function was gaining on the density, or cannot be seen at all
    rises,    ///< the product was rising, but too briefly for that to be evidence
    diverges  ///< by plain numerical evidence
};

/// A density and a function at one point of a tail.
struct tail_sample {
    double distance = 0;         ///< from the mode
    double fall = 0;             ///< of the log density from its top
    double log_value = unknown;  ///< of the function
    double inner_share = 0;      ///< the greatest steady share in any integral inside the function

    [[nodiscard]] bool is_lost() const { return !is_finite(fall) || is_nan(log_value); }
};

/// `width` is that of the density.
[[gnu::noinline]] inline double share_between(const tail_sample& from, const tail_sample& to, double width) {
    const double gain = to.log_value - from.log_value + log_stretch(from.distance, to.distance, width);
    return (gain - log_noise(to.log_value)) / std::max(to.fall - from.fall, epsilon);
}

/// The last samples before a loss, each sqrt(2) times as far as the one before.
using last_samples = std::array<tail_sample, 4>;

/// An integral inside the function gives no other warning that it will diverge than that its share keeps growing.
inline bool nears_pole(const last_samples& samples) {
    constexpr double least_share = 1e-7;  // it is about 1 over the number of failures
    constexpr double steady_growth = 1.3;
    return samples[0].inner_share > least_share && samples[1].inner_share > samples[0].inner_share &&
           samples[2].inner_share > steady_growth * samples[1].inner_share;
}

/// The share is taken to go on as it did: by the same ratio, or less if its rises are dying down.
[[gnu::cold]] inline double extrapolated_share(const std::array<double, 3>& shares) {
    constexpr int further_steps = 24;     // enough for the square of a normal scale to outgrow a million failures
    constexpr double fastest_growth = 4;  // in one step; more is a function that has only just turned
    const auto growth = [](double earlier, double later) { return later / std::fmax(earlier, later / fastest_growth); };
    const double by_ratio = shares[2] * std::pow(growth(shares[1], shares[2]), further_steps);
    double by_rises = shares[2];
    double rise = shares[2] - shares[1];
    if (!(rise > 0)) {
        return by_ratio;
    }
    for (int step = 0; step < further_steps; ++step) {
        by_rises += rise *= growth(shares[1] - shares[0], shares[2] - shares[1]);
    }
    return std::min(by_ratio, by_rises);
}

/// Never `diverges`, which depends on where the samples lie.
[[gnu::cold]] inline outlook outlook_from(const last_samples& samples, double width) {
    constexpr double nearly_all = 0.9999;  // allows for the noise in a product that is level
    constexpr double least_gain = 1e-4;    // less is a function that settles, in a formula that then cancels
    constexpr double least_fall = 16;      // before this, the density has yet to show how fast it falls
    if (samples[2].log_value == -infinity || samples[3].log_value == -infinity) {
        return outlook::falls;
    }
    const auto share = [&](std::size_t i) { return share_between(samples[i], samples[i + 1], width); };
    const double now = share(2);
    const double extrapolated = extrapolated_share({share(0), share(1), now});
    const bool has_trend = samples[1].log_value - samples[0].log_value > least_gain;
    const double later = has_trend ? extrapolated : std::fmin(extrapolated, now);
    if (now <= 0 || (now < nearly_all && later < nearly_all)) {
        return nears_pole(samples) ? outlook::gains : outlook::falls;
    }
    return now >= nearly_all && later >= nearly_all && samples[3].fall > least_fall ? outlook::rises : outlook::gains;
}

}  // namespace lifetest::detail
