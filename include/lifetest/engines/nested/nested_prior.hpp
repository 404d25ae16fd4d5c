#pragma once

#include <lifetest/model/statistical_model.hpp>

namespace lifetest::detail {

/// The priors of a model with an inner and an outer unknown.
template <on_demand = 0>
class nested_prior {
public:
    /// The model must outlive this object.
    explicit nested_prior(const statistical_model& model)
        : model_{model},
          priors_{model.priors()},
          of_rate_{model.facts().has_rate_kernel ? &priors_.entry(model.inner()->index) : nullptr} {}

    /// Whether the rate has a gamma prior given the outer parameter, and the data let it be integrated in closed form.
    [[nodiscard]] bool is_conjugate() const { return of_rate_ != nullptr && of_rate_->as_gamma; }

    // Of a conjugate prior.
    [[nodiscard]] bool is_stated_on_scale() const { return of_rate_->name != rate.name(); }
    [[nodiscard]] double gamma_shape() const { return of_rate_->as_gamma->shape; }
    [[nodiscard]] double gamma_rate(const point& at) const {
        return of_rate_->as_gamma->total_exposure(at[priors_.coupled()[1]].value);
    }

    /// The log density of the outer position. The coupling goes with the inner.
    [[nodiscard]] double outer_part(const point& base, double position) const {
        return priors_.log_density(*model_.outer(), position, base[model_.outer()->index]);
    }

    [[nodiscard]] double inner_part(point base, double position) const {
        const number& value = base[model_.inner()->index] = model_.inner()->value(position);
        const double own = priors_.log_density(*model_.inner(), position, value);
        return priors_.is_product() || is_nan(own) ? own : own + priors_.log_coupling(base);
    }

private:
    const statistical_model& model_;
    const matched_priors<>& priors_;
    const prior_entry* of_rate_;
};

}  // namespace lifetest::detail
