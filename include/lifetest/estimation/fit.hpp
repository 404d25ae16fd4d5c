#pragma once

#include <cmath>
#include <concepts>
#include <cstddef>
#include <memory>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include <lifetest/estimation/detail/fit_seam.hpp>
#include <lifetest/estimation/detail/multivariate_seam.hpp>
#include <lifetest/model/any_distribution.hpp>

namespace lifetest {

/// What can be estimated: a built-in `quantity`, a `coefficient`, an `acceleration_factor`, a `mode_probability`, or
/// any function from the distribution to a number.
template <class Q, class D>
concept quantity_of = detail::built_in_quantity<Q> || std::is_invocable_r_v<double, const Q&, const D&>;

/// The inverse of the observed information. Its rows and columns are the estimated parameters, in the order of `names`.
struct parameter_covariance {
    std::vector<std::string> names;
    std::vector<std::vector<double>> values{};
};

/// The result of `fit`. Copies are cheap, and it does not refer to the data it came from.
template <estimable_distribution D>
class likelihood_fit {
public:
    template <life_data S>
    likelihood_fit(detail::internal, D model, const S& data, const std::vector<parameter_binding<known>>& fixed)
        : model_{std::move(model)} {
        const any_distribution erased{model_};
        const detail::estimation_data all = detail::estimation_data_of(data);
        for (const auto& [name, value] : fixed) {
            fixed_.emplace_back(name, value);
        }
        if constexpr (!detail::is_at_most_bivariate<D, S>) {
            const prior_set settings = known_values({});
            if (detail::is_multivariate(erased, all, settings)) {
                multivariate_ = detail::maximise_multivariate(erased, all, settings);
                maximum_ = {{}, {}, multivariate_->log_likelihood, multivariate_->unknowns, multivariate_->sample_size};
                return;
            }
        }
        maximum_ = detail::maximise_likelihood(erased, all.whole, fixed);
    }

    /// With covariates, at the use condition.
    [[nodiscard]] D distribution() const { return detail::member_at(model_, values({}, shift_)); }
    [[nodiscard]] double log_likelihood() const { return maximum_.log_likelihood; }
    /// The number of parameters that were estimated.
    [[nodiscard]] std::size_t parameter_count() const { return maximum_.unknowns; }
    /// The number of units, failed or not, or of records.
    [[nodiscard]] double sample_size() const { return maximum_.sample_size; }
    /// Sentences on what kind of maximum it is, if it is not a plain one.
    [[nodiscard]] std::vector<std::string> warnings() const {
        return multivariate_ ? multivariate_->warnings : std::vector<std::string>{};
    }

    template <quantity_of<D> Q>
    [[nodiscard]] double estimate(const Q& wanted) const {
        const detail::quantity_request request = detail::request_for(model_, wanted);
        return multivariate_ ? multivariate_->estimate(request, shift_) : detail::estimate_at(maximum_, request);
    }

    /// From the observed information, by the delta method.
    template <quantity_of<D> Q>
    [[nodiscard]] double standard_error(const Q& wanted) const {
        return linearise({}, wanted).standard_error();
    }

    /// Of two estimates, in the same way.
    template <quantity_of<D> First, quantity_of<D> Second>
    [[nodiscard]] double covariance(const First& first, const Second& second) const {
        return linearise({}, first).covariance(linearise({}, second));
    }

    [[nodiscard]] parameter_covariance covariance_matrix() const {
        parameter_covariance result{estimated_names({})};
        std::vector<detail::linear_estimate> estimates;
        for (const std::string& name : result.names) {
            estimates.push_back(linearise({}, parameter{name}));
        }
        for (const detail::linear_estimate& row : estimates) {
            result.values.emplace_back();
            for (const detail::linear_estimate& column : estimates) {
                result.values.back().push_back(row.covariance(column));
            }
        }
        return result;
    }

    /// The estimate plus or minus a multiple of its standard error: on the logit scale for a probability, and on the
    /// log scale for a positive quantity.
    template <quantity_of<D> Q>
    [[nodiscard]] confidence_limits wald(const Q& wanted) const {
        return detail::wald_limits(linearise({}, wanted));
    }

    /// The likelihood-ratio interval. An end that the data do not bound is the end of the quantity's range.
    template <quantity_of<D> Q>
    [[nodiscard]] interval confidence_interval(const Q& wanted, double level = 0.95) const {
        return likelihood_ratio_ends(detail::request_for(model_, wanted), {level});
    }

