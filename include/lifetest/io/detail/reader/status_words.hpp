#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include <lifetest/io/detail/reader/headings.hpp>
#include <lifetest/io/detail/reader/numbers.hpp>
#include <lifetest/schemes/observation.hpp>

namespace lifetest::io::detail {

/// In the order of lifetest::status.
inline constexpr std::array<std::string_view, 4> status_names{"failed", "censored", "left-censored",
                                                              "interval-censored"};

inline std::string status_name(status kind) { return std::string{status_names[static_cast<std::size_t>(kind)]}; }

inline std::optional<status> status_word(std::string_view cell) {
    if (is_among<failed_words>(cell)) {
        return status::failed;
    }
    if (cell == "+" || cell == "*" || is_among<censored_words>(cell) || is_among<sound_words>(cell)) {
        return status::censored;
    }
    if (is_among<left_words>(cell)) {
        return status::left;
    }
    return is_among<interval_words>(cell) ? std::optional{status::interval} : std::nullopt;
}

/// A status that could hardly be anything else. A single letter could as well be a grade or a unit.
inline bool is_spelled_out_status(std::string_view cell) {
    return status_word(cell) && (cell.size() > 2 || cell == "+" || cell == "*") && !is_among<sound_words>(cell);
}

/// In a column of failure dates: nothing, "NA" or "still running".
inline bool stands_for_no_date(std::string_view cell) {
    return cell.empty() || (!is_digit(cell.back()) && !is_one_of(fold(cell), unknown_marks) &&
                            (is_open_end(cell) || status_word(cell) == status::censored));
}

/// The form in which status values compare equal: "1.0" is "1", and "Failed " is "failed".
inline std::string status_key(std::string_view cell) {
    const auto number = parse_number(cell, contains(cell, ',') ? ',' : '.');
    return number ? lifetest::detail::show(*number) : fold(cell);
}

inline std::optional<bool> flag_value(std::string_view key) {
    if (key == "1" || is_among<yes_words>(key)) {
        return true;
    }
    return key == "0" || is_among<no_words>(key) ? std::optional{false} : std::nullopt;
}

inline status opposite(status kind) { return kind == status::failed ? status::censored : status::failed; }

/// What 1 means by a legend such as "1=failed, 0=censored".
inline std::optional<status> meaning_by_legend(std::string legend) {
    std::erase(legend, ' ');
    for (const char flag : {'1', '0'}) {
        if (const std::size_t at = legend.find(std::string{flag, '='}); at != npos) {
            const std::string rest = legend.substr(at + 2);
            const auto word = status_word(rest.substr(0, rest.find_first_of(",;/01")));
            if (word == status::failed || word == status::censored) {
                return flag == '1' ? *word : opposite(*word);
            }
        }
    }
    return std::nullopt;
}

/// What 1 means under this name. "cens" and "censor" are left out: published data use them both ways.
inline std::optional<status> meaning_of_one(const column_name& name) {
    if (!name.unit.empty() && !is_one_of(fold(name.unit), plain_legends)) {
        return meaning_by_legend(name.unit);
    }
    if (name.words == accented_censored) {
        return status::censored;
    }
    // Any other word might turn the meaning round, as "free" does in "failure free".
    if (name.has(cue::censored, cue::survivors) &&
        name.has_only(cue::censored, cue::survivors, cue::right, cue::status, cue::state, cue::item)) {
        return status::censored;
    }
    if (name.has(cue::failure, cue::status) && name.has_only(cue::failure, cue::status, cue::state, cue::item)) {
        return status::failed;
    }
    return std::nullopt;
}

/// How one column writes the status, beyond the words that mean the same everywhere.
struct status_code {
    std::optional<status> one{};  ///< what 1, true and yes mean
    bool is_signed = false;       ///< -1 is left-censored and 2 an interval, as in x, c, n
    bool s_is_yes = false;        ///< beside N, an S is "sí" or "sim" and not a suspension

    [[nodiscard]] std::optional<status> of_word(std::string_view cell) const {
        return s_is_yes && fold(cell) == "s" ? std::nullopt : status_word(cell);
    }

    [[nodiscard]] std::optional<status> of_flag(const std::string& key) const {
        if (is_signed && (key == "-1" || key == "2")) {
            return key == "2" ? status::interval : status::left;
        }
        const auto flag = s_is_yes && key == "s" ? std::optional{true} : flag_value(key);
        if (!flag || !one) {
            return std::nullopt;
        }
        return *flag ? *one : opposite(*one);
    }

    [[nodiscard]] std::optional<status> of(std::string_view cell) const {
        const auto word = of_word(cell);
        return word ? word : of_flag(status_key(cell));
    }
};

}  // namespace lifetest::io::detail
