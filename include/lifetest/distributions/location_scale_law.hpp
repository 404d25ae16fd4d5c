#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <tuple>
#include <type_traits>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/distributions/accessors.hpp>
#include <lifetest/distributions/detail/own_variable.hpp>
#include <lifetest/distributions/standard_variables.hpp>

namespace lifetest {

/// A rising function g that takes its `support()` onto the whole line, with its derivative and its inverse.
template <class G, class Real>
concept time_transformation = requires(const Real& x) {
    { G::value(x) } -> std::convertible_to<Real>;
    { G::slope(x) } -> std::convertible_to<Real>;
    { G::inverse(x) } -> std::convertible_to<Real>;
    { G::support() } -> std::convertible_to<interval>;
};

/// g(t) = t.
struct plain_time {
    static auto value(const real_number auto& time) { return time; }
    static int slope(const real_number auto& /*time*/) { return 1; }
    static auto inverse(const real_number auto& y) { return y; }
    static interval support() { return {-detail::infinity, detail::infinity}; }
};

/// g(t) = log t.
struct log_time {
    template <real_number Real>
    static Real value(const Real& time) {
        return wide_number<Real>{time}.log;
    }
    template <real_number Real>
    static Real slope(const Real& time) {
        return 1 / time;
    }
    template <real_number Real>
    static Real inverse(const Real& y) {
        return wide_number<Real>::from_log(y).value;
    }
    static interval support() { return {0, detail::infinity}; }
};

namespace detail {

template <const parameter& Tag, parameter_role Role>
struct with_role {
    static constexpr parameter_role role = Role;
    static constexpr parameter_spec spec{
        Tag, Role == parameter_role::location ? parameter_range::real : parameter_range::positive};
};

}  // namespace detail

// What a parameter of a `location_scale_law` is: mu, e^mu, e^(-mu / sigma), sigma or 1 / sigma.
template <const parameter& Tag>
using as_location = detail::with_role<Tag, detail::parameter_role::location>;
template <const parameter& Tag>
using as_exp_location = detail::with_role<Tag, detail::parameter_role::exp_location>;
template <const parameter& Tag>
using as_rate = detail::with_role<Tag, detail::parameter_role::rate>;
template <const parameter& Tag>
using as_scale = detail::with_role<Tag, detail::parameter_role::scale>;
template <const parameter& Tag>
using as_inverse_scale = detail::with_role<Tag, detail::parameter_role::inverse_scale>;

/// At most one parameter sets mu, which is else 0, and at most one sigma, which is else 1.
template <class... Roles>
concept location_scale_roles = sizeof...(Roles) > 0 && (0 + ... + int{detail::moves_location(Roles::role)}) <= 1 &&
                               (0 + ... + int{!detail::moves_location(Roles::role)}) <= 1;

/// The law with g(T) = mu + sigma Z. Z is a life distribution on the whole line, with no arguments. The constructor
/// takes the parameters in the order of `Roles`, and throws `invalid_input` for one outside its range.
template <class G, life_distribution Z, class... Roles>
requires time_transformation<G, typename Z::value_type> && std::default_initializable<Z> &&
    location_scale_roles<Roles...>
class location_scale_law {
    using Real = typename Z::value_type;
    using role = detail::parameter_role;

    static constexpr bool is_logarithmic = std::same_as<G, log_time>;
    static constexpr bool is_our_variable = requires { detail::access::variable(Z{}); };
    static constexpr bool has_log_mean = is_logarithmic && requires(const Real& s) { Z{}.log_moment_generating(s); };
    static constexpr bool has_location = (detail::moves_location(Roles::role) || ...);
    template <role Role>
    static constexpr bool has_proportional = std::same_as<Z, smallest_extreme_value_variable<Real>> &&
                                             ((Roles::role == Role) || ...) &&
                                             ((Roles::role == role::rate || Roles::spec.tag != rate) && ...);

public:
    using value_type = Real;

    explicit(sizeof...(Roles) == 1)
        location_scale_law(const std::conditional_t<true, wide_number<Real>, Roles>&... values)
        : values_{checked<Roles>(values)...} {
        // A rate needs sigma.
        ((sigma_ = Roles::role == role::scale ? values : sigma_), ...);
        ((sigma_ = Roles::role == role::inverse_scale ? wide_number<Real>{1 / values.value, -values.log} : sigma_),
         ...);
        ((mu_ = detail::moves_location(Roles::role) ? location_from(Roles::role, values) : mu_), ...);
    }

    static constexpr auto parameter_list() { return std::array{Roles::spec...}; }
    [[nodiscard]] std::array<Real, sizeof...(Roles)> parameters() const { return values_; }
    [[nodiscard]] Real mu() const { return mu_; }
    [[nodiscard]] Real sigma() const { return sigma_.value; }