    /// One-sided, from the signed root of the likelihood ratio.
    template <quantity_of<D> Q>
    [[nodiscard]] double lower_bound(const Q& wanted, double level = 0.95) const {
        return likelihood_ratio_ends(detail::request_for(model_, wanted), {level, -1}).lower;
    }
    template <quantity_of<D> Q>
    [[nodiscard]] double upper_bound(const Q& wanted, double level = 0.95) const {
        return likelihood_ratio_ends(detail::request_for(model_, wanted), {level, 1}).upper;
    }

    /// The same fit, with its figures given for another condition.
    [[nodiscard]] likelihood_fit at(const condition& other) const {
        likelihood_fit result = *this;
        result.shift_ = detail::shift_to(multivariate_.get(), other);
        return result;
    }

    /// The same family and known parameters, fitted to other data.
    template <life_data S>
    [[nodiscard]] likelihood_fit refit(const S& data) const {
        std::vector<parameter_binding<known>> fixed;
        fixed.reserve(fixed_.size());
        for (const auto& [name, value] : fixed_) {
            fixed.push_back({name, value});
        }
        return {detail::internal{}, model_, data, fixed};
    }

    template <quantity_of<D> Q>
    [[nodiscard]] detail::linear_estimate linearise(detail::internal, const Q& wanted) const {
        const detail::quantity_request request = detail::request_for(model_, wanted);
        return multivariate_ ? multivariate_->linearise(request, shift_)
                             : detail::linear_estimate_at(maximum_, request);
    }

    template <life_data S>
    void require_fitted_to(detail::internal, const S& data) const {
        constexpr double rounding = 1e-6;  // of two searches for one maximum
        if (const double height = refit(data).log_likelihood();
            std::abs(log_likelihood() - height) > rounding * (1 + std::abs(height))) {
            detail::reject("the log-likelihood of the fit", log_likelihood(),
                           "be that of a fit to these data, " + detail::show(height));
        }
    }

    [[nodiscard]] std::vector<std::string> estimated_names(detail::internal) const {
        return multivariate_ ? multivariate_->estimated_names() : detail::estimated_names(maximum_);
    }

    [[nodiscard]] prior_set known_values(detail::internal) const {
        prior_set settings;
        for (const auto& [name, value] : fixed_) {
            settings.add(parameter_binding<known>{name, value});
        }
        return settings;
    }

    /// The same fit with its figures given for the condition of another.
    [[nodiscard]] likelihood_fit at(detail::internal, const likelihood_fit& other) const {
        likelihood_fit result = *this;
        result.shift_ = other.shift_;
        return result;
    }

    [[nodiscard]] const detail::regressor_shift& shift(detail::internal) const { return shift_; }

    /// The parameters of the law at a condition, and then any coefficients.
    [[nodiscard]] std::vector<detail::number> values(detail::internal, const detail::regressor_shift& shift) const {
        return multivariate_ ? multivariate_->best(shift) : std::vector(maximum_.best.begin(), maximum_.best.end());
    }

private:
    [[nodiscard]] interval likelihood_ratio_ends(const detail::quantity_request& request,
                                                 const detail::wanted_ends& ends) const {
        detail::require_level("level", ends.level);
        return multivariate_ ? multivariate_->likelihood_ratio_interval(request, shift_, ends)
                             : detail::likelihood_ratio_interval(maximum_, request, ends);
    }

    D model_;
    std::vector<std::pair<std::string, known>> fixed_;  ///< owns the names, which a binding only views
    detail::likelihood_maximum maximum_;
    std::shared_ptr<const detail::multivariate_maximum> multivariate_;  ///< null if nested searches found the maximum
    detail::regressor_shift shift_;
};

/// Maximum likelihood in the family of `model`, which supplies settings such as bounds or an age. Its parameter
/// values serve only as a start. Throws `does_not_exist` if the likelihood has no finite maximum.
template <estimable_distribution D, life_data S>
likelihood_fit<D> fit(const D& model, const S& data, const std::vector<parameter_binding<known>>& fixed) {
    return {detail::internal{}, model, data, fixed};
}

template <estimable_distribution D, life_data S, std::same_as<parameter_binding<known>>... Known>
likelihood_fit<D> fit(const D& model, const S& data, const Known&... fixed) {
    return {detail::internal{}, model, data, {fixed...}};
}

/// `fit<weibull>(data)`, or `fit<weibull>(data, shape = known{2})`.
template <estimable_distribution D, life_data S, std::same_as<parameter_binding<known>>... Known>
likelihood_fit<D> fit(const S& data, const Known&... fixed) {
    return lifetest::fit(detail::prototype_of<D>(data), data, fixed...);
}

template <estimable_distribution D, life_data S>
likelihood_fit<D> fit(const S& data, const std::vector<parameter_binding<known>>& fixed) {
    return lifetest::fit(detail::prototype_of<D>(data), data, fixed);
}

}  // namespace lifetest
