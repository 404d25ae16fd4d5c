// From a data file to estimates and predictions. docs/analyze.md is the manual.

#include <exception>
#include <iostream>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include <lifetest/estimation/threads.hpp>

#include "analysis/analysis.hpp"
#include "output/demonstration.hpp"
#include "output/files.hpp"
#include "output/json.hpp"
#include "output/text.hpp"
#include "terminal/platform.hpp"

namespace {

/// The progress line is wiped before anything is printed.
std::string output_for(analyze::options chosen) {
    if (!chosen.demonstration.goal.empty()) {
        return analyze::demonstration_report(chosen, analyze::plan_tests(chosen));
    }
    const lifetest::scoped_threads threads{chosen.threads};
    terminal::progress_line progress;
    progress.start("Reading the file");
    chosen.reading.progress = progress.callback();
    const analyze::dataset data = analyze::load_dataset(chosen);
    const auto [found, material] = analyze::run_analysis(chosen, data, progress);
    progress.start("Writing the report");
    analyze::write_files(chosen, data, found, material);
    return chosen.json ? analyze::json_report(chosen, data, found) : analyze::text_report(chosen, data, found);
}

void run(const analyze::options& chosen) {
    std::cout << output_for(chosen);
    if (!std::cout.flush()) {
        throw std::runtime_error{"cannot write to standard output"};
    }
}

int exit_status(const std::vector<std::string>& arguments) {
    try {
        if (const std::optional<analyze::options> chosen = analyze::parse_command_line(arguments)) {
            run(*chosen);
        }
        return 0;
    } catch (const lifetest::invalid_input& error) {
        std::cerr << "analyze: " << error.what() << '\n';
        return 2;
    } catch (const std::exception& error) {
        std::cerr << "analyze: " << error.what() << '\n';
        return 1;
    }
}

}  // namespace

int main(int argc, char** argv) {
    const terminal::console console{argc, argv};
    return exit_status(console.arguments());
}
