#pragma once

#include <concepts>
#include <cstddef>
#include <memory>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include <lifetest/estimation/any_distribution.hpp>
#include <lifetest/estimation/detail/fit_seam.hpp>
#include <lifetest/estimation/detail/multivariate_seam.hpp>

namespace lifetest {

/// What can be estimated: a built-in `quantity`, a `coefficient`, an `acceleration_factor`, a `mode_probability`, or
/// any function from the distribution to a number.
template <class Q, class D>
concept quantity_of = detail::built_in_quantity<Q> || std::is_invocable_r_v<double, const Q&, const D&>;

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
            prior_set settings;
            for (const parameter_binding<known>& each : fixed) {
                settings.add(each);
            }
            if (detail::is_multivariate(erased, all, settings)) {
                multivariate_ = detail::maximise_multivariate(erased, all, settings);
                maximum_ = {{}, {}, multivariate_->log_likelihood, multivariate_->unknowns, multivariate_->sample_size};
                return;
            }
        }
        maximum_ = detail::maximise_likelihood(erased, all.whole, fixed);
    }

    /// With covariates, at the use condition.
    [[nodiscard]] D distribution() const {
        return multivariate_ ? detail::member_at(model_, multivariate_->best(shift_))
                             : detail::member_at(model_, maximum_.best);
    }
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
        const detail::quantity_request request = detail::request_for(model_, wanted);
        return multivariate_ ? multivariate_->standard_error(request, shift_)
                             : detail::standard_error_at(maximum_, request);
    }

    /// The likelihood-ratio interval. An end that the data do not bound is the end of the quantity's range.
    template <quantity_of<D> Q>
    [[nodiscard]] interval confidence_interval(const Q& wanted, double level = 0.95) const {
        const detail::quantity_request request = detail::request_for(model_, wanted);
        detail::require_level("level", level);
        return multivariate_ ? multivariate_->likelihood_ratio_interval(request, shift_, level)
                             : detail::likelihood_ratio_interval(maximum_, request, level);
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

private:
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
