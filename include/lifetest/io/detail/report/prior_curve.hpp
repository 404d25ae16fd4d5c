#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/estimation/posterior.hpp>
#include <lifetest/io/detail/report/figure.hpp>
#include <lifetest/io/detail/report/trace_curve.hpp>
#include <lifetest/model/matched_priors.hpp>
#include <lifetest/schemes/no_data.hpp>

namespace lifetest::io::detail {

inline double highest_finite(const std::vector<plot_point>& curve, double least = 0) {
    for (const plot_point& point : curve) {
        least = std::isfinite(point.y) ? std::max(least, point.y) : least;
    }
    return least;
}

/// On a log axis it is the density of the logarithm, so that areas are still probabilities.
inline std::vector<plot_point> density_curve(const posterior_law& law, const plot_axis& x, std::size_t count) {
    return trace_curve(x, count, [&](double value) {
        const bool inside = value > law.support().lower && value < law.support().upper;
        const double slope = x.logarithmic ? value : 1;
        return inside ? pdf(law, value) * slope : 0;
    });
}

/// The parameter's own prior, or its default. A prior that ties two parameters, or is stated on another, gives none.
inline std::optional<lifetest::detail::prior_entry> own_prior(const parameter& tag, const any_distribution& model,
                                                              const prior_set& priors) {
    // The law does not know its coefficients, so the priors and the tag name them.
    std::vector<std::string> coefficients;
    const auto note = [&coefficients](std::string_view name) {
        if (name.starts_with("coefficient:") &&
            std::find(coefficients.begin(), coefficients.end(), name) == coefficients.end()) {
            coefficients.emplace_back(name);
        }
    };
    for (const lifetest::detail::prior_entry& entry : lifetest::detail::access::inside(priors).entries) {
        note(entry.name == "coefficient" ? "coefficient:" : entry.name);
    }
    note(tag.name());
    const std::vector<parameter_spec> specs =
        lifetest::detail::with_coefficients(*lifetest::detail::family_in(model), coefficients);
    const lifetest::detail::matched_priors<> resolved{*lifetest::detail::family_in(model), specs, priors};
    for (std::size_t i = 0; resolved.is_product() && i < specs.size(); ++i) {
        if (resolved.entry(i).name == tag.name()) {
            return resolved.entry(i);
        }
    }
    return std::nullopt;
}

/// An unnormalised density, with its highest point at `peak`.
inline std::vector<plot_point> scaled_curve(const lifetest::detail::prior_entry& prior, const plot_axis& x,
                                            double peak) {
    constexpr int segments = 240;
    constexpr double nowhere = -std::numeric_limits<double>::infinity();
    std::vector<plot_point> curve;
    for (int i = 1; i < segments; ++i) {  // not the ends, where 1 / x may be infinite
        const double value = x.value_at(static_cast<double>(i) / segments);
        const double log_slope = x.logarithmic ? std::log(value) : 0;
        curve.push_back({value, prior.support.contains(value) ? prior.log_density(value) + log_slope : nowhere});
    }
    // The middle sets the height, or a pole at the edge would flatten all the rest.
    const double top = highest_finite({curve.begin() + segments / 10, curve.end()}, nowhere);
    for (plot_point& point : curve) {
        point.y = peak * std::exp(point.y - top);
    }
    return curve;
}

struct prior_curve {
    std::vector<plot_point> points;
    bool normalised = false;
};

/// The marginal of a proper prior; failing that the shape of the parameter's own prior; failing that no points.
/// Among many unknowns only the shape is drawn.
inline prior_curve trace_prior(const parameter& tag, const any_distribution& model, const prior_set& priors,
                               bool is_exact, const plot_axis& x, double posterior_peak) {
    prior_curve result;
    const bool all_defaults =
        lifetest::detail::access::inside(priors).entries.empty() && !lifetest::detail::access::inside(priors).joint;
    result.normalised = !all_defaults && is_exact && !reason_for_failing([&] {
        result.points = density_curve(posterior(model, no_data{}, priors).marginal(tag), x, 90);
    });
    if (const auto own = own_prior(tag, model, priors); own && !result.normalised) {
        result.points = scaled_curve(*own, x, posterior_peak / 2);
    }
    return result;
}

}  // namespace lifetest::io::detail
