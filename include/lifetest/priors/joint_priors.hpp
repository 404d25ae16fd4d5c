#pragma once

#include <concepts>
#include <functional>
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

/// A user's own log density of the two parameters that are not known, in the order of the distribution's list.
class joint_prior {
public:
    template <std::regular_invocable<double, double> F>
    explicit joint_prior(F log_density) : function_{std::move(log_density)} {}

    [[nodiscard]] double log_density(double first, double second) const { return function_(first, second); }

private:
    std::function<double(double, double)> function_;
};

}  // namespace lifetest
