#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

#include "calibration/transforms.hpp"

// The models of the engine for many unknowns. Those with few enough to run every time come first.
namespace calibration {

inline belief load_effect() { return normal(lt::parameter{"coefficient:load"}, -0.6, 0.3); }

inline truth with_load(truth model) {
    load_effect().state(model.priors);
    return model;
}

/// Four units at each of three loads above the use condition, until a time limit.
inline outcome accelerated(const lt::any_distribution& life, engine& random) {
    constexpr double end = 0.6;
    const double effect = load_effect().draw(random);
    std::vector<lt::covariate_sample> samples;
    std::vector<double> left;
    for (const double load : {0.5, 1.0, 2.0}) {
        std::vector<double> lives = sorted_lives(4, life, random);
        for (double& time : lives) {
            time *= std::exp(effect * load);
            left.insert(left.end(), time > end ? 1 : 0, time - end);
        }
        samples.push_back({{load}, lt::type1_censored{up_to(end, lives), 4, end}});
    }
    outcome result{lt::no_data{}};
    result.covariates = lt::covariate_data{{lt::covariate::linear("load")}, samples}.at({0});
    result.hide_quantity("acceleration", lt::acceleration_factor{{2}}, std::exp(-2 * effect));
    hide_service(result, left);
    return result;
}

inline lt::competing_risks<lt::any_distribution> two_modes(const lt::any_distribution& a,
                                                           const lt::any_distribution& b) {
    return lt::competing_risks<lt::any_distribution>{{{"a", a}, {"b", b}}};
}

/// Twelve units until the eighth failure, whose two modes are exponential, or else Weibull.
inline outcome by_modes(const lt::any_distribution& life, engine& random) {
    const std::vector<double> values = life.parameters();
    const auto mode = [&values](std::size_t i) {
        return values.size() == 2 ? lt::weibull{1, 1 / values[i]} : lt::weibull{values[2 * i], values[2 * i + 1]};
    };
    std::vector<lt::mode_failure> failures(12);
    std::vector<double> lives;
    for (lt::mode_failure& each : failures) {
        const double a = lt::quantile(mode(0), between(0, 1, random));
        const double b = lt::quantile(mode(1), between(0, 1, random));
        each = {std::min(a, b), a < b ? "a" : "b"};
        lives.push_back(each.time);
    }
    std::sort(lives.begin(), lives.end());
    const double end = lives[7];
    std::erase_if(failures, [end](const lt::mode_failure& each) { return each.time > end; });
    outcome result = stopped(lt::type2_censored{up_to(end, lives), 12}, lives, end);
    result.modes.emplace(result.data, failures);
    if (values.size() == 2) {
        result.hide_quantity("first mode", lt::mode_probability{"a"}, values[0] / (values[0] + values[1]));
    }
    return result;
}

/// Thirty units until a time limit. Some never fail, so only a count can be foretold.
inline outcome partly_immortal(const lt::any_distribution& life, engine& random) {
    constexpr double end = 1.5;
    constexpr double horizon = 1;
    std::vector<double> failures;
    double later = 0;
    for (int unit = 0; unit < 30; ++unit) {
        if (const double share = between(0, 1, random); share < lt::cdf(life, end)) {
            failures.push_back(lt::quantile(life, share));
        } else if (share < lt::cdf(life, end + horizon)) {
            ++later;
        }
    }
    outcome result{lt::type1_censored{failures, 30, end}};
    if (failures.size() < 30) {
        result.hide("failures within", lt::failures_within{horizon}, later);
    }
    return result;
}

/// The prior of a mixture holds only where the labels are in order.
inline truth in_order(const truth& model, std::size_t size) {
    return {model.priors, [model, size](engine& random) {
                for (;;) {
                    lt::any_distribution life = model.draw(random);
                    const std::vector<double> v = life.parameters();
                    if (size == 1 ? v[0] > v[1]
                                  : lt::median(lt::weibull{v[0], v[1]}) < lt::median(lt::weibull{v[2], v[3]})) {
                        return life;
                    }
                }
            }};
}

struct multivariate_parts {
    named_quantity shape{"shape", lt::shape};
    named_quantity scale{"scale", lt::scale};
    named_quantity location{"location", lt::location};
    named_quantity power{"power", lt::power};
    named_quantity fraction{"fraction", lt::fraction};
    named_quantity b10{"B10 life", lt::life_quantile{0.1}};

