#pragma once

#include <concepts>
#include <vector>

#include <boost/math/distributions/weibull.hpp>

#include <lifetest/distributions/boost_adapter.hpp>
#include <lifetest/distributions/burr.hpp>
#include <lifetest/distributions/exponential.hpp>
#include <lifetest/distributions/exponentiated_weibull.hpp>
#include <lifetest/distributions/gamma.hpp>
#include <lifetest/distributions/generalized_gamma.hpp>
#include <lifetest/distributions/inverse_exponential.hpp>
#include <lifetest/distributions/kies.hpp>
#include <lifetest/distributions/left_truncated_exponential.hpp>
#include <lifetest/distributions/loglogistic.hpp>
#include <lifetest/distributions/lognormal.hpp>
#include <lifetest/distributions/minimum.hpp>
#include <lifetest/distributions/order_statistic.hpp>
#include <lifetest/distributions/rayleigh.hpp>
#include <lifetest/distributions/residual.hpp>
#include <lifetest/distributions/three_parameter_weibull.hpp>
#include <lifetest/distributions/two_parameter_exponential.hpp>
#include <lifetest/distributions/weibull.hpp>
#include <lifetest/literature/birnbaum_saunders.hpp>
#include <lifetest/literature/chen.hpp>
#include <lifetest/literature/generalized_exponential.hpp>
#include <lifetest/literature/gompertz.hpp>
#include <lifetest/literature/inverse_gaussian.hpp>
#include <lifetest/literature/inverse_weibull.hpp>
#include <lifetest/literature/kumaraswamy.hpp>
#include <lifetest/literature/lindley.hpp>
#include <lifetest/literature/lomax.hpp>
#include <lifetest/literature/normal.hpp>
#include <lifetest/literature/smallest_extreme_value.hpp>

#include "distributions/subject.hpp"

