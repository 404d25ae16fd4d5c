#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/study/detail/tally.hpp>

namespace lifetest::detail::studies {

/// Replications from `first` up to but not including `second`.
using range = std::pair<std::uint64_t, std::uint64_t>;

/// What tells one figure from another. Callables cannot be compared, so their scores in replication 0 stand in.
struct figure_identity {
    std::string name;
    double tolerance = 0;  ///< of the hit rate; 0 if there is none
    std::vector<double> probe{};
};

/// A study's results for some of its replications.
struct part {
    std::string title;
    std::uint64_t seed = 0;
    std::vector<range> ranges{};  ///< rising, and not touching
    std::vector<figure_identity> figures{};
    std::vector<tally> tallies{};

    [[nodiscard]] std::uint64_t replications() const {
        std::uint64_t total = 0;
        for (const auto& [first, end] : ranges) {
            total += end - first;
        }
        return total;
    }
};

inline std::vector<double> probe_of(const tally& one_replication) {
    std::vector<double> values;
    for (const exact_moments& moments : one_replication.scores) {
        if (moments.count > moments.not_finite) {
            values.push_back(moments.mean());
        }
    }
    return values;
}

/// Machines may differ in the last digits.
inline bool probes_agree(const std::vector<double>& a, const std::vector<double>& b) {
    return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                      [](double x, double y) { return std::abs(x - y) <= 1e-6 * std::max(std::abs(x), std::abs(y)); });
}

inline void require_same_study(const part& a, const part& b) {
    const auto refuse = [](const std::string& difference) {
        throw invalid_input{"parts must come from one study to be merged, but " + difference};
    };
    if (a.title != b.title) {
        refuse("the titles are \"" + a.title + "\" and \"" + b.title + '"');
    }
    if (a.seed != b.seed) {
        refuse("the seeds are " + show(a.seed) + " and " + show(b.seed));
    }
    if (a.figures.size() != b.figures.size()) {
        refuse("they have " + show(a.figures.size()) + " and " + show(b.figures.size()) + " figures");
    }
    for (std::size_t i = 0; i < a.figures.size(); ++i) {
        const figure_identity& one = a.figures[i];
        const figure_identity& other = b.figures[i];
        if (one.name != other.name) {
            refuse("one has the figure \"" + one.name + "\" where the other has \"" + other.name + '"');
        }
        if (one.tolerance != other.tolerance || !probes_agree(one.probe, other.probe)) {
            refuse("the truth, the plan or the definition of \"" + one.name + "\" differs");
        }
    }
}

inline std::vector<range> disjoint_union(std::vector<range> all, const std::vector<range>& more) {
    all.insert(all.end(), more.begin(), more.end());
    std::sort(all.begin(), all.end());
    std::vector<range> joined;
    for (const range& next : all) {
        if (joined.empty() || joined.back().second < next.first) {
            joined.push_back(next);
        } else if (joined.back().second == next.first) {
            joined.back().second = next.second;
        } else {
            throw invalid_input{"replication " + show(next.first) + " is in both parts, but parts must not overlap"};
        }
    }
    return joined;
}

inline void merge_parts(part& into, const part& other) {
    require_same_study(into, other);
    into.ranges = disjoint_union(into.ranges, other.ranges);
    merge_tallies(into.tallies, other.tallies);
}

}  // namespace lifetest::detail::studies
