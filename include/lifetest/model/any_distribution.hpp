#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <iterator>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <lifetest/distributions/accessors.hpp>
#include <lifetest/estimation/log_likelihood.hpp>
#include <lifetest/model/family_of.hpp>

namespace lifetest {

namespace detail {

/// It is made of other laws, and holds itself with its type erased.
template <class D>
concept is_composite = requires(const D& life) {
    life.erased(internal{});
};

}  // namespace detail

/// Any distribution over double, for programs that choose one at run time.
class any_distribution {
public:
    using value_type = double;

    template <class D>
    requires(!std::same_as<D, any_distribution> && detail::double_distribution<D>) any_distribution(const D& life) {
        if constexpr (detail::is_composite<D>) {
            *this = life.erased({});
        } else {
            family_ = std::make_shared<const detail::family_of<D>>(life);
            at_ = family_->facts().prototype;
        }
    }

    any_distribution(detail::internal, std::shared_ptr<const detail::family> model, detail::parameter_view at)
        : family_{std::move(model)}, at_{at.begin(), at.begin() + std::ssize(family_->facts().specs)} {}

    /// Empty for a distribution that cannot be fitted.
    [[nodiscard]] std::vector<parameter_spec> parameter_list() const { return family_->facts().specs; }
    [[nodiscard]] std::vector<double> parameters() const {
        std::vector<double> values(at_.size());
        std::transform(at_.begin(), at_.end(), values.begin(), [](const auto& x) { return x.value; });
        return values;
    }

    [[nodiscard]] interval support() const { return member().support(); }
    [[nodiscard]] double log_pdf(double x) const { return member().log_pdf(x); }
    [[nodiscard]] double log_cdf(double x) const { return member().log_cdf(x); }
    [[nodiscard]] double log_survival(double x) const { return member().log_survival(x); }
    [[nodiscard]] double log_hazard(double x) const { return member().log_hazard(x); }
    [[nodiscard]] double log_cumulative_hazard(double x) const { return member().log_cumulative_hazard(x); }
    [[nodiscard]] double inverse_log_cdf(double log_f) const { return member().inverse_log_cdf(log_f); }
    [[nodiscard]] double inverse_log_survival(double log_s) const { return member().inverse_log_survival(log_s); }
    [[nodiscard]] double tail_index() const { return family_->tail_index(at_); }

    [[nodiscard]] detail::number wide_time(detail::internal, double log_cumulative) const {
        return member().wide_time({}, log_cumulative);
    }
    [[nodiscard]] const std::shared_ptr<const detail::family>& family(detail::internal) const { return family_; }
    [[nodiscard]] const std::vector<detail::number>& values(detail::internal) const { return at_; }
    [[nodiscard]] std::optional<double> conjugate_rate(detail::internal) const {
        if (!family_->facts().conjugate_rate) {
            return std::nullopt;
        }
        return std::exp(at_[family_->rate_index()].log * family_->rate_power(at_));
    }

private:
    [[nodiscard]] detail::family_member member() const { return {*family_, at_}; }

    std::shared_ptr<const detail::family> family_;
    std::vector<detail::number> at_;
};

/// A distribution that `fit` and `posterior` accept: over double, with named parameters.
template <class D>
concept estimable_distribution = std::same_as<D, any_distribution> || detail::is_composite<D> ||
    (detail::double_distribution<D>&& detail::has_fixed_parameters<D>);

namespace detail {

template <estimable_distribution D>
D member_at(const D& prototype, parameter_view at) {
    if constexpr (std::same_as<D, any_distribution>) {
        return {internal{}, prototype.family({}), at};
    } else if constexpr (is_composite<D>) {
        D result = prototype;
        result.assign({}, at);
        return result;
    } else {
        return with_point(prototype, at);
    }
}

/// A member of a family that has no settings: every parameter is 1. The data may name its parts.
template <estimable_distribution D, class Data>
requires is_composite<D> || has_fixed_parameters<D> D prototype_of(const Data& data) {
    if constexpr (is_composite<D>) {
        return D::prototype({}, data);
    } else {
        return construct<D>({});
    }
}

}  // namespace detail
}  // namespace lifetest
