#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <optional>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/numerics/search/peak.hpp>
#include <lifetest/numerics/search/roots.hpp>

// Least-squares lines x = location + scale y, through transformed times x and standard quantiles y.
namespace lifetest::detail {

struct probability_line {
    double location = 0;
    double scale = 1;
    double correlation = unknown;
};

/// The quantiles of a probability plot, and what is known of its line.
struct probability_paper {
    std::vector<double> y;
    std::optional<double> scale{};
    std::optional<graph_point> through{};

    /// `x` counts from `origin`, which keeps the digits of times that lie close together.
    [[nodiscard]] probability_line line(const std::vector<double>& x, double origin, bool is_x_on_y) const {
        const auto mean = [](const std::vector<double>& values) {
            return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
        };
        const graph_point means{mean(x), mean(y)};
        const graph_point centre = through ? graph_point{through->x - origin, through->y} : means;
        const products own = products_about(x, means);
        const products sums = through ? products_about(x, centre) : own;
        const double spread = scale.value_or(is_x_on_y ? sums.xy / sums.yy : sums.xx / sums.xy);
        return {origin + centre.x - spread * centre.y, spread,
                x.front() < x.back() ? std::min(own.xy / std::sqrt(own.xx * own.yy), 1.0) : unknown};
    }

private:
    struct products {
        double xx = 0;
        double xy = 0;
        double yy = 0;
    };

    [[nodiscard]] products products_about(const std::vector<double>& x, const graph_point& centre) const {
        products sums;
        for (std::size_t i = 0; i < x.size(); ++i) {
            const double across = x[i] - centre.x;
            const double up = y[i] - centre.y;
            sums = {sums.xx + across * across, sums.xy + across * up, sums.yy + up * up};
        }
        return sums;
    }
};

/// A plot of log(time - threshold), for sorted times and a threshold that lies a `gap` below the first.
template <on_demand = 0>
class threshold_plot {
public:
    /// Both must outlive this object.
    threshold_plot(const probability_paper& paper, const std::vector<double>& times) : paper_{paper}, times_{times} {}

    [[nodiscard]] probability_line line(double gap, bool is_x_on_y) const {
        return paper_.line(logs(gap), std::log(gap), is_x_on_y);
    }

    /// The gap, up to the first time, at which the points lie nearest to their line; if that is free, the one with the
    /// highest correlation. That can be flat or have several peaks, so every scale of the gap is scanned.
    [[nodiscard]] double best_gap() const {
        constexpr int halvings = 48;  // any closer, and the threshold would round to the first time
        const auto trend = [this](double gap) { return misfit_at(gap).trend; };
        misfit best = misfit_at(times_.front());
        misfit wide = best;
        for (int step = 0; step < halvings; ++step) {
            const misfit close = misfit_at(wide.gap / 2);
            if (close.trend > 0 && wide.trend <= 0) {
                const misfit least = misfit_at(root_between(trend, close.gap, wide.gap, close.trend, wide.trend, 0.0));
                best = least.squares < best.squares ? least : best;
            }
            wide = close;
        }
        if (wide.squares < best.squares) {
            fail<does_not_exist>({"the correlation keeps rising as the location nears the smallest time, ",
                                  times_.front(), ", so no location maximises it"});
        }
        return best.gap;
    }

private:
    struct misfit {
        double gap;
        double squares = 0;
        double trend = 0;  ///< how fast they fall as the logarithm of the gap grows
    };

    [[nodiscard]] std::vector<double> logs(double gap) const {
        std::vector<double> x(times_.size());
        std::transform(times_.begin(), times_.end(), x.begin(), [gap, first = times_.front()](double time) {
            const double ratio = (time - first) / gap;
            return is_finite(ratio) ? std::log1p(ratio) : std::log(time - first) - std::log(gap);
        });
        return x;
    }

    [[nodiscard]] misfit misfit_at(double gap) const {
        const std::vector<double> x = logs(gap);
        probability_paper from_gap = paper_;
        if (from_gap.through) {
            from_gap.through->x -= std::log(gap);
        }
        const probability_line fitted = from_gap.line(x, 0, false);
        misfit result{gap};
        for (std::size_t i = 0; i < x.size(); ++i) {
            const double residual = paper_.y[i] - (x[i] - fitted.location) / fitted.scale;
            result.squares += residual * residual;
            // A line that is free to shift takes up whatever moves all points alike.
            result.trend += residual * (paper_.through ? std::exp(-x[i]) : std::expm1(-x[i])) / fitted.scale;
        }
        return result;
    }

    const probability_paper& paper_;
    const std::vector<double>& times_;
};

}  // namespace lifetest::detail
