#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>

#include <lifetest/io/data_table.hpp>
#include <lifetest/io/detail/reader/columns/column_map.hpp>
#include <lifetest/io/detail/reader/rows/label_reader.hpp>
#include <lifetest/io/detail/reader/rows/status_reader.hpp>

namespace lifetest::io::detail {

/// Reads a column of failure modes, which may also mark the suspensions. The cells must outlive it.
class mode_reader {
public:
    struct meaning {
        std::uint32_t index = no_mode;
        status kind = status::failed;  ///< for a table that has no other status
        bool is_explicit = false;      ///< a word for that status, and not just the lack of a mode
    };

    mode_reader(const reading_plan& plan, std::string label, const read_options& options)
        : label_{std::move(label)},
          options_{options},
          gives_status_{plan.columns.has(role::mode) && !plan.columns.has(role::status) &&
                        !plan.columns.has(role::failure_date) && !plan.columns.has(role::censored_time)},
          letters_are_modes_{plan.letters_are_modes} {}

    [[nodiscard]] bool gives_status() const { return gives_status_; }

    meaning read(std::string_view cell, std::size_t line) {
        auto known = meanings_.find(cell);
        if (known == meanings_.end()) {
            known = meanings_.emplace(cell, interpret(cell, line)).first;
        }
        return known->second;
    }

    void finish(data_table& table) {
        table.mode_labels = labels_.take_labels(table.notes);
        if (!gives_status_) {
            return;
        }
        if (suspensions_.size() > 0) {
            table.notes.push_back("Column " + label_ + " was read with " + suspensions_.text() +
                                  " as censored, and any other value as a failure.");
        }
        if (suspensions_.size() + guessed_suspensions_.size() == 0 && options_.mode_column.empty() &&
            options_.failed_values.empty()) {
            table.warnings.push_back("No value in column " + label_ +
                                     " is known to mark a suspension, so each was read as a "
                                     "failure; confirm that with --mode-column, or give --censored-value.");
        }
        if (guessed_suspensions_.size() > 0) {
            table.warnings.push_back("Column " + label_ + " was read with " + guessed_suspensions_.text() +
                                     " as censored; confirm that with --censored-value, or give --failed-value.");
        }
        if (guessed_failures_.size() > 0) {
            table.warnings.push_back("Column " + label_ + " was read with " + guessed_failures_.text() +
                                     " as a failure; confirm that with --failed-value, or give --censored-value.");
        }
    }

private:
    /// "Suspended (end of test)", "Still OK" or "No fault".
    static bool denies_failure(const column_name& words) {
        return (words.has(cue::censored) && !words.has(cue::failure, cue::left)) ||
               (words.has(cue::survivors) && words.has_only(cue::survivors, cue::item, cue::items)) ||
               (words.words.starts_with("no ") && words.has(cue::failure) && words.has_only(cue::number, cue::failure));
    }

    meaning interpret(std::string_view cell, std::size_t line) {
        const std::string key = status_key(cell);
        const bool is_blank = is_missing(cell) || is_among<no_mode_words>(key) || is_among<no_words>(cell);
        if (gives_status_ && lists_value(options_.failed_values, key)) {
            return {is_blank ? no_mode : labels_.read(cell, line)};
        }
        const column_name words = parse_name(cell);
        const bool is_letter = cell.size() == 1 && !is_spelled_out_status(cell);
        const bool is_word = status_word(cell) == status::censored && !(is_letter && letters_are_modes_);
        // A list of the failures makes every other value a suspension.
        const bool is_listed = gives_status_ && (lists_value(options_.censored_values, key) ||
                                                 (!options_.failed_values.empty() && options_.censored_values.empty()));
        if (is_listed || is_word || is_blank || denies_failure(words)) {
            const bool is_explicit = is_listed || (!is_blank && key != "c");
            (is_explicit ? suspensions_ : guessed_suspensions_).add(cell.empty() ? "an empty cell" : in_quotes(cell));
            return {no_mode, status::censored, is_explicit};
        }
        if (status_word(cell) == status::left && is_spelled_out_status(cell) && words.has(cue::censored)) {
            return {no_mode, status::left, true};
        }
        if (words.has(cue::removal, cue::survivors, cue::censoring, cue::in_service) ||
            (words.has(cue::end, cue::exit) && words.has(cue::usage))) {
            guessed_failures_.add(in_quotes(cell));
        }
        return {labels_.read(cell, line)};
    }

    std::string label_;
    const read_options& options_;
    bool gives_status_;
    bool letters_are_modes_;
    label_reader labels_{role::mode};
    std::unordered_map<std::string_view, meaning> meanings_;
    short_list suspensions_;
    short_list guessed_suspensions_;
    short_list guessed_failures_;
};

}  // namespace lifetest::io::detail
