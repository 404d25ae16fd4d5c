#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/existence/moment_product.hpp>
#include <lifetest/model/event.hpp>
#include <lifetest/model/mean_of.hpp>

namespace lifetest::detail {

/// A quantile, a random time, or else the mean.
struct life_time {
    std::optional<double> log_cumulative{};  ///< of Z, at the quantile
    std::optional<random_time> random{};
};

/// The moments of a time: a quantile of life, the mean life or a prediction.
template <on_demand = 0>
class time_moments : public moment_product<> {
public:
    using moment_product<>::moment_product;

    [[nodiscard, gnu::cold]] verdict of_time(const life_time& time) const {
        const bool is_whole_line = law_.g.kind == time_transform::form::identity && !is_threshold_law();
        // On the whole line only powers have rules, and nothing is known of how a time grows with a user's g.
        if (law_.g.kind == time_transform::form::own || (is_whole_line && !(wanted_.is_power() && order_ > 0))) {
            return {};
        }
        if (wanted_.is_power() && order_ < 0) {
            return negative_power(time);
        }
        if (law_.g.is_logarithmic()) {
            return wanted_.is_power() ? exponential_of_transform(time) : exponential_of_time(time);
        }
        const bool is_bounded_below = ages_of(time).has_value();
        if (wanted_.is_power()) {
            const growth power{.log_x = order_};
            const bool is_bounded_above = time.random && time.random->is_bounded_above;
            const location_factor of_location{
                0, {is_bounded_below ? growth{} : power, is_bounded_above ? growth{} : power}};
            return both(with([&](integrand_orders<>& f) { f.location_factors.push_back(of_location); }),
                        is_bounded_above && !is_whole_line ? verdict::yes() : with([&](integrand_orders<>& f) {
                            f.large_scale += power;
                        }));
        }
        // After an age, the time is the larger of that and the location, plus a multiple of the scale.
        const auto after_age = [&](integrand_orders<>& f) { f.large_scale += {.linear = order_ * offset_of(time)}; };
        return both(exponential_of_transform(time), is_bounded_below ? with(after_age) : verdict::yes());
    }

private:
    /// For a function that is of the size of a sum of two.
    static verdict both(const verdict& one, const verdict& other) {
        return one.is_no() || other.is_yes() ? one : other;
    }

    static verdict infinite_given_parameters() {
        return verdict::no("already for some values of the parameters that the posterior allows");
    }

    /// The ages, on the law's own clock, that the time is conditional on reaching.
    [[nodiscard]] std::optional<interval> ages_of(const life_time& time) const {
        std::optional<interval> ages = time.random ? time.random->ages : std::nullopt;
        if (!ages && law_.age) {
            ages = interval{};
        }
        return ages && law_.transformed(ages->upper) > -infinity ? ages : std::nullopt;
    }

    [[nodiscard, gnu::cold]] verdict negative_power(const life_time& time) const {
        const std::optional<interval> ages = ages_of(time);
        if (!ages) {
            return negative_power_from_new(time);
        }
        const double y = law_.transformed(ages->upper);
        if (is_threshold_law() && ranges_.location.lower >= y) {
            if (ranges_.location.lower > y) {
                return verdict::yes();
            }
            return y == 0 ? negative_power_from_new(time) : verdict{};
        }
        // A short wait is an exposure over the hazard at its start.
        if (time.random && -order_ >= time.random->lower_power) {
            return infinite_given_parameters();
        }
        const bool has_new_units = law_.transformed(ages->lower) == -infinity;
        return both(hazard_power(ages->upper, -order_), has_new_units ? negative_power_from_new(time) : verdict::yes());
    }

    [[nodiscard, gnu::cold]] verdict negative_power_from_new(const life_time& time) const {
        if (is_threshold_law()) {
            return negative_power_after_threshold(time);
        }
        if (law_.g.kind == time_transform::form::logit && !time.log_cumulative && !time.random) {
            // The mean is at least t S(t) for every t, and no more than the limit of S at small t as the scale grows.
            constexpr double earliest = 1e-300;
            return survival_power(earliest * law_.g.bounds.upper);
        }
        return exponential_of_transform(time);
    }

