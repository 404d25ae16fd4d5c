#pragma once

#include <bit>
#include <cstddef>
#include <string>
#include <string_view>

#include <lifetest/io/detail/reader/columns/role_search.hpp>

namespace lifetest::io::detail {

/// The unit and the multiplier that a text names in words, by their English names.
struct named_unit {
    std::string unit;
    std::string multiplier;

    explicit named_unit(std::string_view text) {
        // One lexicon for both, since "miles de ciclos" are thousands and "千米" is a kilometre.
        static const lexicon words = [] {
            lexicon all;
            for (std::size_t i = 0; i < unit_words.size(); ++i) {
                all.add(unit_words[i].words, i);
            }
            for (std::size_t i = 0; i < multiplier_words.size(); ++i) {
                all.add(multiplier_words[i].words, unit_words.size() + i);
            }
            return all;
        }();
        const lexicon::meanings found = words.read(text).found;
        const auto first_unit = static_cast<std::size_t>(std::countr_zero(found));
        const auto first_multiplier = static_cast<std::size_t>(std::countr_zero(found >> unit_words.size()));
        unit = first_unit < unit_words.size() ? unit_words[first_unit].name : "";
        multiplier = first_multiplier < multiplier_words.size() ? multiplier_words[first_multiplier].name : "";
    }
};

inline std::string multiplier_in(std::string_view text) {
    const std::string word = named_unit{text}.multiplier;
    const std::string number = numeric_multiplier(text);
    return number.empty() || text.find("100s") != npos || text.find("000s") != npos ? word : number;
}

/// The unit with its multiplier: "thousand cycles" for "Thousands of Cycles". `stated` is a unit given elsewhere.
inline std::string unit_of_heading(std::string_view heading, const std::string& stated = "") {
    const column_name name = parse_name(heading);
    const std::string multiplier = multiplier_in(heading);
    std::string unit = stated.empty() ? name.unit : stated;
    const bool is_only_multiplier =
        !multiplier_in(unit).empty() && named_unit{unit}.unit.empty() &&
        (unit.ends_with("00s") || !is_unit(words_of(unit.substr(unit.find_last_of(" 0") + 1))));
    if (unit.empty() || is_only_multiplier) {
        unit = named_unit{heading}.unit;
        if (unit.empty() && is_unit(name.words) && name.has(cue::calendar)) {
            unit = name.words + 's';
        }
    }
    if (multiplier.empty() || !multiplier_in(unit).empty()) {
        return unit;
    }
    if (!unit.empty()) {
        return multiplier + ' ' + unit;
    }
    // Beside an unknown word, the multiplier may belong to that word, as the k of "kV" does.
    return name.cues.has_unknown_word ? "" : multiplier;
}

/// Only units that are both known can differ: "h" may well be "Stunden".
inline bool are_different_units(const std::string& one, const std::string& other) {
    const named_unit first{one};
    const named_unit second{other};
    return !first.unit.empty() && !second.unit.empty() &&
           (first.unit != second.unit || multiplier_in(one).empty() != multiplier_in(other).empty());
}

/// A column of units after the times, as in "450 h".
inline void claim_unit_column(role_search& search) {
    const std::size_t column = search.plan.columns[role::time] + 1;
    if (column < search.file.width && !search.plan.columns.is_used(column) && !search.survey.rows.empty()) {
        const std::string name = words_of(search.file.header[column]);
        if ((name.empty() || is_among<unit_column_names>(name)) && is_unit(words_of(search.survey.rows[0][column]))) {
            search.plan.columns.assign(role::time_unit, column);
        }
    }
}

/// Mixed units are refused, since the numbers alone would mislead.
inline std::string unit_in_column(const layout& file, std::size_t column) {
    std::string unit;
    for_each_row(file, [&](const record& row) {
        const std::string next = words_of(row[column]);
        if (!is_unit(next)) {
            return true;
        }
        if (!unit.empty() && next != unit && next != unit + 's' && next + 's' != unit) {
            refuse(row.line, "the unit is " + in_quotes(next) + ", but earlier times are in " + in_quotes(unit) +
                                 "; convert all times to one unit");
        }
        unit = next;
        return true;
    });
    return unit;
}

}  // namespace lifetest::io::detail
