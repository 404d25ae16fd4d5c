#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/io/detail/reader/layout.hpp>
#include <lifetest/io/detail/reader/roles.hpp>
#include <lifetest/io/detail/reader/status_words.hpp>

namespace lifetest::io::detail {

/// Which column plays which part.
class column_map {
public:
    explicit column_map(std::size_t width) : roles_(width, role::unused) { first_.fill(npos); }

    /// The first column with that role, or npos.
    [[nodiscard]] std::size_t operator[](role wanted) const { return first_[static_cast<std::size_t>(wanted)]; }
    [[nodiscard]] bool has(role wanted) const { return (*this)[wanted] != npos; }
    [[nodiscard]] role role_of(std::size_t column) const { return roles_[column]; }
    [[nodiscard]] bool is_used(std::size_t column) const { return roles_[column] != role::unused; }
    [[nodiscard]] std::size_t width() const { return roles_.size(); }

    /// The column that every row fills: of the time, or of what stands in for it.
    [[nodiscard]] std::size_t anchor() const {
        const role stand_in = has(role::start_date) ? role::start_date : role::shipped;
        return (*this)[has(role::time) ? role::time : stand_in];
    }

    /// Does nothing for npos.
    void assign(role part, std::size_t column) {
        if (column != npos) {
            const role old = roles_[column];
            roles_[column] = part;
            first_[static_cast<std::size_t>(old)] = (*this)[old] == column ? npos : (*this)[old];
            first_[static_cast<std::size_t>(part)] = std::min((*this)[part], column);
        }
    }

private:
    std::vector<role> roles_;
    std::array<std::size_t, static_cast<std::size_t>(role::unused) + 1> first_{};
};

/// All that must be settled before the first row is read.
struct reading_plan {
    column_map columns;
    status_code code{};
    inspections found_by = inspections::none;
    bool upper_is_end_of_state = false;  ///< a survivor then lived to its upper time, as beside "last inspected"
    bool has_one_unit_a_row = false;     ///< a failure time then overrides the censoring time beside it
    bool letters_are_modes = false;      ///< C and S are then no suspensions
    std::vector<std::pair<std::size_t, bool>> covariates{};  ///< each column, and whether it is a factor

    [[nodiscard]] bool has_dates() const { return columns.has(role::start_date); }
    [[nodiscard]] bool has_counts_by_status() const {
        return columns.has(role::failed_count) && !columns.has(role::censored_time);
    }
};

inline std::string column_label(const layout& file, std::size_t column) {
    return file.header[column].empty() ? show(column + 1) : in_quotes(file.header[column]);
}

inline std::string all_columns(const layout& file) {
    short_list list;
    for (std::size_t column = 0; column < file.width; ++column) {
        list.add(column_label(file, column));
    }
    return list.text();
}

/// The option that gives `column` this role, ready to type.
inline std::string option_for(role wanted, std::size_t column) { return flag_of(wanted) + ' ' + show(column + 1); }

inline std::size_t given_column(const layout& file, const std::string& given, const std::string& flag) {
    std::size_t found = npos;
    // A full match comes first, so that "time" can be told from "time (h)".
    for (const bool in_full : {true, false}) {
        for (std::size_t column = 0; column < file.width; ++column) {
            if (in_full ? fold(file.header[column]) == fold(given) : is_called(file.header[column], given)) {
                if (found != npos) {
                    refuse_columns(file, "several columns are called " + in_quotes(given) + "; give " + flag +
                                             " the number of one, such as " + show(found + 1));
                }
                found = column;
            }
        }
        if (found != npos) {
            return found;
        }
    }
    const double number = std::all_of(given.begin(), given.end(), is_digit) ? parse_plain(given).value_or(0) : 0;
    if (number < 1 || number > static_cast<double>(file.width)) {
        refuse_columns(file, flag + " is " + in_quotes(given) + ", but the columns are " + all_columns(file));
    }
    return static_cast<std::size_t>(number) - 1;
}

/// The columns that the options name.
inline reading_plan given_columns(const layout& file, const read_options& options) {
    reading_plan plan{column_map{file.is_list ? 1 : file.width}, {}, options.inspections.value_or(inspections::none)};
    const auto assign = [&](role part, const std::string& given, const std::string& flag) {
        if (file.is_list) {
            throw invalid_input{flag + " cannot be used with --time-column all"};
        }
        const std::size_t column = given_column(file, given, flag);
        if (plan.columns.is_used(column)) {
            refuse_columns(file, flag + " names column " + column_label(file, column) + ", as another option does");
        }
        plan.columns.assign(part, column);
        return column;
    };
    for (const role_description& each : roles) {
        const std::string& given = options.*each.option;
        if (!given.empty() && !(each.id == role::time ? file.is_list : fold(given) == "none")) {
            assign(each.id, given, flag_of(each.id));
        }
    }
    for (const auto& [given, is_factor] : options.covariates) {
        plan.covariates.emplace_back(assign(role::covariate, given, "--covariate"), is_factor);
    }
    return plan;
}

}  // namespace lifetest::io::detail