    [[nodiscard]] basic_interval<Real> support() const {
        return {static_cast<Real>(G::support().lower), static_cast<Real>(G::support().upper)};
    }
    [[nodiscard]] Real log_pdf(const Real& x) const {
        const Real z = standardise(x);
        return detail::is_finite(z) ? Real(Z{}.log_pdf(z) + log_slope(x)) : log_pdf_at_end(x);
    }
    [[nodiscard]] Real log_hazard(const Real& x) const {
        const Real z = standardise(x);
        return detail::is_finite(z) ? Real(detail::log_hazard(Z{}, z) + log_slope(x)) : log_pdf_at_end(x);
    }
    [[nodiscard]] Real log_cumulative_hazard(const Real& x) const {
        return detail::log_cumulative_hazard(Z{}, standardise(x));
    }
    [[nodiscard]] Real log_cdf(const Real& x) const { return Z{}.log_cdf(standardise(x)); }
    [[nodiscard]] Real log_survival(const Real& x) const { return Z{}.log_survival(standardise(x)); }
    [[nodiscard]] Real inverse_log_cdf(const Real& log_f) const { return at(Z{}.inverse_log_cdf(log_f)).value; }
    [[nodiscard]] Real inverse_log_survival(const Real& log_s) const {
        return at(Z{}.inverse_log_survival(log_s)).value;
    }
    [[nodiscard]] wide_number<Real> wide_time(const Real& log_cumulative) const {
        return at(detail::time_at_log_cumulative(Z{}, log_cumulative).value);
    }

    [[nodiscard]] Real tail_index() const {
        return is_logarithmic && variable().right == detail::tail_kind::exponential ? Real(1 / sigma())
                                                                                    : detail::infinite<Real>();
    }
    [[nodiscard]] Real mean() const requires has_log_mean || std::same_as<G, plain_time> {
        if constexpr (has_log_mean) {
            detail::require_moment(*this, 1, "mean");
            return detail::exp_of(log_mean());
        } else {
            static const Real of_variable = lifetest::mean(Z{});
            return mu_ + sigma() * of_variable;
        }
    }

    [[nodiscard]] static constexpr parameter proportional_hazard() requires has_proportional<role::rate> ||
        has_proportional<role::exp_location> {
        return parameter_list()[detail::moves_location(std::array{Roles::role...}.front()) ? 0 : 1].tag;
    }
    [[nodiscard]] Real rate_power() const requires has_proportional<role::exp_location> { return -1 / sigma(); }

private:
    friend detail::access;

    static constexpr bool has_own_formulas = !is_our_variable || !(is_logarithmic || std::same_as<G, plain_time>);

    static const detail::standard_law& variable() {
        if constexpr (is_our_variable) {
            return detail::access::variable(Z{});
        } else {
            return detail::own_variable<Z>();
        }
    }

    [[nodiscard]] static detail::life_structure declared_structure() {
        using form = detail::time_transform::form;
        detail::time_transform g{is_logarithmic ? form::logarithm : form::identity};
        if constexpr (!is_logarithmic && !std::same_as<G, plain_time>) {
            g = {.kind = form::own,
                 .bounds = G::support(),
                 .own_value = [](double time) { return static_cast<double>(G::value(Real(time))); },
                 .own_slope = [](double time) { return static_cast<double>(G::slope(Real(time))); }};
        }
        return {&variable(), {Roles::role...}, g};
    }
    [[nodiscard]] Real log_mean() const { return mu_ + Z{}.log_moment_generating(sigma()); }
    /// Covariates take a law that declares this for one that a parameter stretches.
    [[nodiscard]] Real declared_log_mean() const requires has_log_mean && is_our_variable && has_location {
        return log_mean();
    }
    void declared_own_formulas() const requires has_own_formulas {}

    template <class Role>
    static Real checked(const wide_number<Real>& value) {
        return Role::role == role::location ? detail::require_finite(Role::spec.tag.name(), value.value)
                                            : detail::require_positive(Role::spec.tag.name(), value).value;
    }
    [[nodiscard]] Real location_from(role own, const wide_number<Real>& value) const {
        if (own == role::location) {
            return value.value;
        }
        return own == role::rate ? Real(-value.log * sigma()) : value.log;
    }

    [[nodiscard]] Real standardise(const Real& x) const {
        if (const basic_interval<Real> range = support(); x <= range.lower || x >= range.upper) {
            return x <= range.lower ? Real(-detail::infinite<Real>()) : detail::infinite<Real>();
        }
        return (G::value(x) - mu_) / sigma();
    }
    [[nodiscard]] Real log_slope(const Real& x) const {
        return (is_logarithmic ? Real(-G::value(x)) : wide_number<Real>{Real(G::slope(x))}.log) - sigma_.log;
    }
    /// Under an exponential lower tail, the density of e^(mu + sigma Z) starts as a power of the time.
    [[nodiscard]] Real log_pdf_at_end(const Real& x) const {
        const bool is_power = is_logarithmic && x == 0 && variable().left == detail::tail_kind::exponential;
        const Real nothing = -detail::infinite<Real>();
        return is_power ? Real(detail::times_log<Real>(1 / sigma() - 1, nothing) - mu_) : nothing;
    }
    [[nodiscard]] wide_number<Real> at(const Real& z) const {
        const Real y = mu_ + sigma() * z;
        return is_logarithmic ? wide_number<Real>::from_log(y) : detail::widen<Real>(G::inverse(y));
    }

    std::array<Real, sizeof...(Roles)> values_;
    Real mu_ = 0;
    wide_number<Real> sigma_;
};

}  // namespace lifetest
