#pragma once

#include <charconv>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <stdexcept>
#include <string>
#include <system_error>
#include <vector>

#include <lifetest/study/table.hpp>

namespace reproduce {

namespace lt = lifetest;

struct options {
    std::vector<std::string> papers{};
    lt::table_format format = lt::table_format::text;
    std::uint64_t most_replications = std::numeric_limits<std::uint64_t>::max();
    bool is_full = false;
    std::optional<std::string> csv{};
    std::optional<std::string> report{};
    bool help = false;
};

inline lt::table_format parse_format(const std::string& text) {
    if (text == "text") {
        return lt::table_format::text;
    }
    if (text == "markdown") {
        return lt::table_format::markdown;
    }
    if (text == "csv") {
        return lt::table_format::csv;
    }
    if (text == "latex") {
        return lt::table_format::latex;
    }
    throw std::invalid_argument{"--format is \"" + text + "\", but must be text, markdown, csv or latex"};
}

inline std::uint64_t parse_replications(const std::string& text) {
    std::uint64_t count = 0;
    const char* const end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data(), end, count);
    if (error != std::errc{} || stop != end || count < 2) {
        throw std::invalid_argument{"--replications is \"" + text + "\", but must be a whole number of at least 2"};
    }
    return count;
}

/// Takes both `--name value` and `--name=value`.
inline options parse_options(const std::vector<std::string>& words) {
    options chosen;
    for (std::size_t i = 0; i < words.size(); ++i) {
        const std::string& word = words[i];
        const std::string name = word.substr(0, word.find('='));
        const auto value = [&] {
            if (name.size() < word.size()) {
                return word.substr(name.size() + 1);
            }
            if (++i == words.size()) {
                throw std::invalid_argument{name + " needs a value"};
            }
            return words[i];
        };
        if (name == "--help" || name == "-h") {
            chosen.help = true;
        } else if (name == "--format") {
            chosen.format = parse_format(value());
            chosen.is_full = true;
        } else if (word == "--full") {
            chosen.is_full = true;
        } else if (name == "--csv") {
            chosen.csv = value();
        } else if (name == "--report") {
            chosen.report = value();
        } else if (name == "--replications") {
            chosen.most_replications = parse_replications(value());
        } else if (name.starts_with('-')) {
            throw std::invalid_argument{
                word + " is not an option: use --full, --format, --csv, --report, --replications or --help"};
        } else {
            chosen.papers.push_back(word);
        }
    }
    return chosen;
}

}  // namespace reproduce
