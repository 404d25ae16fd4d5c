#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include <lifetest/io/column.hpp>
#include <lifetest/io/detail/reader/headings.hpp>
#include <lifetest/io/read_options.hpp>

namespace lifetest::io::detail {

using role = column_role;

struct role_description {
    role id;
    std::string read_options::*option;
    std::string_view synonyms{};
};

/// The roles that an option can give, in the order of column_role.
inline constexpr std::array<role_description, 16> roles{{
    {role::time, &read_options::time_column, time_names},
    {role::time_upper, &read_options::time_upper_column, time_upper_names},
    {role::status, &read_options::status_column, status_column_names},
    {role::count, &read_options::count_column, count_names},
    {role::entry, &read_options::entry_column, entry_names},
    {role::sample, &read_options::sample_column, sample_names},
    {role::mode, &read_options::mode_column},
    {role::right_truncation, &read_options::right_truncation_column},
    {role::censored_time, &read_options::censored_time_column},
    {role::inspected, &read_options::inspected_column},
    {role::failed_count, &read_options::failed_count_column},
    {role::censored_count, &read_options::censored_count_column},
    {role::start_date, &read_options::start_date_column},
    {role::failure_date, &read_options::failure_date_column},
    {role::end_date, &read_options::end_date_column},
    {role::shipped, &read_options::shipped_column},
}};

inline const role_description& description_of(role wanted) { return roles.at(static_cast<std::size_t>(wanted)); }

inline std::string spelled_with(char link, role wanted) {
    std::string name{name_of(wanted)};
    std::replace(name.begin(), name.end(), '_', link);
    return name;
}

inline std::string flag_of(role wanted) { return "--" + spelled_with('-', wanted) + "-column"; }

inline bool is_time(role part) {
    return part == role::time || part == role::time_upper || part == role::entry || part == role::right_truncation ||
           part == role::censored_time;
}

inline bool is_count(role part) {
    return part == role::count || part == role::inspected || part == role::failed_count ||
           part == role::censored_count || part == role::shipped || part == role::returns;
}

/// How surely a name alone points to a role.
enum class match : std::uint8_t { none, loose, synonym, exact };

inline match match_of(const column_name& name, role wanted) {
    const std::string_view synonyms = description_of(wanted).synonyms;
    // "Failure hours" and "n cycles" are times.
    if (synonyms.empty() || (!is_time(wanted) && name.has(cue::unit))) {
        return match::none;
    }
    if (name.words == spelled_with(' ', wanted)) {
        return match::exact;
    }
    if (is_one_of(name.words, synonyms) || (wanted == role::time && is_one_of(name.words, long_units))) {
        return match::synonym;
    }
    return wanted == role::time && mentions_time(name) ? match::loose : match::none;
}

}  // namespace lifetest::io::detail