    /// (location + c scale)^-d is below both location^-d and (c scale)^-d. A random c near 0 brings back the first.
    [[nodiscard, gnu::cold]] verdict negative_power_after_threshold(const life_time& time) const {
        const double of_location = time.random ? std::max(-order_ - time.random->lower_power, 0.0) : 0;
        if (ranges_.location.length() == 0 && time.random && -order_ >= time.random->lower_power) {
            return infinite_given_parameters();
        }
        const auto split = [&](double power) {
            return with([&](integrand_orders<>& f) {
                f.location_at_zero += {.log_x = power};
                f.small_scale += {.log_x = -order_ - power};
            });
        };
        if (verdict least = split(of_location); least.is_yes() || ranges_.location.length() == 0) {
            return least;
        }
        verdict needed = with([&](integrand_orders<>& f) { f.location_at_zero += {.log_x = of_location}; });
        if (needed.is_no()) {
            return needed;
        }
        return split(-order_).is_yes() ? verdict::yes() : verdict{};
    }

    /// The c for which a quantile has g(time) = location + c scale, at a large scale.
    [[nodiscard, gnu::cold]] double offset_of(const life_time& time) const {
        if (!time.log_cumulative) {
            return 0;
        }
        if (law_.is_gamma()) {
            return ages_of(time) ? 0 : log_cdf_from_log_cumulative(*time.log_cumulative);
        }
        const double before = ages_of(time) ? law_.variable->cumulative_at_zero : 0;
        return law_.variable->at_log_cumulative(log_add(std::log(before), *time.log_cumulative));
    }

    /// E e^(order g(time)): a power of the time if g is a logarithm.
    [[nodiscard, gnu::cold]] verdict exponential_of_transform(const life_time& time) const {
        // Given the scale, the mean or a random time brings (E e^(argument scale Z))^power, from one tail of Z.
        const std::size_t side = time.random && order_ < 0 ? longer_lives : shorter_lives;
        const double argument = time.random ? std::abs(order_) : 1;
        const double power = time.random ? 1 : order_;
        double units = law_.units;
        if (time.random) {
            units = order_ < 0 ? time.random->lower_power : time.random->upper_power;
        }
        const bool has_pole = !time.log_cumulative && ranges_.tail(side) == tail_kind::exponential;
        const double pole = has_pole ? units / argument : infinity;
        // A range that ends at the pole gives the integral of its distance to the power -power.
        const double room = has_pole ? cancelling_add(pole, -ranges_.scale.upper) : infinity;
        if (power > 0 && (room < 0 || (room == 0 && (power >= 1 || ranges_.scale.length() == 0)))) {
            return infinite_given_parameters();
        }
        if (power < 0 && ranges_.scale.lower >= pole) {
            return verdict::yes();
        }
        return with([&](integrand_orders<>& f) {
            f.location_factors.push_back(
                {offset_of(time), {growth{.linear = -order_}, growth{.linear = order_}}, growth{.log_x = order_}});
            f.scale.upper = std::min(f.scale.upper, pole);
            if (!time.log_cumulative) {
                f.large_scale += power * generating_order(side, units, time.random.has_value()).stretched(argument);
            }
        });
    }

    /// The order in s of E e^(s |Z|) from a tail that is raised to the power `units`.
    [[nodiscard, gnu::cold]] growth generating_order(std::size_t side, double units, bool is_random) const {
        if (law_.is_gamma()) {
            return {.log_x = is_random || law_.age ? 0 : -units};
        }
        switch (ranges_.tail(side)) {
            case tail_kind::double_exponential:
                return {.x_log_x = 1, .linear = -1 - std::log(units), .log_x = 0.5};
            case tail_kind::gaussian:
                return {.square = 0.5 / units, .log_x = 1 - units};
            default:
                return {.log_x = ranges_.tail(side) == tail_kind::bounded ? -units : 0};
        }
    }

