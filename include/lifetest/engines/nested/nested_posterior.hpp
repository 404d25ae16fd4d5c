#pragma once

#include <cstddef>
#include <memory>
#include <stdexcept>
#include <utility>

#include <lifetest/core/detail/share.hpp>
#include <lifetest/engines/engine.hpp>
#include <lifetest/engines/evidence.hpp>
#include <lifetest/engines/nested/condense_ages.hpp>
#include <lifetest/engines/nested/function_survey.hpp>
#include <lifetest/engines/nested/mixed_life_law.hpp>
#include <lifetest/engines/nested/nested_count.hpp>
#include <lifetest/engines/nested/predictive_law.hpp>
#include <lifetest/engines/nested/sampler.hpp>
#include <lifetest/model/sample_kind.hpp>

namespace lifetest::detail {

/// The members of a `posterior_engine` for at most two unknowns. Such a model has no conditions.
template <on_demand>
class nested_posterior {
    using shared_posterior = std::shared_ptr<const joint_posterior<>>;

public:
    /// The code that a sample of this kind needs.
    template <sample_kind Kind>
    static std::shared_ptr<const nested_posterior> of(const model_pointer& model) {
        optional_paths paths;
        if constexpr (Kind != sample_kind::rate_alone) {
            paths.joint = joint_posterior<>::paths::with_outer();
        }
        if constexpr (Kind > sample_kind::conjugate) {
            paths.joint.by_quadrature = conditional_builder<>::by_quadrature();
            paths.marginal = {interpolated_conditionals<>::source, shift_at_time<>};
            paths.predict = law_of_event<false, true>;
        }
        return share<nested_posterior>(model, paths);
    }

    struct optional_paths {
        joint_posterior<>::paths joint{};
        marginal_paths marginal{};
        law_pointer (*predict)(const shared_posterior&, const event&) = nullptr;
    };

    nested_posterior(const model_pointer& model, const optional_paths& paths)
        : paths_{paths}, posterior_{share<joint_posterior<>>(model, paths.joint)} {}

    [[nodiscard]] law_pointer marginal(const estimand& wanted) const {
        if (wanted.is_monotone || wanted.places.empty()) {
            return monotone_marginal(wanted);
        }
        return share<surveyed_marginal_law<>, univariate_law>(posterior_, wanted, paths_.marginal);
    }

    [[nodiscard]] law_pointer monotone_marginal(const estimand& wanted) const {
        if (wanted.places.empty()) {
            return share<point_mass_law, univariate_law>(wanted.name, wanted.measured_value(mode()));
        }
        if (!wanted.is_monotone) {
            fail<std::logic_error>({wanted.name, " was taken to be monotone, but is not declared so"});
        }
        return share<marginal_law<>, univariate_law>(posterior_, wanted, paths_.marginal);
    }

    [[nodiscard]] law_pointer predictive(const event& wanted, const regressor_shift& /*shift*/) const {
        return by_hazard<false>(wanted);
    }

    [[nodiscard]] law_pointer record(const event& wanted, const regressor_shift& /*shift*/) const {
        return wanted.kind == exposure_kind::below ? law_of_event<false, true>(posterior_, wanted)
                                                   : by_hazard<false>(wanted);
    }

    [[nodiscard]] law_pointer wait(event wanted, const regressor_shift& /*shift*/) const {
        if (wanted.ages.size() > 1) {
            wanted.ages = ages_for_waiting(*posterior_, wanted.ages);
        }
        return by_hazard<true>(wanted);
    }

    [[nodiscard]] law_pointer count(const event& wanted) const {
        return share<nested_count<>, univariate_law>(wanted.name, posterior_,
                                                     fleet_for_count(*posterior_, wanted.ages, *wanted.horizon));
    }

    [[nodiscard]] law_pointer mixed_life(life_function given, const regressor_shift& /*shift*/) const {
        return share<mixed_life_law<>, univariate_law>(posterior_, std::move(given));
    }

    void draw(std::size_t count, const random_source& random, parameter_draws& result) const {
        const sampler<> source{*posterior_};
        while (result.size() < count) {
            result.add(source(random));
        }
    }

    [[nodiscard]] interval log_marginal_likelihood() const {
        return log_evidence(posterior_->space(), {posterior_->log_total()}, mode(), [this](const model_pointer& other) {
            return estimate{joint_posterior<>{other, paths_.joint}.log_total()};
        });
    }

private:
    template <bool IsRateIntegrated, bool Waits>
    static law_pointer law_of_event(const shared_posterior& posterior, const event& wanted) {
        return share<predictive_law<IsRateIntegrated, Waits>, univariate_law>(posterior, wanted);
    }

    /// For an exposure that is proportional to a conjugate rate.
    template <bool Waits>
    [[nodiscard]] law_pointer by_hazard(const event& wanted) const {
        const bool is_integrated =
            posterior_->prior().is_conjugate() && !posterior_->space().law().facts().reversed_rate;
        return is_integrated ? law_of_event<true, Waits>(posterior_, wanted) : paths_.predict(posterior_, wanted);
    }

    [[nodiscard]] point mode() const { return joint_posterior<>::typical_point(posterior_->central(), 0); }

    optional_paths paths_;
    shared_posterior posterior_;
};

}  // namespace lifetest::detail
