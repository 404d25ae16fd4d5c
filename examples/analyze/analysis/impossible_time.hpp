#pragma once

#include <cstddef>
#include <string>

#include <lifetest/core/errors.hpp>

#include "../data/dataset.hpp"
#include "../text/number_text.hpp"

namespace analyze {

/// The library knows the time that a distribution cannot produce; the user needs its line.
inline std::string with_line(const lifetest::impossible_time& error, const lifetest::io::data_table& table,
                             distribution_kind kind, const options& chosen) {
    const double divisor = chosen.divisor;
    std::string place;
    for (std::size_t i = 0; i < table.rows.size(); ++i) {
        const lifetest::observation& row = table.rows[i];
        const bool is_censored = row.status == lifetest::status::censored;
        const bool ends_there = row.status == lifetest::status::interval && row.time_upper / divisor == error.time();
        // At the start of the support only a failure is impossible, so a failure is the better suspect.
        if ((row.time / divisor == error.time() || ends_there) && (place.empty() || !is_censored)) {
            place = "line " + std::to_string(table.lines[i]) + ": ";
            if (row.status == lifetest::status::failed) {
                break;
            }
        }
    }
    const char* const on_bounds = chosen.bounds ? "; that is the range of --bounds" : "; --bounds A,B sets that range";
    const char* const on_unit =
        kind == distribution_kind::kumaraswamy ? "; --divide-by K brings times into that range" : "";
    return place + (divisor == 1 ? "" : "after division by " + exact_text(divisor) + ", ") + error.what() +
           (kind == distribution_kind::kies ? on_bounds : on_unit);
}

}  // namespace analyze
