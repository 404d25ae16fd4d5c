#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <utility>

#include <lifetest/core/errors.hpp>
#include <lifetest/numerics/log_space.hpp>

namespace lifetest {

/// rate^g exp(-rate (h + c (b - location))) on 0 < location < b, for an exponential life with a threshold.
class conjugate_prior {
public:
    conjugate_prior(double g, double h, double c, double b)
        : g_{detail::require_finite("g of the conjugate prior", g)},
          h_{detail::require_non_negative("h of the conjugate prior", h)},
          c_{detail::require_non_negative("c of the conjugate prior", c)},
          b_{b} {
        if (!(b > 0) || (c > 0 && b == detail::infinity)) {
            detail::reject("b of the conjugate prior", b, "be positive, and finite unless c is 0");
        }
    }

    /// The limit 1 / rate.
    static conjugate_prior non_informative() { return {-1, 0, 0, detail::infinity}; }

    [[nodiscard]] double g() const { return g_; }
    [[nodiscard]] double h() const { return h_; }
    [[nodiscard]] double c() const { return c_; }
    [[nodiscard]] double b() const { return b_; }

    [[nodiscard]] std::string description() const {
        return detail::concat({"rate^g exp(-rate (h + c (b - location))) on 0 < location < b, with g = ", g_,
                               ", h = ", h_, ", c = ", c_, ", b = ", b_});
    }

private:
    double g_;
    double h_;
    double c_;
    double b_;
};

namespace detail {

struct joint_entry;

template <std::size_t>
using one_value = double;

template <class F, std::size_t... Places>
constexpr bool takes_values(std::index_sequence<Places...> /*places*/) {
    return std::regular_invocable<F&, one_value<Places>...>;
}

/// A function of more should take a span.
inline constexpr std::size_t max_separate_values = 12;

/// How many doubles a function takes, from `Count` on, or 0 if it takes none of those numbers.
template <class F, std::size_t Count = 1>
constexpr std::size_t value_count() {
    if constexpr (Count > max_separate_values) {
        return 0;
    } else if constexpr (takes_values<F>(std::make_index_sequence<Count>{})) {
        return Count;
    } else {
        return value_count<F, Count + 1>();
    }
}

template <class F>
concept takes_two_values = std::regular_invocable<F&, double, double>;

template <class F>
concept takes_separate_values = takes_two_values<F> || value_count<F>()
!= 0;

template <class F>
concept takes_only_span = !takes_separate_values<F> && std::regular_invocable<F&, std::span<const double>>;

}  // namespace detail

/// A user's own log density of all the parameters that are not known: those of the law in the order of its list, and
/// then any coefficients. The function takes that many doubles, or a `std::span<const double>` of them. A generic
/// function gets two doubles if it can take them, and otherwise as few as it can; name the span's type to get that.
/// `posterior` throws `invalid_input` if the number is not that of the unknowns.
class joint_prior {
public:
    template <detail::takes_separate_values F>
    explicit joint_prior(F log_density) {
        if constexpr (detail::takes_two_values<F>) {
            hold(std::move(log_density), std::make_index_sequence<2>{});
        } else {
            hold(std::move(log_density), std::make_index_sequence<detail::value_count<F>()>{});
        }
    }

    template <detail::takes_only_span F>
    explicit joint_prior(F log_density) : function_{std::move(log_density)} {}

    /// Throws `invalid_input` if the function takes another number of values.
    [[nodiscard]] double log_density(double first, double second) const {
        const std::array values{first, second};
        require_takes(values.size());
        return function_(values);
    }

private:
    friend struct detail::joint_entry;

    template <std::copy_constructible F, std::size_t... Places>
    void hold(F function, std::index_sequence<Places...> /*places*/) {
        function_ = [own = std::move(function)](std::span<const double> values) mutable -> double {
            return own(double{values[Places]}...);
        };
        count_ = sizeof...(Places);
    }

    void require_takes(std::size_t unknowns) const {
        if (unknowns == 0 || (count_ != 0 && unknowns != count_)) {
            detail::reject(
                "the number of unknown parameters", unknowns,
                {"be ", count_ == 0 ? "at least " : "", std::max<std::size_t>(count_, 1), " for this joint prior"});
        }
    }

    std::function<double(std::span<const double>)> function_;
    std::size_t count_ = 0;  ///< of the values that it takes; 0 for any
};

}  // namespace lifetest
