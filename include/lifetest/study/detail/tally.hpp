#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/study/detail/exact_moments.hpp>
#include <lifetest/study/row.hpp>

namespace lifetest::detail::studies {

/// What a replication can add to a row.
enum class score : std::uint8_t { estimate, error, squared_error, hit, loss, lower, upper, length, covered };
inline constexpr std::size_t score_count = static_cast<std::size_t>(score::covered) + 1;

/// Keeps the earliest reason, so that the order of merging does not matter.
inline void merge_omissions(study_omissions& into, const study_omissions& other) {
    if (other.count > 0 && (into.count == 0 || other.first < into.first)) {
        into.first = other.first;
        into.reason = other.reason;
    }
    into.count += other.count;
}

/// All that is kept of one figure, however many replications there are.
struct tally {
    study_omissions nonexistent;
    study_omissions unconverged;
    std::array<exact_moments, score_count> scores;

    void add(score kind, double value) { scores[static_cast<std::size_t>(kind)].add(value); }
    [[nodiscard]] const exact_moments& of(score kind) const { return scores[static_cast<std::size_t>(kind)]; }
    [[nodiscard]] std::uint64_t used() const { return of(score::estimate).count + of(score::covered).count; }

    void merge(const tally& other) {
        merge_omissions(nonexistent, other.nonexistent);
        merge_omissions(unconverged, other.unconverged);
        for (std::size_t i = 0; i < score_count; ++i) {
            scores[i].merge(other.scores[i]);
        }
    }

    [[nodiscard]] std::optional<study_measure> measure(score kind) const {
        const exact_moments& moments = of(kind);
        if (moments.count == 0 || moments.not_finite > 0) {
            return std::nullopt;
        }
        return study_measure{moments.mean(), moments.standard_error()};
    }

    /// The standard error is by the delta method.
    [[nodiscard]] std::optional<study_measure> root_mean_square() const {
        const std::optional<study_measure> mse = measure(score::squared_error);
        if (!mse || mse->value == 0) {
            return mse;
        }
        const double root = std::sqrt(mse->value);
        return study_measure{root, mse->standard_error / (2 * root)};
    }

    [[nodiscard]] study_row row(const std::string& name) const {
        return {.name = name,
                .used = used(),
                .nonexistent = nonexistent,
                .unconverged = unconverged,
                .mean = measure(score::estimate),
                .bias = measure(score::error),
                .mse = measure(score::squared_error),
                .rmse = root_mean_square(),
                .hit_rate = measure(score::hit),
                .risk = measure(score::loss),
                .lower = measure(score::lower),
                .upper = measure(score::upper),
                .length = measure(score::length),
                .coverage = measure(score::covered)};
    }
};

inline void merge_tallies(std::vector<tally>& into, const std::vector<tally>& other) {
    for (std::size_t i = 0; i < into.size(); ++i) {
        into[i].merge(other[i]);
    }
}

}  // namespace lifetest::detail::studies
