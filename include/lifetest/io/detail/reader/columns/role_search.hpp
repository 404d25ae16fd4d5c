#pragma once

#include <cstddef>
#include <string>
#include <type_traits>
#include <vector>

#include <lifetest/io/data_table.hpp>
#include <lifetest/io/detail/reader/columns/column_map.hpp>
#include <lifetest/io/detail/reader/columns/survey.hpp>

namespace lifetest::io::detail {

/// How well a column suits a role, by its name and its contents: 0 if not at all, and the higher the better.
template <class Rank>
concept column_rank = std::is_invocable_r_v<int, const Rank&, const column_facts&>;

/// The state of the search for each column's role, which the steps for each kind of layout share.
struct role_search {
    const layout& file;
    const read_options& options;
    data_table& table;  ///< takes the notes and warnings
    table_survey survey;
    reading_plan plan;

    role_search(const layout& source, const read_options& given, data_table& result)
        : file{source}, options{given}, table{result}, survey{source}, plan{given_columns(source, given)} {}

    [[nodiscard]] const column_facts& facts(std::size_t column) const { return survey.columns[column]; }
    [[nodiscard]] const column_facts& facts(role part) const { return facts(plan.columns[part]); }
    [[nodiscard]] std::string label(std::size_t column) const { return column_label(file, column); }
    [[nodiscard]] std::string label(role part) const { return label(plan.columns[part]); }
    [[nodiscard]] bool has(role part) const { return plan.columns.has(part); }

    /// An option named the column, or said that there is none.
    [[nodiscard]] bool is_given(role part) const { return !(options.*description_of(part).option).empty(); }
    [[nodiscard]] bool is_open(role part) const { return !has(part) && !is_given(part); }

    [[nodiscard]] bool has_given_values() const {
        return !options.failed_values.empty() || !options.censored_values.empty();
    }

    /// The unused columns of the highest rank.
    template <column_rank Rank>
    [[nodiscard]] std::vector<std::size_t> leaders(const Rank& rank) const {
        std::vector<std::size_t> found;
        int highest = 1;
        for (std::size_t column = 0; column < file.width; ++column) {
            const int own = plan.columns.is_used(column) ? 0 : static_cast<int>(rank(facts(column)));
            if (own > highest) {
                highest = own;
                found.clear();
            }
            if (own == highest) {
                found.push_back(column);
            }
        }
        return found;
    }

    /// Whether some unused column has a rank above 0.
    template <column_rank Rank>
    [[nodiscard]] bool has_unused(const Rank& rank) const {
        return !leaders(rank).empty();
    }

    /// The column that has the role or would get it, or npos. A tie is not refused yet.
    template <column_rank Rank>
    [[nodiscard]] std::size_t likeliest(role part, const Rank& rank) const {
        const std::vector<std::size_t> found = is_open(part) ? leaders(rank) : std::vector<std::size_t>{};
        return found.empty() ? plan.columns[part] : found.front();
    }

    /// Gives an open role to the best column, and refuses a tie. Returns whether the role is now filled.
    template <column_rank Rank>
    bool claim(role part, const Rank& rank) {
        if (is_open(part)) {
            const std::vector<std::size_t> found = leaders(rank);
            if (found.size() > 1) {
                refuse_columns(file, "columns " + label(found[0]) + " and " + label(found[1]) +
                                         " could both hold the " + spelled_with(' ', part) + "; choose one with " +
                                         flag_of(part));
            }
            plan.columns.assign(part, found.empty() ? npos : found.front());
        }
        return has(part);
    }

    /// The surveyed rows in which both columns hold numbers, by how the first compares with the second.
    struct comparison {
        std::size_t below = 0;
        std::size_t equal = 0;
        std::size_t above = 0;

        [[nodiscard]] std::size_t rows() const { return below + equal + above; }
    };

    [[nodiscard]] comparison compare(std::size_t first, std::size_t second) const {
        comparison result;
        for (const record& row : survey.rows) {
            const auto one = rough_value(row[first]);
            const auto other = rough_value(row[second]);
            if (one && other) {
                result.below += static_cast<std::size_t>(*one < *other);
                result.equal += static_cast<std::size_t>(*one == *other);
                result.above += static_cast<std::size_t>(*one > *other);
            }
        }
        return result;
    }

    void note(const std::string& sentence) { table.notes.push_back(sentence); }
    void warn(const std::string& sentence) { table.warnings.push_back(sentence); }
};

}  // namespace lifetest::io::detail
