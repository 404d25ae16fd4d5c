#pragma once

#include <lifetest/existence/model_orders.hpp>

namespace lifetest::detail {

/// Base of the rules that turn a moment into factors of the posterior's integrand, and ask whether the product is
/// integrable. The function of the moment must be unbounded on the quantity's range.
template <on_demand = 0>
class moment_product {
public:
    moment_product(const model_orders<>& posterior, const moment& wanted)
        : posterior_{posterior}, ranges_{posterior.first()}, law_{ranges_.law}, wanted_{wanted}, order_{wanted.order} {}

protected:
    [[nodiscard]] bool is_threshold_law() const { return law_.left_tail() == tail_kind::bounded; }

    [[nodiscard, gnu::cold]] verdict with(function_ref<void(integrand_orders<>&)> add_factors) const {
        model_orders<> product = posterior_;
        product.multiply(add_factors);
        return product.integrability();
    }

    [[nodiscard]] verdict hazard_power(double time, double power) const {
        return with([&](integrand_orders<>& f) {
            f.add_density(time, power);
            f.add_survival(time, -power);
        });
    }

    [[nodiscard]] verdict survival_power(double time) const {
        return with([&](integrand_orders<>& f) {
            f.add_survival(time, order_);
            f.has_rival_exponential = true;
        });
    }

    const model_orders<>& posterior_;
    const integrand_orders<>& ranges_;
    const life_structure& law_;
    moment wanted_;
    double order_;
};

}  // namespace lifetest::detail
