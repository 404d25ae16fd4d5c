#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include <lifetest/io/detail/reader/text.hpp>
#include <lifetest/io/read_options.hpp>

namespace lifetest::io::detail {

enum role : std::uint8_t { time_role, upper_role, status_role, count_role, entry_role, sample_role, role_count };

struct role_description {
    std::string_view name;
    std::string_view flag;
    std::string read_options::*option;
    std::string_view synonyms;
};

inline constexpr std::array<role_description, role_count> roles{{
    {"time", "--time-column", &read_options::time_column,
     "t|times|duration|life|lifetime|lifetimes|age|ttf|time to failure|failure time|failure times|survival time|"
     "mileage|lower|time lower|lower time|lower bound|left|time1"},
    {"time upper", "--time-upper-column", &read_options::time_upper_column,
     "upper|upper time|upper bound|timeupper|right|time2"},
    {"status", "--status-column", &read_options::status_column,
     "event|failed|failure|fail|is failed|dead|death|died|observed|event observed|censored|is censored|right censored|"
     "suspended|suspension|censor|cens|censoring|state|outcome|f s|f or s|state f or s|failures|events|suspensions"},
    {"count", "--count-column", &read_options::count_column,
     "counts|quantity|qty|n|freq|frequency|number of units|no of units|# of units|of units|number in state"},
    {"entry", "--entry-column", &read_options::entry_column,
     "entry time|entry age|age at entry|time of entry|left truncation|truncation time"},
    {"sample", "--sample-column", &read_options::sample_column, "group|sample label"},
}};

inline constexpr std::string_view long_units =
    "hours|hour|hrs|cycles|days|weeks|months|years|minutes|seconds|miles|kilometres|kilometers|km|revolutions";
inline constexpr std::string_view short_units = "h|hr|s|sec|ms|min|mins|d|day|wk|week|month|yr|year|cycle|mi|rev";

inline bool is_unit(std::string_view words) { return is_one_of(words, long_units) || is_one_of(words, short_units); }

struct column_name {
    std::string words;
    std::string unit{};
};

/// Splits "Time (h)", "time [1000 km]", "time_hours" and "Life in cycles" into a name and a unit.
inline column_name parse_name(std::string_view cell) {
    constexpr std::size_t longest_name = 1'000;  // spares folding a whole pasted list
    const std::string text = cell.size() > longest_name ? "" : tidy(cell);
    const std::size_t open = text.find_first_of("([");
    if (open != npos && open > 0 && contains(")]", text.back())) {
        return {words_of(text.substr(0, open)), tidy(text.substr(open + 1, text.size() - open - 2))};
    }
    std::string words = words_of(text);
    const std::size_t space = words.rfind(' ');
    if (space == npos) {
        return {words, is_one_of(words, long_units) ? words : ""};
    }
    std::string unit = words.substr(space + 1);
    if (!is_unit(unit) || words.ends_with("f s") || words.ends_with("f or s")) {
        return {words};
    }
    words.resize(space);
    words.resize(words.size() - (words.ends_with(" in") ? 3 : 0));
    return {words, unit};
}

/// How surely a name points to a role. Of several columns the surest wins.
enum class match : std::uint8_t { none, loose, synonym, exact };

/// "Operating hours" or "Time on test", but not a value such as "about 3 hours".
inline bool mentions_time(const column_name& name) {
    if (std::any_of(name.words.begin(), name.words.end(), is_digit)) {
        return false;
    }
    for (std::string_view rest = name.words; !rest.empty();) {
        const std::string_view word = rest.substr(0, rest.find(' '));
        if (is_one_of(word, "time|times|life|lifetime|duration|age|inspected") || is_one_of(word, long_units)) {
            return true;
        }
        rest.remove_prefix(std::min(word.size() + 1, rest.size()));
    }
    return is_one_of(name.unit, long_units);
}

inline match match_of(const column_name& name, std::size_t wanted) {
    if (name.words == roles[wanted].name) {
        return match::exact;
    }
    if (is_one_of(name.words, roles[wanted].synonyms) || (wanted == time_role && is_one_of(name.words, long_units))) {
        return match::synonym;
    }
    return wanted == time_role && mentions_time(name) ? match::loose : match::none;
}

/// Whether `cell` is the column that the user called `given`, with or without its unit.
inline bool is_called(std::string_view cell, std::string_view given) {
    const std::string words = words_of(given);
    return !words.empty() && (words_of(cell) == words || parse_name(cell).words == words);
}

/// Columns that number the rows, and so are never taken for the times.
inline bool is_identifier(std::string_view cell) {
    const std::string words = words_of(cell);
    return words.empty() || words.ends_with(" id") || words.ends_with(" no") || words.ends_with(" number") ||
           words.ends_with('#') || is_one_of(words, "id|i|no|nr|number|index|row|rank|obs|unit|item|serial|specimen");
}

}  // namespace lifetest::io::detail
