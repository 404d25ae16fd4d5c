#pragma once

#include <utility>

#include <lifetest/distributions/accessors.hpp>
#include <lifetest/distributions/hazard_model.hpp>

namespace lifetest::detail {

/// Base of a distribution built on another, whose parameters it keeps and whose hazard it changes linearly.
template <class Derived, life_distribution D>
class adaptor : public hazard_model<Derived, real_of<D>> {
public:
    [[nodiscard]] const D& parent() const { return parent_; }

    [[nodiscard]] auto parameter_list() const requires parametric_distribution<D> { return parent_.parameter_list(); }
    [[nodiscard]] auto parameters() const requires parametric_distribution<D> { return parent_.parameters(); }
    [[nodiscard]] auto rate_power() const requires has_rate_power<D> { return parent_.rate_power(); }
    [[nodiscard]] parameter proportional_hazard() const requires names_proportional_hazard<D> {
        return parent_.proportional_hazard();
    }

protected:
    // The tag keeps a parent that converts from anything from competing with the copy constructor.
    adaptor(std::in_place_t, D parent) : parent_{std::move(parent)} {}

private:
    friend access;

    void declared_own_formulas() const requires has_own_formulas<D> {}
    void declared_constant_hazard() const requires has_constant_hazard<D> {}

    D parent_;
};

}  // namespace lifetest::detail
