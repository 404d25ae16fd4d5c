#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/share.hpp>
#include <lifetest/likelihood/units_at_risk.hpp>
#include <lifetest/model/statistical_model.hpp>
#include <lifetest/models/detail/user_calls.hpp>

namespace lifetest::detail {

/// A model that is given by its log-likelihood alone.
template <on_demand = 0>
class user_model final : public statistical_model {
public:
    /// A null `function` stands for no data.
    user_model(const model_request& request, std::shared_ptr<const user_likelihood<>> function, double sample_size)
        : statistical_model{request}, request_{request}, function_{std::move(function)} {
        constexpr double term_cost = 60;  // in nanoseconds: a few logarithms and exponentials
        facts_.sample_size = sample_size;
        facts_.cost = std::fmax(facts_.cost, term_cost * sample_size);
        for (std::size_t i = 0; i < law_size(); ++i) {
            add(i, request.settings[i], data_, 0);
        }
        choose_inner();
        if (function_) {
            find_start();
        }
    }

    [[nodiscard]] double log_likelihood(parameter_view at, vector_view /*positions*/) const override {
        return function_ ? (*function_)(at) : 0;
    }

    [[nodiscard]] estimand estimand_of(const quantity_request& wanted,
                                       const regressor_shift& /*shift*/) const override {
        return estimand_builder<>{*this, wanted}.result;
    }

    [[nodiscard]] model_pointer without_data() const override { return share<user_model>(request_, nullptr, unknown); }

    [[nodiscard]] std::vector<vector> starts() const override {
        vector found(dimension());
        std::transform(unknowns_.begin(), unknowns_.end(), found.begin(), [](const auto& each) { return each.start; });
        return {found, positions(values({}))};
    }

    /// At a far outer position the likelihood may be so wide in the inner that its top lies beyond a double. Steps on
    /// the scale of its bend keep that from passing for a likelihood with no top.
    [[nodiscard]] search_hints inner_hints(const point& base_point) const override {
        constexpr double visible_bend = 1e-2;
        search_hints hints = plain_hints(*inner());
        const auto at = [&](double position) { return log_likelihood(complete(base_point, position), {}); };
        const double centre =
            outer() != nullptr && has_inner_top_ && is_finite(inner()->bounds.upper) ? at(hints.start) : unknown;
        while (std::abs(at(hints.start - hints.step) - 2 * centre + at(hints.start + hints.step)) < visible_bend) {
            hints.step *= 4;
        }
        return hints;
    }

    [[nodiscard]] std::shared_ptr<const fleet_hazards> fleet(const event& wanted) const override {
        return share<units_at_risk<>>(law(), request_.data, wanted);
    }

private:
    /// Climbs along each unknown in turn from the user's start. That also shows the size of a real parameter, which
    /// unlike a logarithm may have any.
    void find_start() {
        constexpr int sweeps = 2;
        constexpr double widths_per_unit = 4;  // as for a logarithm after ten or twenty failures
        vector at = starts().front();
        for (int sweep = 0; sweep < sweeps; ++sweep) {
            for (std::size_t place = 0; place < dimension(); ++place) {
                unknown_parameter& each = unknowns_[place];
                const auto along = [&](double position) {
                    at[place] = position;
                    return height(at);
                };
                if (const peak top = find_peak(along, each.start, plain_hints(each).step); top.found()) {
                    has_inner_top_ = has_inner_top_ || &each == inner();
                    each.start = top.position;
                    each.unit = each.is_real_line() ? std::max(1.0, widths_per_unit * top.width) : 1;
                }
                at[place] = each.start;
            }
        }
        require_usable(at);
    }

    void require_usable(const vector& at) const {
        const double first = height(at);
        if (is_nan(first) && !function_->nearest_failure().empty()) {
            throw model_error{function_->nearest_failure()};
        }
        const std::string where = in_words(specs(), plain_numbers(values(at)));
        if (!is_finite(first)) {
            fail<model_error>({"the model's log_likelihood is ", first, " at ", where,
                               ", but must be finite where parameters() starts the search"});
        }
        if (const double second = height(at); second != first) {
            fail<model_error>({"the model's log_likelihood is ", first, " and then ", second, " at ", where,
                               ", but must depend on the values alone"});
        }
    }

    bool has_inner_top_ = false;  ///< near the start
    model_request request_;
    std::shared_ptr<const user_likelihood<>> function_;
};

}  // namespace lifetest::detail
