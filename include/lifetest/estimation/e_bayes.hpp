#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

#include <lifetest/estimation/posterior.hpp>
#include <lifetest/numerics/cubature/sparse_mean.hpp>
#include <lifetest/numerics/shared_function.hpp>
#include <lifetest/priors/joint_priors.hpp>

namespace lifetest {

/// The law of one hyperparameter, for `e_bayes`. Copies are cheap, and threads may share one.
class hyperprior {
public:
    /// A fixed value.
    hyperprior(const known& fixed) : inside_{nullptr, fixed.value()} {}

    /// Any proper prior, such as a `custom_prior` with its support. Its density need not be normalised. Throws
    /// `invalid_input` if it is improper, and `not_converged` if it cannot be integrated.
    // A copy is ruled out first, since the concept would ask for one without end.
    template <class P>
    requires(!std::same_as<P, hyperprior> && parameter_prior<P>) hyperprior(const P& prior)
        : hyperprior{prior.support(),
                     [line = detail::axis{prior.support()}, own = detail::entry_of("", prior).log_density](
                         double position) { return own(line.value(position)) + line.log_slope(position); }} {}

    // These throw `invalid_input` unless their arguments are positive and finite.

    /// x^(u - 1) (1 - x)^(v - 1) on (0, 1).
    static hyperprior beta(double u, double v) {
        return scaled_beta(detail::require_positive("u of a beta hyperprior", u),
                           detail::require_positive("v of a beta hyperprior", v), 1);
    }
    /// 1 / c on (0, c).
    static hyperprior uniform(double c) { return scaled_beta(1, 1, c); }
    /// 2 (c - x) / c^2 on (0, c).
    static hyperprior falling(double c) { return scaled_beta(1, 2, c); }
    /// 2 x / c^2 on (0, c).
    static hyperprior rising(double c) { return scaled_beta(2, 1, c); }

private:
    friend detail::access;

    struct contents {
        std::shared_ptr<const detail::weight_law<>> law;  ///< null if the value is fixed
        double value = 0;
    };

    hyperprior(const interval& range, detail::shared_function<double(double)> of_position)
        : inside_{detail::share<detail::weight_law<>>(detail::axis{range}, std::move(of_position))} {
        const double log_total = inside_.law->log_total();
        if (detail::is_nan(log_total)) {
            detail::fail<not_converged>({"the density of a hyperprior could not be integrated to full accuracy"});
        }
        detail::require_positive("the integral of a hyperprior's density", detail::number::from_log(log_total));
    }

    /// In the logit, which keeps the digits of the distance to either end.
    static hyperprior scaled_beta(double u, double v, double c) {
        return {{0, detail::require_positive("the upper end of a hyperprior", c)},
                [u, v](double logit) { return -u * detail::log1p_exp(-logit) - v * detail::log1p_exp(logit); }};
    }

    contents inside_;
};

namespace detail {

template <class F, std::size_t... Places>
constexpr bool takes_numbers(std::index_sequence<Places...> /*places*/) {
    return std::is_invocable_r_v<double, const F&, one_value<Places>...>;
}

/// A function from this many numbers to one.
template <class F, std::size_t Count>
concept function_of_numbers = takes_numbers<F>(std::make_index_sequence<Count>{});

template <on_demand = 0>
double mean_over(std::span<const hyperprior> hyperpriors, function_ref<double(vector_view)> estimator,
                 double tolerance) {
    constexpr std::size_t max_calls = 200'000;  // enough for adaptive quadrature in two hyperparameters
    if (!(tolerance >= target_error && tolerance < 1)) {
        reject("the tolerance", tolerance, {"be at least ", target_error, " and below 1"});
    }
    std::vector<averaged_variable> variables;
    for (const hyperprior& each : hyperpriors) {
        variables.push_back({access::inside(each).law.get(), access::inside(each).value});
    }
    std::size_t calls = 0;
    std::string cause = "the estimator is too rough or too noisy in the hyperparameters. A larger tolerance may be met";
    const auto give_up = [&] {
        fail<not_converged>(
            {"the E-Bayes estimate could not be computed to a relative error of ", tolerance, ": ", cause});
    };
    const auto guarded = [&](vector_view x) {
        if (++calls > max_calls) {
            give_up();
        }
        const auto placed = [x](const char* what) {
            std::string text = "at the hyperparameters";
            for (const double value : x) {
                text += concat({" ", value, ","});
            }
            return concat({text, " ", what});
        };
        try {
            const double value = estimator(x);
            if (!is_finite(value)) {
                fail<not_converged>({"the estimator gives ", value});
            }
            return value;
        } catch (const not_converged& error) {
            cause = placed(error.what());
        } catch (const does_not_exist& error) {
            bool is_nearly_an_end = false;
            for (std::size_t i = 0; i < x.size(); ++i) {
                is_nearly_an_end =
                    is_nearly_an_end || (variables[i].law != nullptr && variables[i].law->is_nearly_an_end(x[i]));
            }
            cause = placed(error.what());
            if (!is_nearly_an_end) {
                fail<does_not_exist>({"the E-Bayes estimate does not exist: ", cause});
            }
        }
        return unknown;
    };
    const double mean = sparse_mean<>::of(guarded, variables, tolerance);
    if (is_nan(mean)) {
        give_up();
    }
    if (!is_finite(mean)) {
        fail<does_not_exist>(
            {"the E-Bayes estimate does not exist, by numerical evidence: its integral keeps growing "
             "for as far as it can be followed"});
    }
    return mean;
}

}  // namespace detail

/// Han's E-Bayes estimate: the mean of `estimator(a, b, ...)` over independent hyperpriors, one for each of its
/// arguments. An estimator that gives a posterior risk gives the E-posterior risk. Throws `does_not_exist` if the
/// estimator does so inside the hyperpriors' ranges or the integral diverges, and `not_converged` if the relative error
/// stays above `tolerance`.
template <std::size_t Count, detail::function_of_numbers<Count> Estimator>
double e_bayes(const hyperprior (&hyperpriors)[Count], const Estimator& estimator, double tolerance = 1e-8) {
    const auto at = [&estimator](detail::vector_view x) -> double {
        std::array<double, Count> values{};
        std::copy(x.begin(), x.end(), values.begin());
        return std::apply(estimator, values);
    };
    return detail::mean_over(hyperpriors, at, tolerance);
}

}  // namespace lifetest
