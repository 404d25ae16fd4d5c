#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

#include <lifetest/io/detail/report/model_curve.hpp>

namespace lifetest::io::detail {

/// A quantile of life against one covariate, with the others at their use values.
class life_stress_plot {
public:
    /// The arguments must outlive this object.
    life_stress_plot(const covariate_data& data, std::size_t index, const fitted_model& model, double probability,
                     double level)
        : data_{data},
          index_{index},
          column_{lifetest::detail::access::inside(data)->design.covariates[index]},
          model_{model},
          wanted_{probability},
          level_{level} {
        if (!parts_of(model).estimates) {
            throw does_not_exist{"there is no fit and no posterior"};
        }
    }

    figure draw(const time_display& display) {
        constexpr int segments = 12;  // over which a quantile is nearly straight on these axes
        const plot_axis x = stress_axis();
        if (column_.is_factor()) {
            for (std::size_t level = 0; level < column_.levels.size(); ++level) {
                add_knot(static_cast<double>(level), column_.levels[level]);
            }
        }
        for (int i = 0; !column_.is_factor() && i <= segments; ++i) {
            const double value = x.value_at(static_cast<double>(i) / segments);
            add_knot(value, value);
        }
        if (line_.empty()) {
            throw does_not_exist{reason_};
        }
        add_observations();
        chart plot{x, display.axis(times_, true)};
        const std::string life_name = "B" + number_label(100 * wanted_.probability()) + " life";
        if (column_.is_factor()) {
            plot.whiskers(bars_, band_name(model_, level_, "interval"));
            plot.marks(line_, glyph::diamond, pen::hollow, life_name);
        } else {
            plot.band(bars_, band_name(model_, level_));
            plot.line(line_, pen::model, life_name);
            const double use = data_.use()[index_].number();
            plot.line({{use, times_.lower / 2}, {use, times_.upper * 2}}, pen::dashed, "Use condition");
        }
        plot.marks(failures_, glyph::dot, pen::solid, "Failures");
        plot.marks(survivors_, glyph::arrow, pen::data, "Survivors");
        return {plot, life_name + " against " + column_.name, caption()};
    }

private:
    [[nodiscard]] plot_axis stress_axis() const {
        if (column_.is_factor()) {
            plot_axis x{column_.name, {-0.5, static_cast<double>(column_.levels.size()) - 0.5}};
            for (const std::string& level : column_.levels) {
                x.ticks.push_back({static_cast<double>(x.ticks.size()), level});
            }
            x.reading = [levels = column_.levels](double place) { return levels[static_cast<std::size_t>(place)]; };
            return x;
        }
        const double use = data_.use()[index_].number();
        const interval tested = data_.tested_range(index_);
        const interval range{std::min(tested.lower, use), std::max(tested.upper, use)};
        if (column_.kind == covariate_kind::inverse_power) {
            return log_axis(column_.name, range);
        }
        const double margin = range.length() / 30;
        plot_axis x = linear_axis(column_.name + (column_.kind == covariate_kind::arrhenius ? " (\u00B0C)" : ""),
                                  {range.lower - margin, range.upper + margin});
        if (column_.kind == covariate_kind::arrhenius) {
            x.range.lower = std::max(x.range.lower, (range.lower - lifetest::detail::zero_celsius) / 2);
        }
        return x;
    }

    void include(double time) {
        if (time > 0 && std::isfinite(time)) {
            times_ = {std::min(times_.lower, time), std::max(times_.upper, time)};
        }
    }

    void add_knot(double place, const covariate_value& value) {
        condition at = data_.use();
        at[index_] = value;
        const auto reason = reason_for_failing([&] {
            const auto [middle, bounds] = parts_of(model_).estimates({wanted_, level_, true, at});
            line_.push_back({place, middle});
            bars_.push_back({place, bounds});
            for (const double time : {middle, bounds.lower, bounds.upper}) {
                include(time);
            }
        });
        reason_ = reason.value_or(reason_);
    }

    /// An interval is drawn at its end.
    void add_observations() {
        constexpr std::size_t most_marks = 1500;  // of each kind; more would only fill the plot
        const likelihood_terms& terms = lifetest::detail::access::inside(data_)->terms.terms();
        const auto& entries = lifetest::detail::access::inside(data_)->design.entries;
        const auto add = [&](std::vector<plot_point>& marks, std::size_t list, const auto& part, const auto& time_of) {
            is_thinned_ = is_thinned_ || part.size() > most_marks;
            for (std::size_t i = 0; i < part.size(); i += part.size() / most_marks + 1) {
                if (part[i].weight > 0 && time_of(part[i]) > 0) {
                    marks.push_back({column_.values[entries[list][i]], time_of(part[i])});
                    include(marks.back().y);
                }
            }
        };
        const auto own_time = [](const weighted_time& term) { return term.time; };
        add(failures_, 0, terms.densities, own_time);
        add(survivors_, 1, terms.survivals, own_time);
        add(failures_, 2, terms.cdfs, own_time);
        add(failures_, 3, terms.intervals, [](const weighted_interval& term) { return term.upper; });
    }

    [[nodiscard]] std::string caption() const {
        std::string text = "The time by which " + percent_label(wanted_.probability()) +
                           " of the units have failed, against " + column_.name +
                           (parts_of(model_).has_posterior
                                ? ": its posterior median and equal-tailed interval at each value."
                                : ": its maximum-likelihood estimate and likelihood-ratio interval at each value.");
        if (data_.use().size() > 1) {
            text += " The other covariates are at their use values for the model, but as tested for the points.";
        }
        text += lifetest::detail::access::inside(data_)->terms.terms().intervals.empty() &&
                        lifetest::detail::access::inside(data_)->terms.terms().cdfs.empty()
                    ? ""
                    : " A failure is drawn at the time it was found.";
        text += is_thinned_ ? " Only some of the points are drawn." : "";
        return text + (reason_.empty() ? "" : " A part is missing: " + reason_ + '.');
    }

    const covariate_data& data_;
    std::size_t index_;
    const lifetest::detail::coded_covariate& column_;
    const fitted_model& model_;
    life_quantile wanted_;
    double level_;
    std::vector<plot_point> line_;
    std::vector<plot_span> bars_;
    std::vector<plot_point> failures_;
    std::vector<plot_point> survivors_;
    interval times_{lifetest::detail::infinity, 0};
    std::string reason_;
    bool is_thinned_ = false;
};

}  // namespace lifetest::io::detail
