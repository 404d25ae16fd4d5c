#pragma once

#include <algorithm>
#include <tuple>

#include <lifetest/core/detail/share.hpp>
#include <lifetest/models/detail/composite_family.hpp>

namespace lifetest {

namespace detail {

template <on_demand = 0>
class mixture_family final : public composite_family<> {
public:
    mixture_family(const any_distribution& first, const any_distribution& second, double of_first)
        : composite_family<>{composition::mixture, {{"1", first}, {"2", second}}, of_first} {}

    [[nodiscard]] double log_pdf(parameter_view at, double x) const override {
        return mix(at, part(0, at).log_pdf(x), part(1, at).log_pdf(x));
    }
    [[nodiscard]] double log_cdf(parameter_view at, double x) const override {
        return tail(at, x, &family_member::log_cdf, &family_member::log_survival);
    }
    [[nodiscard]] double log_survival(parameter_view at, double x) const override {
        return tail(at, x, &family_member::log_survival, &family_member::log_cdf);
    }
    /// The mean of the two hazards over the survivors. Far in the tail, f / S would lose every digit.
    [[nodiscard]] double log_hazard(parameter_view at, double x) const override {
        const family_member first = part(0, at);
        const family_member second = part(1, at);
        const double odds = share(at).log - log1m_exp(share(at).log) + (first.log_survival(x) - second.log_survival(x));
        if (!is_finite(odds)) {
            const bool is_first =
                share(at).log == 0 || first.log_cumulative_hazard(x) < second.log_cumulative_hazard(x);
            return (is_first ? first : second).log_hazard(x);
        }
        return log_add(first.log_hazard(x) - log1p_exp(-odds), second.log_hazard(x) - log1p_exp(odds));
    }
    [[nodiscard]] number time_at_log_cumulative(parameter_view at, double log_cumulative) const override {
        return solve_time(at, log_cumulative);
    }
    [[nodiscard]] double tail_index(parameter_view at) const override {
        return share(at).log == 0 ? tail_index_of(0, at) : std::min(tail_index_of(0, at), tail_index_of(1, at));
    }
    [[nodiscard]] double closed_log_mean(parameter_view at) const override {
        const auto& [first, second] = std::tie(facts().parts[0], facts().parts[1]);
        return mix(at, first.law->closed_log_mean(at), second.law->closed_log_mean(at.subspan(second.offset)));
    }

private:
    using log_tail = double (family_member::*)(double) const;

    [[nodiscard]] double mix(parameter_view at, double first, double second) const {
        return share(at).log == 0 ? first : log_add(share(at).log + first, log1m_exp(share(at).log) + second);
    }

    /// Near 1, a sum would lose the digits of the other tail.
    [[nodiscard]] double tail(parameter_view at, double x, log_tail own, log_tail other) const {
        const auto mixed = [&](log_tail which) { return mix(at, (part(0, at).*which)(x), (part(1, at).*which)(x)); };
        const double direct = mixed(own);
        return direct < above_log_one_half ? direct : log1m_exp(mixed(other));
    }
};

}  // namespace detail

/// Two populations: F = fraction F_first + (1 - fraction) F_second. Their parameters are called "shape:1", "shape:2"
/// and so on. In a fit or a posterior, the first is the one with the shorter median.
template <estimable_distribution D>
class mixture : public detail::composite_distribution<D> {
public:
    mixture(const D& one, const D& other, double of_first)
        : detail::composite_distribution<D>{{one, other},
                                            detail::share<detail::mixture_family<>>(one, other, of_first)} {}

    [[nodiscard]] D first() const { return this->part(0); }
    [[nodiscard]] D second() const { return this->part(1); }
    [[nodiscard]] double fraction() const { return this->share(); }

private:
    friend detail::access;

    template <class Data>
    static mixture prototype(const Data& data) {
        return {detail::prototype_of<D>(data), detail::prototype_of<D>(data), 0.5};
    }
};

}  // namespace lifetest
