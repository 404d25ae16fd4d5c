#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include <lifetest/schemes/k_records.hpp>

namespace lifetest {

template <record_kind Kind>
class basic_records;

/// Watch a sequence until it has set `count` records.
template <record_kind Kind>
struct basic_records_plan {
    std::size_t count;

    template <life_distribution D, std::uniform_random_bit_generator Engine>
    basic_records<Kind> simulate(const D& life, Engine& engine) const {
        return basic_records<Kind>{basic_k_records_plan<Kind>{count, 1}.simulate(life, engine).values()};
    }
};

/// The record values of one sequence, in the order in which they were set. Ties from rounding are accepted.
template <record_kind Kind>
class basic_records : public basic_k_records<Kind> {
public:
    explicit basic_records(std::vector<double> values) : basic_k_records<Kind>{std::move(values), 1} {}

    /// The records of a whole series: its first value, and each that strictly beats all before it.
    static basic_records from_series(const std::vector<double>& series) {
        return basic_records{basic_k_records<Kind>::from_series(series, 1).values()};
    }

    [[nodiscard]] basic_records_plan<Kind> plan() const { return {this->values().size()}; }
};

using upper_records = basic_records<record_kind::upper>;
using lower_records = basic_records<record_kind::lower>;
using upper_records_plan = basic_records_plan<record_kind::upper>;
using lower_records_plan = basic_records_plan<record_kind::lower>;

}  // namespace lifetest
