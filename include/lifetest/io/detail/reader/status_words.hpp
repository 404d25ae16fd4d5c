#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include <lifetest/io/detail/reader/column_names.hpp>
#include <lifetest/io/detail/reader/numbers.hpp>
#include <lifetest/schemes/observation.hpp>

namespace lifetest::io::detail {

/// In the order of lifetest::status.
inline constexpr std::array<std::string_view, 4> status_names{"failed", "censored", "left-censored",
                                                              "interval-censored"};

inline std::string name_of(status kind) { return std::string{status_names[static_cast<std::size_t>(kind)]}; }

inline std::optional<status> status_word(std::string_view cell) {
    if (cell == "+" || cell == "*") {
        return status::censored;
    }
    const std::string words = words_of(cell);
    if (is_one_of(words, "f|failed|fail|failure|event|exact|observed|uncensored|not censored|dead|died|death|broken")) {
        return status::failed;
    }
    if (is_one_of(words,
                  "s|c|censored|cens|suspended|suspension|susp|right|right censored|rc|survived|survivor|running|"
                  "alive|working|unfailed|not failed|runout|run out|withdrawn")) {
        return status::censored;
    }
    if (is_one_of(words, "l|left|left censored|lc")) {
        return status::left;
    }
    return is_one_of(words, "i|interval|interval censored|ic") ? std::optional{status::interval} : std::nullopt;
}

/// The form in which status values compare equal: "1.0" is "1", and "Failed " is "failed".
inline std::string status_key(std::string_view cell) {
    const auto number = parse_number(cell, contains(cell, ',') ? ',' : '.');
    return number ? lifetest::detail::show(*number) : fold(cell);
}

inline std::optional<bool> flag_value(std::string_view key) {
    if (is_one_of(key, "1|true|t|yes|y")) {
        return true;
    }
    return is_one_of(key, "0|false|no|n") ? std::optional{false} : std::nullopt;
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
inline std::optional<status> meaning_of_one(std::string_view column) {
    const auto [words, remark] = parse_name(column);
    if (!remark.empty() && !is_one_of(fold(remark), "0/1|1/0|y/n|yes/no|true/false|1=yes|1 = yes|-")) {
        return meaning_by_legend(remark);
    }
    if (is_one_of(words,
                  "status|event|events|failed|failure|failures|fail|is failed|dead|death|died|observed|"
                  "event observed")) {
        return status::failed;
    }
    if (is_one_of(words, "censored|is censored|right censored|suspended|suspension|suspensions")) {
        return status::censored;
    }
    return std::nullopt;
}

}  // namespace lifetest::io::detail
