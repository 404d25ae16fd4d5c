#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include <lifetest/io/detail/reader/limits.hpp>
#include <lifetest/io/detail/reader/messages.hpp>
#include <lifetest/io/detail/reader/status_words.hpp>
#include <lifetest/io/read_options.hpp>

namespace lifetest::io::detail {

inline bool lists_value(const std::vector<std::string>& values, const std::string& key) {
    return std::any_of(values.begin(), values.end(),
                       [&](const std::string& value) { return status_key(value) == key; });
}

/// Reads the cells of the status column, and remembers what each value was taken to mean. They must outlive it.
class status_reader {
public:
    status_reader(const status_code& code, std::string label, const read_options& options)
        : label_{std::move(label)}, code_{code}, failed_{options.failed_values}, censored_{options.censored_values} {}

    status read(std::string_view cell, std::size_t line) {
        if (const auto known = spellings_.find(cell); known != spellings_.end()) {
            return known->second;
        }
        if (spellings_.size() == max_status_values) {
            refuse(line, "the status column has more than the limit of " + show(max_status_values) + " spellings");
        }
        const std::string key = status_key(cell);
        const status meaning = interpret(cell, key, line);
        if (meanings_.emplace(key, meaning).second && key != status_name(meaning)) {
            explained_.add(in_quotes(cell) + " as " + status_name(meaning));
        }
        // F is read as "failed", but beside T it is R's "false". If both then mean the same, F was misread.
        if (meanings_.contains("f") && meanings_.contains("t") && meanings_["f"] == meanings_["t"] && !has_lists()) {
            refuse(line, R"(the status column has both "T" and "F"; give --failed-value and --censored-value)");
        }
        spellings_.emplace(cell, meaning);
        return meaning;
    }

    void add_notes(std::vector<std::string>& notes) const {
        if (explained_.size() > 0) {
            notes.push_back("Column " + label_ + " was read with " + explained_.text() + '.');
        }
    }

private:
    [[nodiscard]] bool has_lists() const { return !failed_.empty() || !censored_.empty(); }

    status interpret(std::string_view cell, const std::string& key, std::size_t line) {
        if (lists_value(failed_, key)) {
            return status::failed;
        }
        if (lists_value(censored_, key)) {
            return status::censored;
        }
        if (const auto word = code_.of_word(cell)) {
            return *word;
        }
        if (const auto flag = code_.of_flag(key); flag && !has_lists()) {
            return *flag;
        }
        if (failed_.empty() != censored_.empty() && other_.value_or(key) == key && (key.empty() || !is_missing(key))) {
            other_ = key;
            return failed_.empty() ? status::failed : status::censored;
        }
        refuse(line, "the status in column " + label_ + " is " + fault_of(cell, key) +
                         "; say what the values mean with --failed-value and --censored-value, or if it is no status, "
                         "give --status-column none");
    }

    [[nodiscard]] std::string fault_of(std::string_view cell, const std::string& key) const {
        if (cell.empty()) {
            return "missing";
        }
        if (has_lists()) {
            return in_quotes(cell) + ", which is not among the given values";
        }
        if (flag_value(key) || (code_.s_is_yes && key == "s")) {
            return in_quotes(cell) + ", and the column's name does not tell whether that means failed or censored";
        }
        return in_quotes(cell) + (is_number(cell) ? ", but codes other than 0/1, such as 1/2, have no fixed meaning"
                                                  : ", which is not a known word such as failed or censored");
    }

    std::string label_;
    status_code code_;
    std::vector<std::string> failed_;
    std::vector<std::string> censored_;
    std::optional<std::string> other_;  ///< with only one list given, the unknown value that means the other status
    std::unordered_map<std::string_view, status> spellings_;
    std::map<std::string, status> meanings_;
    short_list explained_;
};

}  // namespace lifetest::io::detail
