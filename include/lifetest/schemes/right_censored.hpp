#pragma once

#include <cstddef>
#include <random>
#include <utility>
#include <vector>

#include <lifetest/core/detail/access.hpp>
#include <lifetest/distributions/accessors.hpp>
#include <lifetest/schemes/field_data.hpp>

namespace lifetest {

/// Field data that hold only failures and right-censored times, all watched from age 0.
class right_censored : public field_data {
public:
    explicit right_censored(std::vector<observation> observations) : field_data{std::move(observations)} {
        for (std::size_t i = 0; i < rows().size(); ++i) {
            const observation& row = rows()[i];
            if (row.status != status::failed && row.status != status::censored) {
                detail::fail<invalid_input>({detail::indexed("rows", i), " (time ", row.time,
                                             ") is left- or interval-censored, but must be failed or right-censored"});
            }
            if (row.entry != 0) {
                detail::reject(detail::concat({detail::indexed("rows", i), ".entry"}), row.entry,
                               "be 0 in right-censored data");
            }
        }
    }

private:
    friend detail::access;

    static auto declared_exact_times() { return &right_censored::likelihood; }
};

/// Each of `units` units is withdrawn at an independent draw from `censoring`, unless it fails first.
template <life_distribution Censoring>
struct random_censoring_plan {
    std::size_t units;
    Censoring censoring;

    template <life_distribution D, std::uniform_random_bit_generator Engine>
    right_censored simulate(const D& life, Engine& engine) const {
        std::vector<observation> rows(detail::require_count("units", units));
        for (observation& row : rows) {
            const auto failure = static_cast<double>(lifetest::sample(life, engine));
            const auto withdrawal = static_cast<double>(lifetest::sample(censoring, engine));
            row = failure <= withdrawal ? failed_at(failure) : censored_at(withdrawal);
        }
        return right_censored{std::move(rows)};
    }
};

template <life_distribution Censoring>
random_censoring_plan(std::size_t, Censoring) -> random_censoring_plan<Censoring>;

}  // namespace lifetest
