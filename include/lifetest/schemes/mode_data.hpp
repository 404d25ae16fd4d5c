#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/schemes/any_scheme.hpp>
#include <lifetest/schemes/field_data.hpp>

namespace lifetest {

/// Units that failed at one time in one way.
struct mode_failure {
    double time = 0;
    std::string mode;
    std::size_t count = 1;
};

/// Lives with the mode of each failure. As a scheme it is the whole unit's data; `competing_risks` also reads the
/// modes.
class mode_data {
public:
    /// `failures` names the mode of each failure in `data`, in any order. Their times must be exact.
    template <detail::on_demand = 0>
    mode_data(any_scheme data, std::vector<mode_failure> failures)
        : whole_{std::move(data)}, failures_{std::move(failures)} {
        const lifetest::likelihood all = whole_.likelihood();
        if (!detail::has_exact_times(all.terms())) {
            detail::fail<invalid_input>(
                {"the data are left- or interval-censored, right-truncated or pooled, but failure modes need exact and "
                 "right-censored times: only then does each mode have a likelihood of its own"});
        }
        std::map<double, double> unnamed;
        for (const auto& [time, weight] : all.terms().densities) {
            unnamed[time] += weight;
        }
        for (const auto& [time, mode, count] : failures_) {
            if (mode.empty()) {
                detail::fail<invalid_input>({"the failure at ", time, " has no mode, but each must have one"});
            }
            unnamed[detail::require_finite("the time of a failure", time)] -=
                static_cast<double>(detail::require_count("the count of a failure", count));
            if (std::find(modes_.begin(), modes_.end(), mode) == modes_.end()) {
                modes_.push_back(mode);
                detail::require_count("the number of failure modes", modes_.size(), 1, max_modes);
            }
        }
        for (const auto& [time, units] : unnamed) {
            if (units != 0) {
                detail::reject(detail::concat({"the number of failures at ", time, " less that of their modes"}), units,
                               "be 0");
            }
        }
        detail::require_count("the number of failure modes", modes_.size(), 1, max_modes);
    }

    /// A mode for each row. That of a censored row is not read.
    template <detail::on_demand = 0>
    mode_data(const std::vector<observation>& rows, const std::vector<std::string>& modes)
        : mode_data{field_data{rows}, failures_among(rows, modes)} {}

    /// In order of first appearance.
    [[nodiscard]] const std::vector<std::string>& modes() const { return modes_; }

    /// The lives of one mode, which a failure of any other censors.
    [[nodiscard]] any_scheme of_mode(const std::string& wanted) const {
        if (std::find(modes_.begin(), modes_.end(), wanted) == modes_.end()) {
            detail::fail<invalid_input>({"the mode is \"", wanted, "\", but must be one in which a unit failed"});
        }
        likelihood_terms terms{.survivals = whole_.likelihood().terms().survivals};
        for (const auto& [time, mode, count] : failures_) {
            (mode == wanted ? terms.densities : terms.survivals).push_back({time, static_cast<double>(count)});
        }
        return detail::replica{std::move(terms)};
    }

    [[nodiscard]] const auto& removal_stages() const { return whole_.removal_stages(); }
    [[nodiscard]] lifetest::likelihood likelihood() const { return whole_.likelihood(); }
    [[nodiscard]] const std::vector<sample_state>& states() const { return whole_.states(); }

private:
    /// More labels are likely remarks on single units, and the cost grows as their number squared.
    static constexpr std::size_t max_modes = 50;

    template <detail::on_demand = 0>
    static std::vector<mode_failure> failures_among(const std::vector<observation>& rows,
                                                    const std::vector<std::string>& modes) {
        if (modes.size() != rows.size()) {
            detail::reject("the number of modes", modes.size(), {"be that of the rows, ", rows.size()});
        }
        std::vector<mode_failure> failures;
        for (std::size_t i = 0; i < rows.size(); ++i) {
            if (rows[i].status == status::failed) {
                failures.push_back({rows[i].time, modes[i], rows[i].count});
            }
        }
        return failures;
    }

    any_scheme whole_;
    std::vector<mode_failure> failures_;
    std::vector<std::string> modes_;
};

}  // namespace lifetest