    belief some_shape = gamma(lt::shape, 9, 4);
    belief some_scale = lognormal(lt::scale, 0, 0.4);
    belief some_power = gamma(lt::power, 6, 4);
    belief some_fraction = uniform(lt::fraction, 0.1, 0.9);
    belief some_location = normal(lt::location, 0, 0.5);
    belief skew = normal(lt::shape, 0.3, 0.5);
    belief threshold = uniform(lt::location, 0, 0.6);
};

inline std::vector<model_case> quick_multivariate_cases() {
    const multivariate_parts p;
    const auto defective = [](double rate, double share) { return lt::defective{lt::exponential{rate}, share}; };
    const auto mixed = [](double a, double b, double share) {
        return lt::mixture{lt::exponential{a}, lt::exponential{b}, share};
    };
    const auto modes = [](double a, double b) { return two_modes(lt::exponential{a}, lt::exponential{b}); };
    const std::array rates{gamma(lt::parameter{"rate:1"}, 8, 2), gamma(lt::parameter{"rate:2"}, 8, 12),
                           fixed(lt::fraction, 0.4)};
    const belief shape = fixed(lt::shape, 2.5);
    return {
        {"Weibull regression",
         300,
         with_load(from(p.some_shape, p.some_scale, as<lt::weibull>)),
         accelerated,
         {p.shape, p.b10}},
        {"defective exponential",
         300,
         from(gamma(lt::rate, 16, 4), p.some_fraction, defective),
         partly_immortal,
         {p.fraction}},
        {"exponential modes",
         150,
         from(gamma(lt::parameter{"rate:a"}, 3, 6), gamma(lt::parameter{"rate:b"}, 4, 6), modes),
         by_modes,
         {}},
        {"exponential mixture of known fraction",
         150,
         in_order(from(rates, mixed), 1),
         type2,
         {{"second rate", lt::parameter{"rate:2"}}}},
        {"Burr of known shape",
         150,
         from(std::array{shape, p.some_scale, p.some_power}, as<lt::burr>),
         type2,
         {p.power}},
        {"exponentiated Weibull of known shape",
         150,
         from(std::array{shape, p.some_scale, p.some_power}, as<lt::exponentiated_weibull>),
         type1,
         {p.power}},
        {"generalized gamma of known scale and location",
         300,
         from(std::array{fixed(lt::location, 0), fixed(lt::scale, 0.7), p.skew}, as<lt::generalized_gamma>),
         type2,
         {p.shape}},
        {"three-parameter Weibull of known shape",
         150,
         from(std::array{shape, p.some_scale, p.threshold}, as<lt::three_parameter_weibull>),
         type2,
         {p.location}},
    };
}

inline std::vector<model_case> slow_multivariate_cases() {
    const multivariate_parts p;
    const auto defective = [](double k, double s, double share) { return lt::defective{lt::weibull{k, s}, share}; };
    const auto mixed = [](double k, double s, double l, double t, double share) {
        return lt::mixture{lt::weibull{k, s}, lt::weibull{l, t}, share};
    };
    const auto modes = [](double k, double s, double l, double t) {
        return two_modes(lt::weibull{k, s}, lt::weibull{l, t});
    };
    const std::array of_modes{gamma(lt::parameter{"shape:a"}, 9, 6), lognormal(lt::parameter{"scale:a"}, 0.3, 0.4),
                              gamma(lt::parameter{"shape:b"}, 9, 3), lognormal(lt::parameter{"scale:b"}, 0.2, 0.3)};
    const std::array of_mixture{gamma(lt::parameter{"shape:1"}, 9, 6), lognormal(lt::parameter{"scale:1"}, -0.7, 0.5),
                                gamma(lt::parameter{"shape:2"}, 9, 3), lognormal(lt::parameter{"scale:2"}, 0.2, 0.4),
                                p.some_fraction};
    const std::array with_power{p.some_shape, p.some_scale, p.some_power};
    return {
        {"gamma regression",
         300,
         with_load(from(p.some_shape, lognormal(lt::scale, -0.7, 0.4), as<lt::gamma>)),
         accelerated,
         {p.shape, p.b10}},
        {"defective Weibull",
         300,
         from(std::array{p.some_shape, p.some_scale, p.some_fraction}, defective),
         partly_immortal,
         {p.shape, p.fraction}},
        {"Burr", 300, from(with_power, as<lt::burr>), type2, {p.shape, p.power, p.b10}},
        {"exponentiated Weibull",
         300,
         from(with_power, as<lt::exponentiated_weibull>),
         fleet<lt::field_data, true, true>,
         {p.scale, p.power}},
        {"generalized gamma",
         300,
         from(std::array{p.some_location, gamma(lt::scale, 8, 10), p.skew}, as<lt::generalized_gamma>),
         type2,
         {p.location, p.shape}},
        {"three-parameter Weibull",
         300,
         from(std::array{p.some_shape, p.some_scale, p.threshold}, as<lt::three_parameter_weibull>),
         type2,
         {p.shape, p.location}},
        {"Weibull modes", 150, from(of_modes, modes), by_modes, {p.b10}},
        {"Weibull mixture",
         150,
         in_order(from(of_mixture, mixed), 2),
         type2,
         {p.fraction, {"first shape", lt::parameter{"shape:1"}}}},
    };
}

}  // namespace calibration
