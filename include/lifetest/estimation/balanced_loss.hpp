#pragma once

#include <concepts>
#include <utility>

#include <lifetest/estimation/detail/expectations.hpp>
#include <lifetest/estimation/posterior_risk.hpp>

namespace lifetest {

/// weight L(estimate, target) + (1 - weight) L(estimate, truth), for any loss L and a target estimate such as that of
/// maximum likelihood (Zellner 1994; Jozani, Marchand and Parsian 2006).
template <loss_function L>
class balanced {
    static_assert(
        !requires(const L& other) {
            other.loss();
            other.target();
        },
        "a balanced loss cannot be balanced again");

public:
    /// Throws `invalid_input` unless the weight lies between 0 and 1, and the loss can take the target.
    balanced(L loss, double weight, double target)
        : loss_{std::move(loss)},
          weight_{detail::require_probability("the weight of a balanced loss", weight)},
          target_{detail::require_finite("the target of a balanced loss", target)} {
        detail::require_finite("the loss at the target of a balanced loss", static_cast<double>(loss_(target, target)));
    }

    [[nodiscard]] const L& loss() const { return loss_; }
    [[nodiscard]] double weight() const { return weight_; }
    [[nodiscard]] double target() const { return target_; }

    double operator()(double estimate, double truth) const {
        return blend(estimate, [&] { return loss_(estimate, truth); });
    }

private:
    template <loss_function Other>
    friend double posterior_risk(const posterior_law& law, const balanced<Other>& loss, double estimate);

    /// A term with no weight is not evaluated, since it need not exist.
    [[nodiscard]] double blend(double estimate, const std::invocable auto& from_truth) const {
        return (weight_ > 0 ? weight_ * loss_(estimate, target_) : 0) +
               (weight_ < 1 ? (1 - weight_) * from_truth() : 0);
    }

    L loss_;
    double weight_;
    double target_;
};

namespace detail {

template <expectation_loss L>
double estimate_from(const expectations& of, const balanced<L>& loss) {
    return loss.weight() == 1 ? loss.target()
                              : estimate_from(with_point_mass(of, loss.weight(), loss.target()), loss.loss());
}

inline constexpr const char* balanced_figure = "balanced estimate";

/// The law must outlive them.
template <on_demand = 0>
expectations exact_expectations(const univariate_law& law) {
    const auto log_exponential = [&law](double t) {
        return log_mean_exponential({law, balanced_figure, concat({"exp(", t, " x)"}), moment::exponential(t)},
                                    [t](const number& x) { return t * x.value; });
    };
    const auto log_power = [&law](double k) {
        require_positive_law(law, balanced_figure);
        return log_mean_exponential({law, balanced_figure, concat({"x^", k}), moment::power(k)},
                                    [k](const number& x) { return k * x.log; });
    };
    return {[&law] { return law_mean(law); }, log_exponential, log_power};
}

/// The median of the mixture of a point mass and the law.
inline double balanced_median(const posterior_law& law, double weight, double target) {
    const double half = 0.5 / (1 - weight);  // of the mixture, as a share of the law
    if (half < 1 && cdf(law, target) >= half) {
        return quantile(law, half);
    }
    return half < 1 && survival(law, target) > half ? quantile(law, 1 - half) : target;
}

}  // namespace detail

/// The expected loss of any estimate. It throws what that of the plain loss does, unless the weight is 1.
template <loss_function L>
double posterior_risk(const posterior_law& law, const balanced<L>& loss, double estimate) {
    const double risk = loss.blend(detail::require_finite("the estimate", estimate),
                                   [&] { return posterior_risk(law, loss.loss(), estimate); });
    return detail::representable(risk, detail::risk_figure, detail::law_in(law));
}

/// The Bayes estimate under the plain loss, for the mixture that gives the weight to the target and the rest to the
/// law. It throws `does_not_exist` where the plain estimate does, unless the weight is 1.
template <loss_function L>
double bayes_estimate(const posterior_law& law, const balanced<L>& loss) {
    const detail::univariate_law& own = detail::law_in(law);
    const double target = loss.target();
    if (loss.weight() == 1) {
        return target;
    }
    if constexpr (detail::expectation_loss<L>) {
        return detail::representable(detail::estimate_from(detail::exact_expectations(own), loss),
                                     detail::balanced_figure, own);
    } else if constexpr (std::same_as<L, absolute_error>) {
        return detail::balanced_median(law, loss.weight(), target);
    } else {
        const double found = detail::minimise_loss(own, loss.loss(), loss.weight() / (1 - loss.weight()), target);
        // The search rounds off a corner of the loss, and the point mass often puts the minimum at one.
        const double least = posterior_risk(law, loss, found);
        return posterior_risk(law, loss, target) < least - detail::target_error * std::abs(least) ? target : found;
    }
}

/// That of the Bayes estimate, which is the least of any.
template <loss_function L>
double posterior_risk(const posterior_law& law, const balanced<L>& loss) {
    return lifetest::posterior_risk(law, loss, lifetest::bayes_estimate(law, loss));
}

}  // namespace lifetest
