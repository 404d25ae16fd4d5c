#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <string>
#include <string_view>

#include <lifetest/io/detail/reader/lexicon.hpp>
#include <lifetest/io/detail/reader/vocabulary.hpp>

// What a heading says, before the contents of its column are seen.

namespace lifetest::io::detail {

inline bool is_unit(std::string_view words) { return is_one_of(words, long_units) || is_one_of(words, short_units); }

/// A power of ten within a heading, as written: the 1000 of "x1000" or "1,000", "10^3", "10³" or "1e3".
inline std::string numeric_multiplier(std::string_view heading) {
    const std::size_t start = heading.find_first_of("0123456789");
    if (start == npos) {
        return "";
    }
    const std::size_t size = heading.substr(start).find_first_not_of("0123456789,.'^*eE+²³⁴⁵⁶⁷⁸⁹");
    std::string_view written = heading.substr(start, size);
    while (!written.empty() && (!is_valid_utf8(written) || contains(",.'^*eE+", written.back()))) {
        written.remove_suffix(1);
    }
    const bool in_full = written.size() > 2 && written[0] == '1' && written.find_first_not_of("0,.'", 1) == npos;
    const bool as_power = (written.starts_with("10") && written.size() > 2 && !contains("0123456789,.", written[2])) ||
                          written.starts_with("1e") || written.starts_with("1E");
    return in_full || as_power ? std::string{written} : "";
}

inline const lexicon& heading_lexicon() {
    static const lexicon all = [] {
        lexicon words;
        for (const auto& [meaning, list] : heading_words) {
            words.add(list, static_cast<std::size_t>(meaning));
        }
        for (const named_words& unit : unit_words) {
            words.add(unit.words, static_cast<std::size_t>(cue::unit));
        }
        for (const named_words& multiplier : multiplier_words) {
            words.add(multiplier.words, static_cast<std::size_t>(cue::multiplier));
        }
        return words;
    }();
    return all;
}

struct column_name {
    std::string words{};
    std::string unit{};  ///< as written at the end, or whatever else stands in brackets there
    lexicon::reading cues{};

    /// Any of them.
    template <std::same_as<cue>... Cues>
    [[nodiscard]] bool has(Cues... wanted) const {
        return (cues.found & bits(wanted...)) != 0;
    }

    /// Whether every word is known, and is one of these or a mere link between words.
    template <std::same_as<cue>... Cues>
    [[nodiscard]] bool has_only(Cues... allowed) const {
        return !cues.has_unknown_word &&
               (cues.found & ~bits(cue::filler, cue::from, cue::to, cue::claim, allowed...)) == 0;
    }

    [[nodiscard]] bool has_any_cue() const { return (cues.found & ~bits(cue::filler, cue::from, cue::to)) != 0; }

private:
    template <std::same_as<cue>... Cues>
    static lexicon::meanings bits(Cues... each) {
        return ((lexicon::meanings{1} << static_cast<std::size_t>(each)) | ...);
    }
};

/// Splits "Time (h)", "time [1000 km]", "time_hours" and "Life in cycles" into a name and a unit.
inline column_name parse_name(std::string_view cell) {
    constexpr std::size_t longest_name = 1'000;  // spares folding a whole pasted list
    const std::string text = cell.size() > longest_name ? "" : tidy(cell);
    const std::size_t open = text.find_first_of("([");
    if (open != npos && open > 0 && contains(")]", text.back())) {
        column_name name{words_of(text.substr(0, open)), tidy(text.substr(open + 1, text.size() - open - 2)),
                         heading_lexicon().read(text.substr(0, open))};
        // "(hours)" and "(suspended)" belong to the name; a legend or a remark does not, and "(min)" is no bound.
        const column_name remark{.cues = heading_lexicon().read(name.unit)};
        if (remark.has(cue::unit)) {
            name.cues.found |= heading_lexicon().of_whole("hours");
        } else if (remark.has_only(cue::failure) || remark.has_only(cue::censored, cue::right)) {
            name.cues.found |= remark.cues.found;
        }
        return name;
    }
    column_name name{words_of(text), "", heading_lexicon().read(text)};
    const std::size_t space = name.words.rfind(' ');
    if (space == npos) {
        name.unit = is_one_of(name.words, long_units) ? name.words : "";
    } else if (is_unit(name.words.substr(space + 1)) && !name.words.ends_with("f s") &&
               !name.words.ends_with("f or s")) {
        name.unit = name.words.substr(space + 1);
        name.words.resize(space);
        name.words.resize(name.words.size() - (name.words.ends_with(" in") ? 3 : 0));
    }
    return name;
}

/// "Operating hours" or "Time on test", but not a value such as "about 3 hours".
inline bool mentions_time(const column_name& name) {
    return name.has(cue::time, cue::age, cue::unit) &&
           (std::none_of(name.words.begin(), name.words.end(), is_digit) || !name.cues.has_unknown_word ||
            !numeric_multiplier(name.words).empty() || name.has(cue::multiplier));
}

/// Columns that number the rows or name the units, and so are never taken for the times.
inline bool is_identifier(const column_name& name) {
    const bool numbers_items = name.has(cue::number) && (name.has_only(cue::number) || name.words.ends_with(" no") ||
                                                         name.words.ends_with(" number") || name.words.ends_with('#'));
    // "Lot A" heads the times of that lot.
    const bool ends_in_letter = name.words.size() > 2 && name.words[name.words.size() - 2] == ' ';
    return name.words.empty() || name.words == "obs" || name.has(cue::identifier) || numbers_items ||
           (name.has(cue::item) && name.has_only(cue::item, cue::number, cue::kind, cue::usage) && !ends_in_letter);
}

/// Whether `cell` is the column that the user called `given`, with or without its unit.
inline bool is_called(std::string_view cell, std::string_view given) {
    const std::string words = words_of(given);
    return !words.empty() && (words_of(cell) == words || parse_name(cell).words == words);
}

}  // namespace lifetest::io::detail
