#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <lifetest/diagnostics/rank_regression.hpp>
#include <lifetest/io/detail/report/density_figure.hpp>
#include <lifetest/io/detail/report/forecast_figure.hpp>
#include <lifetest/io/detail/report/hazard_figure.hpp>
#include <lifetest/io/detail/report/life_stress_figure.hpp>
#include <lifetest/io/detail/report/page_markup.hpp>
#include <lifetest/io/detail/report/probability_figure.hpp>
#include <lifetest/io/detail/report/replace_file.hpp>
#include <lifetest/io/detail/report/survival_figure.hpp>
#include <lifetest/io/report/fitted_model.hpp>
#include <lifetest/io/report/prediction_figure.hpp>
#include <lifetest/io/report/scatter_figure.hpp>
#include <lifetest/prediction/service_targets.hpp>

namespace lifetest::io {

/// One self-contained HTML page, built from top to bottom. All text is UTF-8 and is never read as markup.
/// A plot whose figures do not exist or do not converge becomes a sentence with the reason.
class report {
public:
    /// Time axes carry `time_label`, such as "Time (hours)", and show the model's times multiplied by
    /// `time_multiplier`.
    explicit report(std::string_view title, std::string_view time_label = "Time", double time_multiplier = 1)
        : title_{title},
          times_{std::string{time_label}, lifetest::detail::require_positive("time_multiplier", time_multiplier)} {}

    void add_heading(std::string_view text) { body_ += detail::text_element("h2", text); }
    void add_paragraph(std::string_view text) { body_ += detail::text_element("p", text); }
    void add_list(const std::vector<std::string>& items) { body_ += detail::list_markup(items); }

    /// The first cell of a row names it. `header` may be empty, and short rows are filled with empty cells.
    void add_table(const std::vector<std::string>& header, const std::vector<std::vector<std::string>>& rows) {
        body_ += detail::table_markup(header, rows);
    }

    /// The product-limit estimate or Turnbull's, the fitted survival curve and its band: as many of them as exist.
    /// Write `model` as `{fit, posterior}`, `fit`, `posterior` or `{}`. A band is the posterior's, or else the fit's.
    template <sampling_scheme S>
    void add_survival_plot(const S& data, const fitted_model& model, double level = 0.95) {
        lifetest::detail::require_level("level", level);
        add_figure("survival plot",
                   [&] { return detail::survival_figure(detail::observe(data), model, times_, level); });
    }

    /// The failures on probability paper that makes the maximum-likelihood fit a straight line, with its band.
    /// `subject`, such as "mode A", follows the title.
    template <sampling_scheme S>
    void add_probability_plot(const S& data, const fitted_model& model, double level = 0.95,
                              std::string_view subject = {}) {
        lifetest::detail::require_level("level", level);
        add_figure(
            "probability plot", [&] { return detail::probability_figure(detail::observe(data), model, times_, level); },
            subject);
    }

    /// The failures at their ranks, with the line that was fitted to them.
    template <estimable_distribution D>
    void add_probability_plot(const rank_regression_fit<D>& line) {
        add_figure(
            "probability plot",
            [&] { return detail::rank_regression_figure(line.points(), line.distribution(), times_); },
            "rank regression");
    }

    /// The hazard with its band, from the first failure in `data` to the oldest unit.
    template <sampling_scheme S>
    void add_hazard_plot(const S& data, const fitted_model& model, double level = 0.95, std::string_view subject = {}) {
        lifetest::detail::require_level("level", level);
        add_figure(
            "hazard plot",
            [&] {
                return detail::hazard_figure(detail::watched_times(likelihood{data.likelihood()}.terms()), model,
                                             times_, level);
            },
            subject);
    }

    /// The same between two ages of your choice.
    void add_hazard_plot(const interval& ages, const fitted_model& model, double level = 0.95,
                         std::string_view subject = {}) {
        lifetest::detail::require_level("level", level);
        lifetest::detail::require_positive("the first age", ages.lower);
        lifetest::detail::require_positive("the last age less the first", ages.length());
        add_figure(
            "hazard plot", [&] { return detail::hazard_figure(ages, model, times_, level); }, subject);
    }

