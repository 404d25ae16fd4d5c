#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/estimation/intervals.hpp>
#include <lifetest/io/detail/report/chart.hpp>
#include <lifetest/io/detail/report/figure.hpp>
#include <lifetest/schemes/scheme.hpp>

namespace lifetest::io {

/// The predictive law of one failure or record. Ranks count from 1 and include the observed ones.
struct ranked_prediction {
    std::size_t rank;
    posterior_law law;
};

namespace detail {

struct observed_sequence {
    std::vector<plot_point> points;  ///< rank and time
    std::optional<record_kind> records;
};

inline observed_sequence ranked_sequence(std::vector<weighted_time> failures, const std::vector<sample_state>& states) {
    observed_sequence sequence;
    if (!states.empty() && states.front().last_record) {
        sequence.records = states.front().records;
    }
    const bool falling = sequence.records == record_kind::lower;
    std::sort(failures.begin(), failures.end(), [falling](const weighted_time& a, const weighted_time& b) {
        return falling ? a.time > b.time : a.time < b.time;
    });
    double total = 0;
    for (const weighted_time& row : failures) {
        total += row.weight;
    }
    double before = 0;
    for (const auto& [time, count] : failures) {
        // A row may stand for billions of units, but 300 marks fill the width of the plot.
        const auto shown = static_cast<int>(std::ceil(count * std::min(1.0, 300 / total)));
        for (int i = 1; i <= shown; ++i) {
            sequence.points.push_back({before + count * i / shown, time});
        }
        before += count;
    }
    return sequence;
}

template <sampling_scheme S>
observed_sequence sequence_of(const S& data) {
    return ranked_sequence(likelihood{data.likelihood()}.terms().densities, lifetest::detail::states_of(data));
}

struct predicted_layers {
    static constexpr std::size_t most = 30;  ///< more would merge on the page, and each takes three quantiles

    std::vector<plot_point> medians;
    std::vector<plot_span> bars;
    std::optional<std::string> failure;  ///< why the last prediction that is missing could not be computed

    predicted_layers(std::vector<ranked_prediction> predictions, double level) {
        std::sort(predictions.begin(), predictions.end(), [](const auto& a, const auto& b) { return a.rank < b.rank; });
        const std::size_t count = std::min(predictions.size(), most);
        for (std::size_t i = 0; i < count; ++i) {
            const ranked_prediction& next = predictions[i == 0 ? 0 : i * (predictions.size() - 1) / (count - 1)];
            if (const auto reason = reason_for_failing([&] { add(static_cast<double>(next.rank), next.law, level); })) {
                failure = reason;
            }
        }
    }

private:
    void add(double rank, const posterior_law& law, double level) {
        const interval bounds = equal_tailed(law, level);
        medians.push_back({rank, median(law)});
        bars.push_back({rank, bounds});
    }
};

inline chart prediction_chart(const observed_sequence& seen, const predicted_layers& predicted,
                              const std::string& rank_label, const time_display& display) {
    std::vector<plot_point> all = seen.points;
    for (const auto& [rank, bounds] : predicted.bars) {
        all.insert(all.end(), {{rank, bounds.lower}, {rank, bounds.upper}});
    }
    interval ranks{all.front().x, all.front().x};
    interval times{all.front().y, all.front().y};
    for (const auto& [rank, time] : all) {
        ranks = {std::min(ranks.lower, rank), std::max(ranks.upper, rank)};
        times = {std::min(times.lower, time), std::max(times.upper, time)};
    }
    const double first = std::min(predicted.medians.front().y, predicted.medians.back().y);
    const bool logarithmic = times.lower > 0 && times.upper > 20 * first;
    if (!logarithmic && times.lower < 0.75 * times.upper) {
        times.lower = std::min(times.lower, 0.0);
    }
    const double margin = std::max(0.7, ranks.length() / 50);
    plot_axis x{rank_label, {ranks.lower - margin, ranks.upper + margin}};
    x.ticks = even_ticks({std::max(x.range.lower, 1.0), x.range.upper}, round_step(std::max(1.0, ranks.length() / 12)));
    return {x, display.axis(times, logarithmic)};
}

inline figure prediction_figure(const observed_sequence& seen, const std::vector<ranked_prediction>& predictions,
                                const time_display& display, double level) {
    const predicted_layers predicted{predictions, level};
    if (predicted.medians.empty()) {
        throw does_not_exist{predicted.failure.value_or("nothing was predicted")};
    }
    // A future sequence has no data to tell its kind.
    const bool of_records = seen.records || predictions.front().law.name().find("record") != std::string::npos;
    chart plot = prediction_chart(seen, predicted, of_records ? "Record number" : "Failure number", display);
    plot.marks(seen.points, glyph::dot, pen::solid, "Observed");
    plot.whiskers(predicted.bars, percent_label(level) + " prediction interval");
    plot.marks(predicted.medians, glyph::diamond, pen::hollow, "Predicted median");

    const std::string events = of_records ? "records" : "failures";
    const std::string title = (seen.points.empty() ? "Predicted " : "Observed and predicted ") + events;
    std::string caption =
        "Each bar is an equal-tailed interval that holds its own value with probability " + percent_label(level) + '.';
    if (predicted.medians.size() < predictions.size()) {
        caption += " Of the " + number_label(static_cast<double>(predictions.size())) + " predictions, " +
                   std::to_string(predicted.medians.size()) + " are drawn";
        caption += predicted.failure ? ": " + *predicted.failure + '.' : ".";
    }
    return {plot, title, caption};
}

}  // namespace detail
}  // namespace lifetest::io
