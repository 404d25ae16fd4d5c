#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include <lifetest/diagnostics/rank_regression.hpp>
#include <lifetest/io/detail/report/density_figure.hpp>
#include <lifetest/io/detail/report/life_stress_figure.hpp>
#include <lifetest/io/detail/report/page_markup.hpp>
#include <lifetest/io/detail/report/probability_figure.hpp>
#include <lifetest/io/detail/report/replace_file.hpp>
#include <lifetest/io/detail/report/survival_figure.hpp>
#include <lifetest/io/report/fitted_model.hpp>
#include <lifetest/io/report/prediction_figure.hpp>
#include <lifetest/io/report/scatter_figure.hpp>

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

    /// The product-limit estimate or Turnbull's, the fitted survival curve and its credible band: as many of them as
    /// exist. Write `model` as `{fit, posterior}`, `fit`, `posterior` or `{}`.
    template <sampling_scheme S>
    void add_survival_plot(const S& data, const fitted_model& model, double level = 0.95) {
        lifetest::detail::require_level("level", level);
        body_ += detail::figure_markup(
            "survival plot", [&] { return detail::survival_figure(detail::observe(data), model, times_, level); });
    }

    /// The failures on probability paper that makes the maximum-likelihood fit a straight line.
    template <sampling_scheme S>
    void add_probability_plot(const S& data, const fitted_model& model) {
        body_ += detail::figure_markup(
            "probability plot", [&] { return detail::probability_figure(detail::observe(data), model, times_); });
    }

    /// The failures at their ranks, with the line that was fitted to them.
    template <estimable_distribution D>
    void add_probability_plot(const rank_regression_fit<D>& line) {
        body_ += detail::figure_markup("probability plot", [&] {
            return detail::rank_regression_figure(line.points(), line.distribution(), times_);
        });
    }

    /// Up to four series of points of your own, on linear axes.
    void add_scatter_plot(std::string_view x_label, std::string_view y_label, const std::vector<point_series>& series,
                          std::string_view caption) {
        body_ += detail::figure_markup("scatter plot",
                                       [&] { return detail::scatter_figure(x_label, y_label, series, caption); });
    }

    /// The quantile of life with this probability against the covariate at `index`, with its band and the data.
    void add_life_stress_plot(const covariate_data& data, std::size_t index, const fitted_model& model,
                              double probability = 0.1, double level = 0.95) {
        lifetest::detail::require_level("level", level);
        lifetest::detail::require_count("the index of a covariate", index, 0, data.use().size() - 1);
        body_ += detail::figure_markup("plot of life against " + data.covariates()[index].name, [&] {
            return detail::life_stress_plot{data, index, model, probability, level}.draw(times_);
        });
    }

    /// The prior and posterior densities of one parameter. `model` and `priors` are those that gave `result`.
    template <estimable_distribution D>
    void add_density_plot(const parameter& tag, const posterior_distribution<D>& result, const D& model,
                          const prior_set& priors = {}, double level = 0.95) {
        lifetest::detail::require_level("level", level);
        body_ += detail::figure_markup("density plot of the " + std::string{tag.name()}, [&] {
            return detail::density_figure(tag, result.marginal(tag), any_distribution{model}, priors,
                                          result.source({}).multivariate != nullptr, times_, level);
        });
    }

    /// The failures or records of one sample, then the predicted ones. For a future sample, pass `no_data{}`.
    template <sampling_scheme S>
    void add_prediction_plot(const S& data, const std::vector<ranked_prediction>& predictions, double level = 0.95) {
        lifetest::detail::require_level("level", level);
        body_ += detail::figure_markup("prediction plot", [&] {
            return detail::prediction_figure(detail::sequence_of(data), predictions, times_, level);
        });
    }

    [[nodiscard]] std::string html() const { return detail::page_markup(title_, body_); }

    /// Replaces `path` in one step. On failure it throws `invalid_input` and leaves an older file as it was.
    void save(const std::filesystem::path& path) const { detail::replace_file(path, html()); }

private:
    std::string title_;
    detail::time_display times_;
    std::string body_;
};

}  // namespace lifetest::io
