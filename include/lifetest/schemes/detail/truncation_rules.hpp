#pragma once

#include <limits>
#include <string>

#include <lifetest/schemes/observation.hpp>

namespace lifetest::detail {

/// Why a row cannot have been listed for failing by `limit`, going on from "the row"; empty if it can.
inline std::string fault_under_truncation(const observation& row, double limit) {
    if (limit == std::numeric_limits<double>::infinity()) {
        return "";
    }
    if (!(limit > 0)) {
        return concat({"is right-truncated at ", limit, ", but that must be positive"});
    }
    if (row.status == status::censored) {
        return concat({"is censored at ", row.time, ", but right-truncated data hold only units that failed"});
    }
    if (row.entry > 0) {
        return concat({"entered at ", row.entry, ", but a right-truncated unit must be watched from age 0"});
    }
    if (exit_time(row) > limit) {
        return concat({"failed by ", exit_time(row), ", but must not fail after its right truncation, ", limit});
    }
    return "";
}

}  // namespace lifetest::detail