    /// The expected number of failures among the units that are still running, up to `horizon` from now, with its band.
    template <estimable_distribution D>
    void add_forecast_plot(const posterior_distribution<D>& result, double horizon, double level = 0.95,
                           std::string_view subject = {}) {
        lifetest::detail::require_level("level", level);
        lifetest::detail::require_positive("horizon", horizon);
        const auto count_within = [&result](double time) { return result.predictive(failures_within{time}); };
        add_figure(
            "forecast plot", [&] { return detail::forecast_figure(count_within, horizon, times_, level); }, subject);
    }

    /// Up to four series of points of your own, on linear axes.
    void add_scatter_plot(std::string_view x_label, std::string_view y_label, const std::vector<point_series>& series,
                          std::string_view caption) {
        add_figure("scatter plot", [&] { return detail::scatter_figure(x_label, y_label, series, caption); });
    }

    /// The quantile of life with this probability against the covariate at `index`, with its band and the data.
    void add_life_stress_plot(const covariate_data& data, std::size_t index, const fitted_model& model,
                              double probability = 0.1, double level = 0.95) {
        lifetest::detail::require_level("level", level);
        lifetest::detail::require_count("the index of a covariate", index, 0, data.use().size() - 1);
        add_figure("plot of life against " + data.covariates()[index].name, [&] {
            return detail::life_stress_plot{data, index, model, probability, level}.draw(times_);
        });
    }

    /// The prior and posterior densities of one parameter. `model` and `priors` are those that gave `result`.
    template <estimable_distribution D>
    void add_density_plot(const parameter& tag, const posterior_distribution<D>& result, const D& model,
                          const prior_set& priors = {}, double level = 0.95) {
        lifetest::detail::require_level("level", level);
        add_figure("density plot of the " + lifetest::detail::in_words(tag), [&] {
            return detail::density_figure(tag, result.marginal(tag), any_distribution{model}, priors,
                                          lifetest::detail::access::inside(result).context->solution.is_exact(), times_,
                                          level);
        });
    }

    /// The failures or records of one sample, then the predicted ones. For a future sample, pass `no_data{}`.
    template <sampling_scheme S>
    void add_prediction_plot(const S& data, const std::vector<ranked_prediction>& predictions, double level = 0.95,
                             std::string_view subject = {}) {
        lifetest::detail::require_level("level", level);
        add_figure(
            "prediction plot",
            [&] { return detail::prediction_figure(detail::sequence_of(data), predictions, times_, level); }, subject);
    }

    [[nodiscard]] std::string html() const { return detail::page_markup(title_, body_); }

    /// The numbers behind the plots, one line for each point or slice of a band, in the units of their axes.
    [[nodiscard]] std::string curves_csv() const {
        std::string text{detail::curve_table::header};
        for (std::size_t i = 0; i < curves_.size(); ++i) {
            curves_[i].second.append_csv(text, i + 1, curves_[i].first);
        }
        return text;
    }

    /// Each replaces `path` in one step. On failure it throws `invalid_input` and leaves an older file as it was.
    void save(const std::filesystem::path& path) const { detail::replace_file(path, html()); }
    void save_curves(const std::filesystem::path& path) const { detail::replace_file(path, curves_csv()); }

private:
    void add_figure(const std::string& name, const std::function<detail::figure()>& draw,
                    std::string_view subject = {}) {
        const auto reason = detail::reason_for_failing([&] {
            detail::figure drawn = draw();
            drawn.title += subject.empty() ? "" : ": " + std::string{subject};
            body_ += drawn.markup();
            curves_.emplace_back(drawn.title, drawn.plot.curves());
        });
        if (reason) {
            const std::string which = name + (subject.empty() ? "" : " for " + std::string{subject});
            body_ +=
                "<p class='omitted'>" + detail::escape_markup("There is no " + which + ": " + *reason + '.') + "</p>\n";
        }
    }

    std::string title_;
    detail::time_display times_;
    std::string body_;
    std::vector<std::pair<std::string, detail::curve_table>> curves_;  ///< each under the title of its plot
};

}  // namespace lifetest::io
