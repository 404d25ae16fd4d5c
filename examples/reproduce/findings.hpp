#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include <lifetest/io/report.hpp>
#include <lifetest/study/study.hpp>

#include "comparison.hpp"
#include "figure_table.hpp"
#include "terminal/progress_line.hpp"

namespace reproduce {

template <class S>
concept runnable_study = requires(const S& study, const lt::study_options& settings) {
    { study.run(settings) } -> std::same_as<lt::study_result>;
};

/// One setting of a simulation table, ready to run.
struct scenario {
    template <runnable_study Study>
    scenario(std::string name, Study study)
        : title{std::move(name)}, run{[kept = std::move(study)](const lt::study_options& settings) {
              return kept.run(settings);
          }} {}

    std::string title;
    std::function<lt::study_result(const lt::study_options&)> run;
};

struct measure {
    const char* name;
    std::optional<lt::study_measure> lt::study_row::*member;
};

namespace measures {
inline constexpr measure mean{"average", &lt::study_row::mean};
inline constexpr measure bias{"bias", &lt::study_row::bias};  // the papers print its size
inline constexpr measure mse{"MSE", &lt::study_row::mse};
inline constexpr measure rmse{"RMSE", &lt::study_row::rmse};
inline constexpr measure hit_rate{"hit rate", &lt::study_row::hit_rate};
inline constexpr measure lower{"lower", &lt::study_row::lower};
inline constexpr measure upper{"upper", &lt::study_row::upper};
inline constexpr measure length{"length", &lt::study_row::length};
inline constexpr measure coverage{"coverage", &lt::study_row::coverage};
}  // namespace measures

/// One setting of a table after its run.
struct simulated {
    lt::study_result result;
    std::uint64_t in_paper;  ///< replications

    [[nodiscard]] our_figure figure(const std::string& row, const measure& what) const {
        const std::optional<lt::study_measure> found = result.row(row).*what.member;
        if (!found) {
            return {};
        }
        const auto runs = static_cast<double>(result.replications());
        // A share of exactly 0 or 1 has a standard error of 0, so the weight of one replication stands in for it.
        const double error = found->standard_error > 0 ? found->standard_error : 1 / runs;
        return {what.member == measures::bias.member ? std::abs(found->value) : found->value, error,
                error * std::sqrt(runs / static_cast<double>(in_paper))};
    }

    void compare(comparison& with, printed_figures& printed, const std::string& row, const measure& what) const {
        with.add(result.title() + ": " + row + ", " + what.name, printed.next(), figure(row, what));
    }
};

/// All that rerunning one paper gives.
class findings {
public:
    /// A paragraph, perhaps with a table of our own figures below it.
    struct section {
        std::string text;
        std::variant<std::monostate, figure_table, std::vector<lt::study_result>> table{};
    };

    std::string name;
    std::string title;
    std::vector<section> sections{};
    std::deque<comparison> comparisons{};
    std::vector<std::function<void(lt::io::report&)>> plots{};

    findings(std::string short_name, std::string full_title, std::uint64_t most_replications)
        : name{std::move(short_name)}, title{std::move(full_title)}, most_replications_{most_replications} {}

    void note(const std::string& paragraph) { sections.push_back({paragraph}); }

    void add_table(const std::string& heading, const std::string& description, const figure_table& table) {
        sections.push_back({heading + ". " + description, table});
    }

    /// `reason` is given only if the figures turn out to differ.
    comparison& compare(const std::string& subject, const std::string& reason = "") {
        return comparisons.emplace_back(comparison{subject, reason});
    }

    comparison& cannot_compare(const std::string& subject, const std::string& reason) {
        return comparisons.emplace_back(comparison{subject, reason, false});
    }

    /// Each scenario is seeded by its place in the table, so a paper gives the same figures alone as among the others.
    std::vector<simulated> simulate(const std::string& heading, const std::string& description, std::uint64_t in_full,
                                    const std::vector<scenario>& scenarios) {
        const std::uint64_t replications = std::min(in_full, most_replications_);
        terminal::progress_line line;
        line.start(name + ", " + heading);
        std::vector<lt::study_result> results;
        std::vector<simulated> settings;
        const auto progress = [&, show = line.callback()](std::uint64_t done, std::uint64_t total) {
            show(results.size() * total + done, scenarios.size() * total);
        };
        for (const scenario& each : scenarios) {
            results.push_back(each.run(
                {.replications = replications, .seed = results.size() + 1, .title = each.title, .progress = progress}));
            settings.push_back({results.back(), in_full});
        }
        sections.push_back({heading + ". " + description + " Replications: " + std::to_string(replications) +
                                (replications < in_full ? ", cut from " + std::to_string(in_full) + '.' : "."),
                            std::move(results)});
        return settings;
    }

private:
    std::uint64_t most_replications_;
};

}  // namespace reproduce
