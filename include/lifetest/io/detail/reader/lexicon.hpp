#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>

#include <lifetest/io/detail/reader/text.hpp>

// Matching text against the lists of the vocabulary.

namespace lifetest::io::detail {

/// The form in which words are looked up: "Stück_Nr.", "StueckNr" and "STUCK NR" are the same.
inline std::string plain_words(std::string_view text) {
    std::string spaced;
    for (std::size_t i = 0; i < text.size(); ++i) {
        const bool hump = i > 0 && to_lower(text[i]) != text[i] && is_lower(text[i - 1]);
        spaced += hump ? " " : "";
        spaced += text[i];
    }
    const std::string words = words_of(spaced);
    std::string result;
    for (std::string_view rest = words; !rest.empty();) {
        const char32_t code = take_character(rest).code;
        const bool is_accent = code >= 0x300 && code < 0x370;
        const bool spells_umlaut = code == 'e' && !result.empty() && contains("aou", result.back());
        if (code == U'ß' || code == '#') {
            result += code == '#' ? " # " : "ss";
        } else if (code == U'º' || code == U'°' || code == U'œ') {
            result += 'o';
        } else if (code == ',' || code == U'\u2019' || code == U'\u2013') {
            result += ' ';
        } else if (!is_accent && !spells_umlaut) {
            append_utf8(result, code);
        }
    }
    return tidy(result);
}

/// Entries, each with a set of meanings as bits.
class lexicon {
public:
    using meanings = std::uint64_t;

    /// The place of each list is its meaning.
    explicit lexicon(std::span<const std::string_view> lists = {}) {
        for (std::size_t i = 0; i < lists.size(); ++i) {
            add(lists[i], i);
        }
    }

    void add(std::string_view list, std::size_t meaning) {
        constexpr char32_t first_ideographic = 0x3000;
        while (!list.empty()) {
            const std::string_view entry = list.substr(0, list.find('|'));
            list.remove_prefix(std::min(entry.size() + 1, list.size()));
            const bool unspaced = first_character(entry).code >= first_ideographic;
            const std::string key = (unspaced || entry.starts_with('*') ? "" : " ") + plain_words(entry) +
                                    (unspaced || entry.ends_with('*') ? "" : " ");
            for (std::size_t size = 1; size < key.size(); ++size) {
                entries_.try_emplace(key.substr(0, size));
            }
            entries_[key] |= meanings{1} << meaning;
        }
    }

    /// Of an entry that is the whole text.
    [[nodiscard]] meanings of_whole(std::string_view text) const {
        // Most cells are turned away by their first two letters, which spares folding each row of a long file.
        if (text.size() > 1 && is_lower(to_lower(text[0])) && is_lower(text[1]) && text[1] != 'e' &&
            !entries_.contains({' ', to_lower(text[0]), text[1]}) && !entries_.contains({to_lower(text[0]), text[1]})) {
            return 0;
        }
        const std::string words = plain_words(text);
        return find(' ' + words + ' ') | find(words);
    }

    struct reading {
        meanings found = 0;
        bool has_unknown_word = false;
    };

    /// Of all the entries within the text.
    [[nodiscard]] reading read(std::string_view text) const {
        const std::string padded = ' ' + plain_words(text) + ' ';
        reading result;
        bool word_is_known = true;
        for (std::size_t at = 0; at < padded.size();) {
            if (padded[at] == ' ') {
                result.has_unknown_word = result.has_unknown_word || !word_is_known;
                word_is_known = false;
            }
            const auto [size, found] = longest_at(padded, at);
            result.found |= found;
            word_is_known = word_is_known || found != 0;
            // The space that ends one word also starts the next.
            at += found == 0 ? 1 : size - static_cast<std::size_t>(padded[at + size - 1] == ' ');
        }
        return result;
    }

private:
    [[nodiscard]] meanings find(const std::string& key) const {
        const auto entry = entries_.find(key);
        return entry == entries_.end() ? 0 : entry->second;
    }

    [[nodiscard]] std::pair<std::size_t, meanings> longest_at(const std::string& text, std::size_t start) const {
        std::pair<std::size_t, meanings> longest{};
        for (std::size_t size = 1; start + size <= text.size(); ++size) {
            const auto entry = entries_.find(text.substr(start, size));
            if (entry == entries_.end()) {
                break;
            }
            longest = entry->second != 0 ? std::pair{size, entry->second} : longest;
        }
        return longest;
    }

    std::unordered_map<std::string, meanings> entries_;  ///< with every prefix of an entry, which means nothing
};

/// Whether a whole cell is in one list of the vocabulary.
template <const std::string_view& List>
bool is_among(std::string_view cell) {
    static const lexicon words{std::span{&List, 1}};
    constexpr std::size_t longest_entry = 100;  // spares folding a long remark
    return cell.size() <= longest_entry && words.of_whole(cell) != 0;
}

}  // namespace lifetest::io::detail
