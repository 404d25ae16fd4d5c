#pragma once

#include <concepts>
#include <cstddef>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include <lifetest/estimation/any_distribution.hpp>
#include <lifetest/estimation/detail/fit_seam.hpp>

namespace lifetest {

/// What can be estimated: a built-in `quantity`, or any function from the distribution to a number.
template <class Q, class D>
concept quantity_of = std::convertible_to<Q, quantity> || std::is_invocable_r_v<double, const Q&, const D&>;

/// The result of `fit`. Copies are cheap, and it does not refer to the data it came from.
template <estimable_distribution D>
class likelihood_fit {
public:
    likelihood_fit(detail::internal, D model, const likelihood& data,
                   const std::vector<parameter_binding<known>>& fixed)
        : model_{std::move(model)}, maximum_{detail::maximise_likelihood(model_, data, fixed)} {
        for (const auto& [name, value] : fixed) {
            fixed_.emplace_back(name, value);
        }
    }

    [[nodiscard]] D distribution() const { return detail::member_at(model_, maximum_.best); }
    [[nodiscard]] double log_likelihood() const { return maximum_.log_likelihood; }
    /// The number of parameters that were estimated.
    [[nodiscard]] std::size_t parameter_count() const { return maximum_.unknowns; }
    /// The number of units, failed or not, or of records.
    [[nodiscard]] double sample_size() const { return maximum_.sample_size; }

    template <quantity_of<D> Q>
    [[nodiscard]] double estimate(const Q& wanted) const {
        return detail::estimate_at(maximum_, detail::request_for(model_, wanted));
    }

    /// From the observed information, by the delta method.
    template <quantity_of<D> Q>
    [[nodiscard]] double standard_error(const Q& wanted) const {
        return detail::standard_error_at(maximum_, detail::request_for(model_, wanted));
    }

    /// The likelihood-ratio interval. An end that the data do not bound is the end of the quantity's range.
    template <quantity_of<D> Q>
    [[nodiscard]] interval confidence_interval(const Q& wanted, double level = 0.95) const {
        return detail::likelihood_ratio_interval(maximum_, detail::request_for(model_, wanted),
                                                 detail::require_level("level", level));
    }

    /// The same family and known parameters, fitted to other data.
    template <sampling_scheme S>
    [[nodiscard]] likelihood_fit refit(const S& data) const {
        std::vector<parameter_binding<known>> fixed;
        fixed.reserve(fixed_.size());
        for (const auto& [name, value] : fixed_) {
            fixed.push_back({name, value});
        }
        return {detail::internal{}, model_, data.likelihood(), fixed};
    }

private:
    D model_;
    std::vector<std::pair<std::string, known>> fixed_;  ///< owns the names, which a binding only views
    detail::likelihood_maximum maximum_;
};

/// Maximum likelihood in the family of `model`, which supplies settings such as bounds or an age. Its parameter
/// values serve only as a start. Throws `does_not_exist` if the likelihood has no finite maximum.
template <estimable_distribution D, sampling_scheme S>
likelihood_fit<D> fit(const D& model, const S& data, const std::vector<parameter_binding<known>>& fixed) {
    return {detail::internal{}, model, data.likelihood(), fixed};
}

template <estimable_distribution D, sampling_scheme S, std::same_as<parameter_binding<known>>... Known>
likelihood_fit<D> fit(const D& model, const S& data, const Known&... fixed) {
    return {detail::internal{}, model, data.likelihood(), {fixed...}};
}

/// `fit<weibull>(data)`, or `fit<weibull>(data, shape = known{2})`.
template <estimable_distribution D, sampling_scheme S, std::same_as<parameter_binding<known>>... Known>
likelihood_fit<D> fit(const S& data, const Known&... fixed) {
    return lifetest::fit(detail::prototype_of<D>(), data, fixed...);
}

template <estimable_distribution D, sampling_scheme S>
likelihood_fit<D> fit(const S& data, const std::vector<parameter_binding<known>>& fixed) {
    return lifetest::fit(detail::prototype_of<D>(), data, fixed);
}

}  // namespace lifetest