namespace fixture {

/// To test a new distribution, add a line here and one of the same name to reference_laws.py.
template <lifetest::real_number Real>
void add_subjects(const char* type, std::vector<subject>& all) {
    using namespace lifetest;
    using weibull_life = weibull_distribution<Real>;
    const auto add = [&](const char* name, const auto& life) { all.push_back(make_subject(name, type, life)); };
    const weibull_life wear{2.5, 3};
    const inverse_exponential_distribution<Real> heavy{1.5};
    const left_truncated_exponential_distribution<Real> delayed{2.5, 1.25};
    const kies_distribution<Real> bounded{0.25, 1.25};
    const lognormal_distribution<Real> skewed{1.5, 0.75};

    add("exponential(0.75)", exponential_distribution<Real>{0.75});
    add("left_truncated_exponential(2.5, 1.25)", delayed);
    add("two_parameter_exponential(4, -1.5)", two_parameter_exponential_distribution<Real>{4, -1.5});
    add("inverse_exponential(1.5)", heavy);
    add("kies(0.25, 1.25)", bounded);
    add("kies(2, 0.5)", kies_distribution<Real>{2, 0.5});
    add("kies(1.5, 3, {2, 12})", kies_distribution<Real>{1.5, 3, {2, 12}});
    add("weibull(2.5, 3)", wear);
    add("weibull(0.5, 1000)", weibull_life{0.5, 1000});
    add("weibull(200, 4)", weibull_life{200, 4});
    add("rayleigh(1.5)", rayleigh_distribution<Real>{1.5});
    add("lognormal(1.5, 0.75)", skewed);
    add("lognormal(-2, 3)", lognormal_distribution<Real>{-2, 3});
    add("loglogistic(3.5, 2)", loglogistic_distribution<Real>{3.5, 2});
    add("loglogistic(0.75, 5)", loglogistic_distribution<Real>{0.75, 5});
    add("loglogistic(200, 4)", loglogistic_distribution<Real>{200, 4});
    add("gamma(2.5, 3)", gamma_distribution<Real>{2.5, 3});
    add("gamma(0.125, 2)", gamma_distribution<Real>{0.125, 2});
    add("gamma(400.5, 0.5)", gamma_distribution<Real>{400.5, 0.5});
    add("three_parameter_weibull(2.5, 3, 10)", three_parameter_weibull_distribution<Real>{2.5, 3, 10});
    add("burr(2.5, 3, 1.5)", burr_distribution<Real>{2.5, 3, 1.5});
    add("exponentiated_weibull(1.5, 3, 2.5)", exponentiated_weibull_distribution<Real>{1.5, 3, 2.5});
    add("generalized_gamma(1.5, 0.75, 0.5)", generalized_gamma_distribution<Real>{1.5, 0.75, 0.5});
    add("generalized_exponential(2.5, 0.5)", generalized_exponential_distribution<Real>{2.5, 0.5});
    add("inverse_weibull(3.5, 2)", inverse_weibull_distribution<Real>{3.5, 2});
    add("gompertz(0.5, 0.125)", gompertz_distribution<Real>{0.5, 0.125});
    add("chen(0.75, 0.25)", chen_distribution<Real>{0.75, 0.25});
    add("lomax(3.5, 2)", lomax_distribution<Real>{3.5, 2});
    add("kumaraswamy(2.5, 3)", kumaraswamy_distribution<Real>{2.5, 3});
    add("lindley(0.25)", lindley_distribution<Real>{0.25});
    add("birnbaum_saunders(0.5, 3)", birnbaum_saunders_distribution<Real>{0.5, 3});
    add("inverse_gaussian(2.5, 3)", inverse_gaussian_distribution<Real>{2.5, 3});
    add("normal(1.5, 0.75)", normal_distribution<Real>{1.5, 0.75});
    add("smallest_extreme_value(1.5, 0.75)", smallest_extreme_value_distribution<Real>{1.5, 0.75});
    add("residual(weibull(2.5, 3), 1)", residual{wear, 1});
    add("residual(weibull(2.5, 3), 300)", residual{wear, 300});
    all.back().skip_moments = std::same_as<Real, big>;  // A quadrature inside a quadrature is slow in 50 digits.
    add("minimum(inverse_exponential(1.5), 4)", minimum{heavy, 4});
    add("order_statistic(weibull(2.5, 3), 3, 10)", order_statistic{wear, 3, 10});
    add("boost_adapter(weibull(2.5, 3))", boost_adapter{boost::math::weibull_distribution<Real>{2.5, 3}});
    add("boost_adapter(weibull(0.5, 1000))", boost_adapter{boost::math::weibull_distribution<Real>{0.5, 1000}});

    // Each further pairing of an adaptor and a type costs seconds to compile or to run.
    if constexpr (std::same_as<Real, double>) {
        add("burr(0.75, 5, 200)", burr{0.75, 5, 200});
        add("exponentiated_weibull(2, 4, 0.25)", exponentiated_weibull{2, 4, 0.25});
        add("generalized_gamma(0.5, 0.25, -0.75)", generalized_gamma{0.5, 0.25, -0.75});
        add("generalized_gamma(1.5, 0.75, 0)", generalized_gamma{1.5, 0.75, 0});
        add("generalized_exponential(0.25, 4)", generalized_exponential{0.25, 4});
        add("inverse_weibull(0.75, 5)", inverse_weibull{0.75, 5});
        add("chen(2, 4)", chen{2, 4});
        add("lomax(0.75, 5)", lomax{0.75, 5});
        add("kumaraswamy(0.5, 8)", kumaraswamy{0.5, 8});
        add("lindley(8)", lindley{8});
        add("inverse_gaussian(0.125, 3)", inverse_gaussian{0.125, 3});
        add("inverse_gaussian(400, 3)", inverse_gaussian{400, 3});
        add("residual(left_truncated_exponential(2.5, 1.25), 1.25)", residual{delayed, 1.25});
        add("residual(kies(0.25, 1.25), 0.5)", residual{bounded, 0.5});
        add("residual(lognormal(1.5, 0.75), 20)", residual{skewed, 20});
        add("order_statistic(weibull(0.25, 3), 2, 5)", order_statistic{weibull_life{0.25, 3}, 2, 5});
        add("order_statistic(weibull(2.5, 3), 1990, 2000)", order_statistic{wear, 1990, 2000});
        add("order_statistic(inverse_exponential(1.5), 9, 10)", order_statistic{heavy, 9, 10});
    }
}

inline const std::vector<subject>& subjects() {
    static const std::vector<subject> all = [] {
        std::vector<subject> result;
        add_subjects<double>("double", result);
#ifndef __clang_analyzer__  // clang-tidy would go through the same lines again for each type
        add_subjects<float>("float", result);
        add_subjects<long double>("long double", result);
        add_subjects<big>("cpp_dec_float_50", result);
#endif
        return result;
    }();
    return all;
}

}  // namespace fixture