    /// E e^(order time) for a positive order, where the time is e^location times a function of the scale.
    [[nodiscard, gnu::cold]] verdict exponential_of_time(const life_time& time) const {
        const double tilt = order_ * law_.g.unit;
        location_factor factor{.in_gamma_shape = tilt_in_gamma_shape(time)};
        growth& order = factor.orders[longer_lives];
        if (time.random) {
            // H is (time / e^location)^(1 / s), with s = 1 in the gamma law's right tail.
            const double s = law_.is_gamma() ? 1 : ranges_.scale.upper;
            const double units = time.random->upper_power;
            const double longest = std::min(ranges_.location.upper, -ranges_.log_rate.lower * s);
            if (law_.right_tail() != tail_kind::double_exponential || s > 1 ||
                (s == 1 && cancelling_add(tilt * std::exp(longest), -units) >= 0)) {
                return infinite_given_parameters();
            }
            order = s == 1 ? growth{}
                           : growth{.exponential = (1 - s) * tilt * std::pow(s * tilt / units, s / (1 - s)),
                                    .exponential_rate = 1 / (1 - s)};
        } else if (time.log_cumulative && !law_.is_gamma()) {
            factor.offset = offset_of(time);
            order.exponential = tilt;
        } else {
            // A mean is log-convex in the scale, and a gamma quantile monotone, so either is largest at an end.
            const double largest =
                std::max(log_multiple(time, ranges_.scale.lower), log_multiple(time, ranges_.scale.upper));
            if (largest == infinity) {
                return law_.right_tail() == tail_kind::exponential
                           ? infinite_given_parameters()
                           : verdict::no(posterior_.in_words(parameter_end::large_scale));
            }
            order.exponential = order_ * bounded_exp(largest);
        }
        return with([&](integrand_orders<>& f) { f.location_factors.push_back(factor); });
    }

    /// A gamma life is about e^location times the shape. The location is as large as its range, or a normal prior,
    /// allows.
    [[nodiscard, gnu::cold]] growth tilt_in_gamma_shape(const life_time& time) const {
        if (const double tilt = order_ * std::exp(ranges_.location.upper); is_finite(tilt)) {
            return {.linear =
                        time.random ? -time.random->upper_power * std::log1p(-tilt / time.random->upper_power) : tilt};
        }
        growth prior;
        for (const location_factor& factor : ranges_.location_factors) {
            prior += factor.orders[longer_lives];
        }
        return prior.exponential_rate == 2 ? growth{.square = order_ * order_ / (-4 * prior.exponential)}
                                           : growth{.exponential = 1};
    }

    /// log(time) - location for a mean or a gamma quantile, at a location so large that the age is negligible.
    [[nodiscard, gnu::cold]] double log_multiple(const life_time& time, double scale) const {
        constexpr double extreme_scale = 1e12;  // for an open end at which the multiple has a limit
        if (law_.is_gamma() && scale == 0) {
            return largest_safe_log;  // finite for each shape, but without bound
        }
        if (!law_.is_gamma() && scale == infinity) {
            return infinity;
        }
        const location_and_scale distant{negligible_log + std::log1p(law_.age.value_or(0)),
                                         std::clamp(scale, 1 / extreme_scale, extreme_scale)};
        const family& model = posterior_.model();
        point at{};
        for (std::size_t i = 0; i < model.facts().specs.size(); ++i) {
            at[i] = distant.parameter(law_.roles[i]);
        }
        return (time.log_cumulative ? model.time_at_log_cumulative(at, *time.log_cumulative + std::log(law_.units))
                                    : mean_of(model, at))
                   .log -
               distant.location;
    }
};

}  // namespace lifetest::detail
