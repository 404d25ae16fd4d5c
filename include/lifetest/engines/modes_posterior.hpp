#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <utility>
#include <variant>

#include <lifetest/engines/lattice/lattice_posterior.hpp>
#include <lifetest/engines/mode_posteriors.hpp>
#include <lifetest/numerics/shared_function.hpp>

namespace lifetest::detail {

/// The posterior of a model with independent failure modes: on a lattice, but for what follows from each mode's own.
template <on_demand = 0>
class modes_posterior final : public lattice_posterior<true> {
public:
    modes_posterior(const model_pointer& model, std::shared_ptr<const posterior_verdicts> verdicts,
                    std::shared_ptr<const mode_posteriors<>> modes)
        : lattice_posterior<true>{model, std::move(verdicts), true}, modes_{std::move(modes)} {}

    [[nodiscard]] law_pointer marginal(const estimand& wanted) const override {
        return wanted.coordinate ? modes_->marginal(*wanted.coordinate) : lattice_posterior<true>::marginal(wanted);
    }

    [[nodiscard]] interval log_marginal_likelihood() const override { return modes_->log_marginal_likelihood(); }

private:
    void add_shortcuts(unknown_value& result, const estimand& wanted) const override {
        if (wanted.first_mode) {
            result.closed_moment = [modes = modes_, mode = *wanted.first_mode](const moment& form) {
                return form.is_power() && form.order == 1 ? modes->mean_probability(mode) : std::nullopt;
            };
        } else if (wanted.built_in) {
            add_for_quantity(*wanted.built_in, result);
        }
    }

    void add_shortcuts(unknown_value& result, const event& wanted) const override {
        add_distribution(modes_->distribution_of(wanted, result.line), result);
        // Any order statistic, record or wait is long if one new life is, and then has no moment if that has none at
        // all.
        result.has_moment = [modes = modes_](const moment& form) {
            constexpr double vanishing_order = 1e-9;
            const verdict found =
                modes->of_first({form.kind, vanishing_order}, [&](std::size_t mode) { return modes->life(mode); });
            return form.order > 0 && found.is_no() ? found : verdict{};
        };
    }

    void add_distribution(const shared_function<estimate(double)>& below, unknown_value& result) const {
        if (below) {
            result.below = at_each([owner = modes_, below](double position) { return below(position); });
        }
    }

    void add_for_quantity(const quantity& wanted, unknown_value& result) const {
        add_distribution(modes_->distribution_of(wanted, result.line), result);
        if (const auto* time = std::get_if<reliability>(&wanted)) {
            result.closed_moment = [modes = modes_, at = *time](const moment& form) {
                return modes->moment_of_reliability(at, form);
            };
            return;
        }
        result.has_moment = [modes = modes_, wanted](const moment& form) {
            if (!std::holds_alternative<hazard_rate>(wanted)) {
                return modes->of_first(form, [&](std::size_t mode) { return modes->marginal(mode, wanted); });
            }
            return form.order > 0 ? modes->of_sum(form, wanted) : verdict{};
        };
    }

    std::shared_ptr<const mode_posteriors<>> modes_;
};

}  // namespace lifetest::detail
