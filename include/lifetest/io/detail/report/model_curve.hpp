#pragma once

#include <concepts>
#include <cstddef>
#include <string>
#include <vector>

#include <lifetest/io/detail/report/figure.hpp>
#include <lifetest/io/detail/report/trace_curve.hpp>
#include <lifetest/io/report/fitted_model.hpp>

namespace lifetest::io::detail {

inline std::string band_name(const fitted_model& model, double level, const std::string& noun = "band") {
    return percent_label(level) + (parts_of(model).has_posterior ? " credible " : " confidence ") + noun;
}

/// A quantity against time: its maximum-likelihood curve or else its posterior median, and the band around it.
struct model_curve {
    std::vector<plot_point> line;
    std::vector<plot_span> band;
    std::string line_name;
    std::string caption;  ///< on the band

    /// `Quantity` is made from a time. The band is computed at `knots` times.
    template <std::constructible_from<double> Quantity>
    static model_curve of(const fitted_model& model, const plot_axis& x, double level, std::size_t knots) {
        constexpr std::size_t line_points = 150;
        const auto& best = parts_of(model).best;
        model_curve result{{}, {}, best ? "Maximum-likelihood fit" : "Posterior median", ""};
        if (best) {
            result.line =
                trace_curve(x, line_points, [&best](double time) { return evaluate(quantity{Quantity{time}}, *best); });
        }
        if (!parts_of(model).estimates) {
            return result;
        }
        const auto reason = reason_for_failing([&] {
            const auto curves = trace_curves(x, knots, [&](double time) {
                const auto [centre, range] = parts_of(model).estimates({Quantity{time}, level, !best});
                return std::vector{centre, range.lower, range.upper};
            });
            for (std::size_t i = 0; i < curves[0].size(); ++i) {
                result.band.push_back({curves[1][i].x, {curves[1][i].y, curves[2][i].y}});
            }
            result.line = best ? result.line : curves[0];
        });
        const char* const sense = parts_of(model).has_posterior ? " posterior probability." : " confidence.";
        result.caption = reason ? " There is no band: " + *reason + '.'
                                : " At each time, the band holds the true value with " + percent_label(level) + sense;
        return result;
    }
};

}  // namespace lifetest::io::detail
