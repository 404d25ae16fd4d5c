#pragma once

#include <concepts>
#include <memory>
#include <utility>
#include <variant>
#include <vector>

#include <boost/math/special_functions/gamma.hpp>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/share.hpp>
#include <lifetest/estimation/confidence_limits.hpp>
#include <lifetest/estimation/detail/scale_family.hpp>
#include <lifetest/model/data_summary.hpp>
#include <lifetest/numerics/memo.hpp>
#include <lifetest/numerics/policy.hpp>
#include <lifetest/schemes/detail/total_exposure.hpp>

namespace lifetest {

namespace detail {

/// Twice the total exposure, as a chi-squared pivot for the one unknown parameter.
template <on_demand = 0>
class exposure_pivot {
public:
    scale_family<> members;
    double failures = 0;
    bool is_stopped_at_failure;

    exposure_pivot(const any_distribution& model, const likelihood& data, const std::vector<sample_state>& states,
                   const std::vector<parameter_binding<known>>& fixed)
        : members{model, fixed, user}, is_stopped_at_failure{ends_at_failure(data.terms(), states)}, data_{data} {
        require_exact_times(data.terms(), user);
        const data_summary summary{data.terms()};
        const any_distribution some = members.member(0);
        require_supported(members.law(), values_in(some), values_in(members.member(1)), summary);
        failures = summary.failures;
        if (!(log_total_exposure(some, data.terms()) > -infinity)) {
            fail<does_not_exist>({"no unit ran for any time at which it could fail, so the data give no bound"});
        }
    }

    [[nodiscard]] double bound(const quantity& wanted, double side, double tail) const {
        const double towards = side * members.trend_of(wanted);
        if (towards > 0 && failures == 0) {
            return members.limit_of(wanted);
        }
        const auto solve = [&] {
            const double next = is_stopped_at_failure ? 0 : 1;
            const double total = towards < 0 ? boost::math::gamma_q_inv(failures + next, tail, math_policy())
                                             : boost::math::gamma_p_inv(failures, tail, math_policy());
            return members.position_where(
                [this](const any_distribution& life) { return log_total_exposure(life, data_.terms()); },
                std::log(total));
        };
        return lifetest::evaluate(wanted, members.member(towards == 0 ? 0 : positions_.get({towards, tail}, solve)));
    }

private:
    static constexpr const char* user = "a chi-square bound";

    likelihood data_;
    memo<double> positions_;
};

namespace bases {

template <on_demand = 0>
class chi_square_base {
public:
    /// Of the bound on the side of short lives: 2r if the last of r failures ended the test, and else 2r + 2. The
    /// other side has 2r.
    [[nodiscard]] double degrees_of_freedom() const {
        return 2 * pivot_->failures + (pivot_->is_stopped_at_failure ? 0 : 2);
    }

    [[nodiscard]] confidence_limits limits(quantity wanted) const {
        if (const auto* tag = std::get_if<parameter>(&wanted)) {
            resolve_parameter(pivot_->members.law(), tag->name());
        }
        return access::make<confidence_limits>(
            [pivot = pivot_, wanted](double side, double tail) { return pivot->bound(wanted, side, tail); });
    }

protected:
    explicit chi_square_base(std::shared_ptr<const exposure_pivot<>> pivot) : pivot_{std::move(pivot)} {}

private:
    std::shared_ptr<const exposure_pivot<>> pivot_;
};

}  // namespace bases

}  // namespace detail

/// The result of `chi_square_bounds`.
class chi_square_result : public detail::bases::chi_square_base<> {
    friend detail::access;
    using chi_square_base::chi_square_base;
};

/// Bounds from few failures or none, for a constant hazard or an assumed shape: every parameter must be known but the
/// one that sets how long lives are. They are exact for a test stopped at a planned failure, and for no failures.
template <estimable_distribution D, sampling_scheme S>
chi_square_result chi_square_bounds(const D& model, const S& data, const std::vector<parameter_binding<known>>& fixed) {
    return detail::access::make<chi_square_result>(
        detail::share<detail::exposure_pivot<>>(model, data.likelihood(), detail::states_of(data), fixed));
}

template <estimable_distribution D, sampling_scheme S, std::same_as<parameter_binding<known>>... Known>
chi_square_result chi_square_bounds(const D& model, const S& data, const Known&... fixed) {
    return lifetest::chi_square_bounds(model, data, std::vector<parameter_binding<known>>{fixed...});
}

/// `chi_square_bounds<weibull>(data, shape = known{2}).limits(scale).lower_bound(0.9)`.
template <estimable_distribution D, sampling_scheme S, std::same_as<parameter_binding<known>>... Known>
chi_square_result chi_square_bounds(const S& data, const Known&... fixed) {
    return lifetest::chi_square_bounds(detail::prototype_of<D>(data), data, fixed...);
}

}  // namespace lifetest
