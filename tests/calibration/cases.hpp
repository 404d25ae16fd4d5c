#pragma once

#include <cmath>
#include <vector>

#include <boost/math/distributions/weibull.hpp>

#include <lifetest/literature.hpp>

#include "calibration/transforms.hpp"

// Lives are about 1 under every prior, to suit the time limits of the experiments.
namespace calibration {

inline truth exponential_truth() { return from(gamma(lt::rate, 3, 3), as<lt::exponential>); }

inline lt::weibull weibull_of_rate(double rate, double shape) { return {shape, std::pow(rate, -1 / shape)}; }

/// The exposure h + c (b - location) has a density that falls as its power g + 1. Given it, the rate is gamma.
inline truth conjugate_truth() {
    constexpr double g = 3;
    constexpr double h = 3;
    constexpr double c = 2;
    constexpr double b = 0.6;
    return {lt::prior_set{}.add(lt::conjugate_prior{g, h, c, b}), [](engine& random) {
                const double exposure = std::pow(between(std::pow(h + c * b, -g), std::pow(h, -g), random), -1 / g);
                const double rate = std::gamma_distribution{g + 1, 1 / exposure}(random);
                return lt::left_truncated_exponential{rate, b - (exposure - h) / c};
            }};
}

inline std::vector<model_case> cases() {
    const named_quantity rate{"rate", lt::rate};
    const named_quantity shape{"shape", lt::shape};
    const named_quantity scale{"scale", lt::scale};
    const named_quantity location{"location", lt::location};
    const named_quantity reliability{"reliability", lt::reliability{0.7}};
    const named_quantity hazard{"hazard", lt::hazard_rate{0.7}};
    const named_quantity b10{"B10 life", lt::life_quantile{0.1}};
    const named_quantity mean{"mean life", lt::mean_life{}};

    const belief some_rate = gamma(lt::rate, 4, 4);
    const belief some_shape = gamma(lt::shape, 9, 6);
    const belief some_scale = lognormal(lt::scale, 0, 0.4);
    const belief threshold = uniform(lt::location, 0, 0.6);

    const truth exponential = exponential_truth();
    const truth inverse = from(gamma(lt::scale, 4, 5), as<lt::inverse_exponential>);
    const truth rayleigh = from(some_rate, [](double r) { return lt::rayleigh{1 / std::sqrt(r)}; });
    const truth shifted = from(some_rate, threshold, [](double r, double at) {
        return lt::two_parameter_exponential{1 / r, at};
    });
    const truth shifted_by_scale = from(some_scale, threshold, as<lt::two_parameter_exponential>);
    const truth kies = from(some_rate, some_shape, as<lt::kies>);
    const truth wide_kies = from(some_rate, some_shape, [](double r, double k) { return lt::kies{r, k, {0, 2}}; });
    const truth weibull = from(some_rate, some_shape, weibull_of_rate);
    const truth weibull_by_scale = from(uniform(lt::shape, 0.7, 3), some_scale, as<lt::weibull>);
    const truth log_normal = from(normal(lt::location, 0, 0.5), gamma(lt::scale, 8, 10), as<lt::lognormal>);
    const truth lognormal_location = from(normal(lt::location, 0, 0.5), fixed(lt::scale, 0.8), as<lt::lognormal>);
    const truth loglogistic = from(gamma(lt::shape, 10, 4), some_scale, as<lt::loglogistic>);
    const truth gamma_life = from(some_shape, some_scale, as<lt::gamma>);
    const truth gamma_shape = from(some_shape, fixed(lt::scale, 0.7), as<lt::gamma>);
    const truth used = from(some_rate, some_shape, [](double r, double k) {
        return lt::residual{weibull_of_rate(r, k), 0.3};
    });
    const truth first = from(gamma(lt::rate, 4, 12), some_shape, [](double r, double k) {
        return lt::minimum{weibull_of_rate(r, k), 3};
    });
    const truth adapted = from(fixed(lt::shape, 2), some_scale, [](double k, double s) {
        return lt::boost_adapter<boost::math::weibull, 2>{{{{lt::shape}, {lt::scale}}}, {k, s}};
    });

    const truth generalized = from(some_shape, some_rate, as<lt::generalized_exponential>);
    const truth inverse_weibull = from(gamma(lt::shape, 10, 4), some_scale, as<lt::inverse_weibull>);
    const truth gompertz = from(gamma(lt::shape, 4, 4), gamma(lt::rate, 4, 8), as<lt::gompertz>);
    const truth chen = from(gamma(lt::shape, 9, 12), gamma(lt::rate, 4, 8), as<lt::chen>);
    const truth lomax = from(gamma(lt::shape, 9, 3), gamma(lt::scale, 6, 3), as<lt::lomax>);
    const truth kumaraswamy = from(some_shape, gamma(lt::power, 8, 4), as<lt::kumaraswamy>);
    const truth lindley = from(gamma(lt::rate, 6, 4), as<lt::lindley>);
    const truth fatigue = from(gamma(lt::shape, 8, 12), some_scale, as<lt::birnbaum_saunders>);
    const truth first_passage = from(gamma(lt::shape, 6, 3), some_scale, as<lt::inverse_gaussian>);
    // So far above 0 that no life is negative.
    const belief distant = normal(lt::location, 20, 0.5);
    const truth gaussian = from(distant, gamma(lt::scale, 16, 40), as<lt::normal>);
    const truth extreme = from(distant, gamma(lt::scale, 16, 40), as<lt::smallest_extreme_value>);

    using rule = lt::time_limit_rule;
    constexpr auto upper = record_values<lt::record_kind::upper>;
    constexpr auto lower = record_values<lt::record_kind::lower>;
    constexpr auto withdrawn = fleet<lt::right_censored>;
    constexpr auto late_entry = fleet<lt::field_data, true>;
    constexpr auto field = fleet<lt::field_data, true, true>;

    return {
        {"exponential, Type-II",
         500,
         exponential,
         with_own(with_average(type2)),
         {rate, reliability, hazard, b10, mean}},
        {"exponential, Type-I", 500, exponential, type1, {rate}},
        {"exponential, Type-I hybrid", 500, exponential, type1_hybrid, {rate}},
        {"exponential, Type-II hybrid", 500, exponential, type2_hybrid, {rate}},
        {"exponential, progressive", 500, exponential, progressive, {rate}},
        {"exponential, progressive Type-I hybrid", 500, exponential, timed_progressive<rule::type1_hybrid>, {rate}},
        {"exponential, progressive Type-II hybrid", 500, exponential, timed_progressive<rule::type2_hybrid>, {rate}},
        {"exponential, adaptive progressive", 500, exponential, timed_progressive<rule::adaptive>, {rate}},
        {"exponential, generalized Type-I hybrid", 300, exponential, generalized_type1_hybrid, {rate}},
        {"exponential, generalized Type-II hybrid", 300, exponential, generalized_type2_hybrid, {rate}},
        {"exponential, unified hybrid", 300, exponential, unified_hybrid, {rate}},
        {"exponential, progressive interval", 300, exponential, progressive_inspections, {rate}},
        {"exponential, ranked sets", 300, exponential, ranked_sets, {rate}},
        {"exponential, one sample of a joint test", 300, exponential, joint_sample, {rate}},
        {"exponential, lower k-records", 500, exponential, k_record_values<lt::record_kind::lower>, {rate}},
        {"exponential, upper records", 500, exponential, upper, {rate}},
        {"exponential, lower records", 500, exponential, lower, {rate}},
        {"exponential, pooled tests", 500, exponential, pooled_tests, {rate}},
        {"exponential, pooled records", 500, exponential, pooled_records, {rate}},
        {"exponential, independent", 500, exponential, test_and_records, {rate}},
        {"exponential, right-censored", 500, exponential, withdrawn, {rate}},
        {"exponential, field data", 300, exponential, field, {rate}},
        {"exponential, group minima", 500, exponential, groups, {rate}},
        {"inverse exponential, pooled tests", 500, inverse, pooled_tests, {scale, reliability, hazard, b10}},
        {"inverse exponential, lower records", 500, inverse, lower, {scale}},
        {"Rayleigh, Type-I hybrid", 500, rayleigh, type1_hybrid, {scale, hazard, mean}},
        {"left-truncated, pooled records", 300, conjugate_truth(), pooled_records, {rate, location, reliability, b10}},
        {"left-truncated, Type-I", 300, conjugate_truth(), type1, {rate, location, mean}},
        {"two-parameter, group minima", 300, shifted, with_average(groups), {scale, location, mean}},
        {"two-parameter by scale, Type-II", 300, shifted_by_scale, type2, {scale, location}},
        {"Kies, Type-II", 300, kies, type2, {rate, shape, reliability, hazard, b10}},
        {"Kies on (0, 2), progressive", 300, wide_kies, progressive, {rate, shape}},
        {"Weibull, late entry", 300, weibull, late_entry, {shape, scale, reliability, hazard, b10, mean}},
        {"Weibull, pooled tests", 300, weibull, with_own(pooled_tests), {shape, scale}},
        {"Weibull, upper records", 300, weibull, upper, {shape, scale}},
        {"Weibull, upper k-records", 300, weibull, k_record_values<lt::record_kind::upper>, {shape, scale}},
        {"Weibull, adaptive progressive", 300, weibull, timed_progressive<rule::adaptive>, {shape, scale}},
        {"Weibull, progressive first-failure", 300, weibull, first_failures, {shape, scale}},
        {"Weibull, no data", 300, weibull, nothing, {shape, scale, reliability}},
        {"Weibull, inspections", 300, weibull, inspections, {shape, scale}},
        {"Weibull, right-truncated", 300, weibull_by_scale, listed_failures, {shape, scale}},
        {"Weibull by scale, Type-II hybrid", 300, weibull_by_scale, type2_hybrid, {shape, scale, b10}},
        {"lognormal, right-censored", 300, log_normal, withdrawn, {location, scale, mean}},
        {"lognormal of known scale, field data", 300, lognormal_location, field, {location, hazard}},
        {"loglogistic, field data", 300, loglogistic, field, {shape, scale, b10}},
        {"gamma, Type-II", 300, gamma_life, type2, {shape, scale, mean}},
        {"gamma of known scale, independent", 300, gamma_shape, test_and_records, {shape, b10}},
        {"generalized exponential, lower records", 200, generalized, lower, {shape, rate}},
        {"generalized exponential, unified hybrid", 200, generalized, unified_hybrid, {shape, b10}},
        {"inverse Weibull, ranked sets", 200, inverse_weibull, ranked_sets, {shape, scale}},
        {"Gompertz, progressive first-failure", 200, gompertz, first_failures, {shape, rate}},
        {"Chen, progressive", 200, chen, progressive, {shape, hazard}},
        {"Lomax, generalized Type-I hybrid", 200, lomax, generalized_type1_hybrid, {shape, scale}},
        {"Kumaraswamy, Type-II", 200, kumaraswamy, type2, {shape, reliability}},
        {"Lindley, progressive interval", 200, lindley, progressive_inspections, {rate, mean}},
        {"Birnbaum-Saunders, Type-I", 200, fatigue, type1, {shape, scale}},
        {"inverse Gaussian, Type-II", 200, first_passage, type2, {shape, scale}},
        {"normal, progressive", 200, gaussian, progressive, {location, scale, b10}},
        {"smallest extreme value, Type-II", 200, extreme, type2, {location, scale, mean}},
        {"residual Weibull, Type-II", 300, used, type2, {shape, scale, reliability}},
        {"minimum of Weibulls, right-censored", 300, first, withdrawn, {shape, scale, b10}},
        {"Boost's Weibull, Type-I", 300, adapted, type1, {scale, reliability}},
    };
}

}  // namespace calibration
