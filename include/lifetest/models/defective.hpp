#pragma once

#include <lifetest/core/detail/share.hpp>
#include <lifetest/models/detail/composite_family.hpp>

namespace lifetest {

namespace detail {

template <on_demand = 0>
class defective_family final : public composite_family<> {
public:
    defective_family(const any_distribution& life, double can_fail)
        : composite_family<>{composition::defective, {{"", life}}, can_fail} {}

    [[nodiscard]] double log_pdf(parameter_view at, double x) const override {
        return share(at).log + part(0, at).log_pdf(x);
    }
    [[nodiscard]] double log_cdf(parameter_view at, double x) const override {
        return share(at).log + part(0, at).log_cdf(x);
    }
    [[nodiscard]] double log_survival(parameter_view at, double x) const override {
        const double log_f = log_cdf(at, x);
        return log_f < above_log_one_half
                   ? log1m_exp(log_f)
                   : log_add(log1m_exp(share(at).log), share(at).log + part(0, at).log_survival(x));
    }
    [[nodiscard]] number time_at_log_cumulative(parameter_view at, double log_cumulative) const override {
        if (share(at).log == 0) {
            return part(0, at).wide_time(log_cumulative);
        }
        const double log_f = log_cdf_from_log_cumulative(log_cumulative) - share(at).log;
        return log_f >= 0 ? number{infinity, infinity} : part(0, at).wide_time(log_cumulative_from_log_cdf(log_f));
    }
    [[nodiscard]] double tail_index(parameter_view at) const override {
        return share(at).log < 0 ? 0 : tail_index_of(0, at);
    }
};

}  // namespace detail

/// Only a share `fraction` of the units can fail: F = fraction F_life. The others live for ever, so the mean life is
/// infinite, and so is a quantile above the fraction.
template <estimable_distribution D>
class defective : public detail::composite_distribution<D> {
public:
    defective(const D& life, double can_fail)
        : detail::composite_distribution<D>{{life}, detail::share<detail::defective_family<>>(life, can_fail)} {}

    /// The law of the units that can fail.
    [[nodiscard]] D life() const { return this->part(0); }
    [[nodiscard]] double fraction() const { return this->share(); }

private:
    friend detail::access;

    template <class Data>
    static defective prototype(const Data& data) {
        return {detail::prototype_of<D>(data), 0.5};
    }
};

}  // namespace lifetest
