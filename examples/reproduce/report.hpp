#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <iostream>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/study/study.hpp>

#include "figure_table.hpp"
#include "options.hpp"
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

/// Runs the studies, and writes headings, notes and tables to standard output in the chosen format.
class report {
public:
    explicit report(options chosen) : options_{std::move(chosen)} {}

    void heading(const std::string& title) const {
        if (options_.format == lt::table_format::text) {
            std::cout << title << '\n' << std::string(title.size(), '=') << "\n\n";
        } else {
            note(options_.format == lt::table_format::markdown ? "## " + title : title);
        }
    }

    /// A wrapped paragraph. In CSV and LaTeX it is a comment.
    void note(const std::string& paragraph) const {
        const std::string margin = options_.format == lt::table_format::csv     ? "# "
                                   : options_.format == lt::table_format::latex ? "% "
                                                                                : "";
        std::istringstream words{paragraph};
        std::string line;
        for (std::string word; words >> word; line.append(line.empty() ? "" : " ").append(word)) {
            if (line.size() + word.size() > 110) {
                std::cout << margin << std::exchange(line, {}) << '\n';
            }
        }
        std::cout << margin << line << "\n\n" << std::flush;
    }

    void print(const std::string& name, const std::string& description, const figure_table& table) const {
        note(name + ". " + description);
        std::cout << table.text(options_.format) << '\n';
        for (const std::string& reason : table.notes()) {
            note(reason);
        }
    }

    /// Each scenario is seeded by its place in the table, so a paper gives the same figures alone as among the others.
    void simulate(const std::string& name, const std::string& description, std::uint64_t in_full,
                  const std::vector<scenario>& scenarios) const {
        const std::uint64_t replications = std::min(in_full, options_.most_replications);
        note(name + ". " + description + " Replications: " + std::to_string(replications) +
             (replications < in_full ? ", cut from " + std::to_string(in_full) + '.' : "."));
        const std::vector<lt::study_result> results = run_all(name, replications, scenarios);
        std::cout << lt::study_table(results, options_.format) << '\n' << std::flush;
    }

private:
    static std::vector<lt::study_result> run_all(const std::string& name, std::uint64_t replications,
                                                 const std::vector<scenario>& scenarios) {
        terminal::progress_line line;
        line.start(name);
        std::vector<lt::study_result> results;
        const auto progress = [&, show = line.callback()](std::uint64_t done, std::uint64_t total) {
            show(results.size() * total + done, scenarios.size() * total);
        };
        results.reserve(scenarios.size());
        for (const scenario& each : scenarios) {
            results.push_back(each.run(
                {.replications = replications, .seed = results.size() + 1, .title = each.title, .progress = progress}));
        }
        return results;
    }

    options options_;
};

}  // namespace reproduce
