// Reruns the simulation tables and worked examples of five papers. docs/published-models.md cites them and compares
// the figures.
#include <algorithm>
#include <array>
#include <iostream>
#include <iterator>
#include <stdexcept>
#include <string>
#include <vector>

#include "average_life.hpp"
#include "exponential_residual.hpp"
#include "file_output.hpp"
#include "kies_type2.hpp"
#include "options.hpp"
#include "pooled_inverse_exponential.hpp"
#include "pooled_records.hpp"
#include "terminal/platform.hpp"
#include "text_output.hpp"

namespace reproduce {
namespace {

struct paper {
    const char* name;
    const char* title;
    void (*run)(findings&);
};

constexpr std::array<paper, 5> papers{
    {{"exponential", "Exponential residual life under Type-II censoring", exponential_residual::run},
     {"records", "Left-truncated exponential from pooled records", pooled_records::run},
     {"average-life", "Average life of a second round under random censoring", average_life::run},
     {"kies", "Kies distribution under Type-II censoring", kies_type2::run},
     {"inverse-exponential", "Inverse exponential from pooled Type-II samples", pooled_inverse_exponential::run}}};

void print_help() {
    std::cout << "Usage: reproduce [PAPER]... [OPTION]...\n\n"
                 "Reruns these papers, by default all, and sets their printed figures beside ours:\n";
    for (const paper& each : papers) {
        const std::string name = each.name;
        std::cout << "  " << name << std::string(22 - name.size(), ' ') << each.title << '\n';
    }
    std::cout << "\nOptions:\n"
                 "  --full                print every table in full, in place of one screen for each paper\n"
                 "  --format NAME         the same, as text, markdown, csv or latex\n"
                 "  --csv FILE            also save one row for each printed figure\n"
                 "  --report FILE.html    also save one page with every printed figure, and the plots\n"
                 "  --replications N      run at most N of each study, for a quick look that finds fewer differences\n";
}

std::vector<paper> papers_named(const std::vector<std::string>& names) {
    std::vector<paper> chosen;
    for (const std::string& name : names.empty() ? std::vector<std::string>{"all"} : names) {
        const auto matches = [&name](const paper& each) { return name == "all" || name == each.name; };
        if (std::none_of(papers.begin(), papers.end(), matches)) {
            std::string message = "the paper is \"" + name + "\", but must be one of: all";
            for (const paper& each : papers) {
                message.append(", ").append(each.name);
            }
            throw std::invalid_argument{message};
        }
        std::copy_if(papers.begin(), papers.end(), std::back_inserter(chosen), matches);
    }
    return chosen;
}

void run(const options& chosen) {
    if (chosen.help) {
        print_help();
        return;
    }
    const std::vector<paper> wanted = papers_named(chosen.papers);
    write_paragraph(std::cout, rule_of_agreement, chosen.format);
    if (chosen.most_replications != options{}.most_replications) {
        write_paragraph(std::cout,
                        "With fewer replications than the papers ran, figures that differ may seem to agree.",
                        chosen.format);
    }
    if (chosen.is_full) {
        write_paragraph(std::cout,
                        "Tables are numbered as in their papers. Intervals are 95% and equal-tailed unless marked HPD.",
                        chosen.format);
    }
    std::vector<findings> all;
    for (const paper& each : wanted) {
        each.run(all.emplace_back(each.name, each.title, chosen.most_replications));
        if (chosen.is_full) {
            write_in_full(std::cout, all.back(), chosen.format);
        } else {
            write_summary(std::cout, all.back());
        }
    }
    if (chosen.csv) {
        save_csv(terminal::path_of(*chosen.csv), all);
    }
    if (chosen.report) {
        save_page(terminal::path_of(*chosen.report), all);
    }
}

}  // namespace
}  // namespace reproduce

int main(int argc, char** argv) {
    const terminal::console console{argc, argv};
    try {
        reproduce::run(reproduce::parse_options(console.arguments()));
    } catch (const std::invalid_argument& error) {
        std::cerr << "reproduce: " << error.what() << '\n';
        return 2;
    }
    return std::cout.flush() ? 0 : 1;
}
