// A slip in a user's law is named, by every fit or by check_distribution.

#include <array>
#include <cmath>
#include <stdexcept>
#include <string>

#include <lifetest/literature.hpp>

#include "declarations/own_laws.hpp"
#include "declarations/parts.hpp"
#include "support/catch.hpp"
#include "support/checks.hpp"

namespace slips_test {

namespace lt = lifetest;
using declarations::bearings;
using declarations::own_weibull;
using support::mentions;
using support::message_of;

void check_refused(const lt::any_distribution& model, const std::string& words) {
    CHECK_THAT(message_of<lt::invalid_input>([&] { return lt::fit(model, bearings()); }), mentions(words));
    CHECK_THAT(message_of<lt::invalid_input>([&] { return lt::posterior(model, bearings()); }), mentions(words));
    CHECK_THAT(message_of<lt::invalid_input>([&] {
                   return lt::fit(lt::defective{model, 0.5}, bearings());
               }),
               mentions(words));
}

template <lt::life_distribution D>
std::string objection_to(const D& life) {
    return message_of<lt::invalid_input>([&] { lt::check_distribution(life); });
}

struct wrong_power : own_weibull {
    using own_weibull::own_weibull;
    static double rate_power() { return 1; }
};

struct wrong_proportion : own_weibull {
    using own_weibull::own_weibull;
    static constexpr lt::parameter proportional_hazard() { return lt::shape; }
};

struct wrong_reversal : own_weibull {
    using own_weibull::own_weibull;
    static constexpr lt::parameter proportional_reversed_hazard() { return lt::shape; }
};

TEST_CASE("a false declaration is refused") {
    check_refused(wrong_power{1, 1}, "as rate_power() declares");
    check_refused(wrong_proportion{1, 1}, "follows a power of the shape");
    check_refused(wrong_reversal{1, 1}, "as proportional_reversed_hazard() declares");
}

/// The factor that its density lacks is 1 where searches start.
struct wrong_density : declarations::shape_and_scale, lt::cdf_model<wrong_density> {
    using two_parameters::two_parameters;
    [[nodiscard]] double cdf(double x) const { return 1 - std::exp(-std::pow(x / b, a)); }
    [[nodiscard]] double pdf(double x) const { return std::pow(x / b, a - 1) / b * (1 - cdf(x)); }
};

struct wrong_inverse : own_weibull {
    using own_weibull::own_weibull;
    [[nodiscard]] double inverse_log_cumulative_hazard(double log_h) const { return b * std::exp(log_h * a); }
};

struct swapped : own_weibull {
    swapped(double scale, double shape) : own_weibull{shape, scale} {}
};

/// The unit of its scale is a setting.
struct with_setting : declarations::shape_and_scale, lt::hazard_model<with_setting> {
    double unit;
    with_setting(double shape, double scale, double hours = 1) : two_parameters{shape, scale}, unit{hours} {}
    [[nodiscard]] double log_hazard(double x) const { return lt::weibull{a, b * unit}.log_hazard(x); }
    [[nodiscard]] double log_cumulative_hazard(double x) const { return a * std::log(x / (b * unit)); }
};

/// It is right near the start of a search, and only there.
struct wrong_far_away : declarations::shape_and_scale, lt::hazard_model<wrong_far_away> {
    using two_parameters::two_parameters;
    [[nodiscard]] double log_hazard(double x) const { return lt::weibull{a, b}.log_hazard(x) + 1e-6 * x * x; }
    [[nodiscard]] double log_cumulative_hazard(double x) const { return a * std::log(x / b); }
};

TEST_CASE("formulas that disagree are refused") {
    check_refused(wrong_density{1, 1}, "the rise of its cdf");
    check_refused(wrong_inverse{1, 1}, "for which its inverse gave that time");
    check_refused(swapped{1, 1}, "in the order of parameter_list()");
    check_refused(with_setting{1, 1, 24}, "needs with_parameters(values)");
    CHECK_THAT(message_of<lt::invalid_input>([] { return lt::fit<wrong_far_away>(bearings()); }),
               mentions("the rise of its cdf"));
    CHECK_THAT(message_of<lt::invalid_input>([] { return lt::posterior<wrong_far_away>(bearings()); }),
               mentions("the rise of its cdf"));
}

struct short_table : declarations::shape_and_scale, lt::hazard_model<short_table> {
    using two_parameters::two_parameters;
    [[nodiscard]] double log_hazard(double x) const {
        return x < 100 ? lt::weibull{a, b}.log_hazard(x) : throw std::out_of_range{"my table ends at 100"};
    }
    [[nodiscard]] double log_cumulative_hazard(double x) const { return a * std::log(x / b); }
};

TEST_CASE("a law's own error is passed on") {
    CHECK_THAT(message_of<lt::not_converged>([] { return lt::fit<short_table>(bearings()); }),
               mentions("my table ends at 100"));
    CHECK_THAT(message_of<lt::not_converged>([] { return lt::posterior<short_table>(bearings()); }),
               mentions("my table ends at 100"));
    CHECK_THROWS_AS(lt::check_distribution(short_table{2, 80}), std::out_of_range);
}

struct wrong_mean : own_weibull {
    using own_weibull::own_weibull;
    [[nodiscard]] double mean() const { return b * std::tgamma(1 / a); }
};

struct wrong_index : own_weibull {
    using own_weibull::own_weibull;
    [[nodiscard]] double tail_index() const { return a; }
};

struct slightly_wrong : own_weibull {
    using own_weibull::own_weibull;
    [[nodiscard]] double log_pdf(double x) const { return own_weibull::log_pdf(x) + 1e-6; }
};

struct wrong_outside : own_weibull {
    using own_weibull::own_weibull;
    [[nodiscard]] double log_pdf(double x) const { return log_hazard(x) + log_survival(x); }
};

TEST_CASE("check_distribution finds what a fit does not look for") {
    CHECK_THAT(objection_to(wrong_mean{2, 80}), mentions("mean() is"));
    CHECK_THAT(objection_to(wrong_index{2, 80}), mentions("tail_index() is 2"));
    CHECK_THAT(objection_to(slightly_wrong{2, 80}), mentions("its density over its survival function"));
    CHECK_THAT(objection_to(wrong_outside{2, 80}), mentions("density at -1 is"));
    CHECK_THAT(objection_to(swapped{80, 2}), mentions("in the order of parameter_list()"));
    CHECK_THAT(message_of<lt::invalid_input>([] { return lt::fit<wrong_mean>(bearings()).estimate(lt::mean_life{}); }),
               mentions("mean() is"));
}

/// Its hazard doubles at a time near which the checks look.
struct with_jump : lt::positive_parameters<double, lt::rate>, lt::hazard_model<with_jump> {
    using positive_parameters::positive_parameters;
    [[nodiscard]] double hazard(double x) const { return parameters()[0] * (x < 0.275 ? 1 : 2); }
    [[nodiscard]] double cumulative_hazard(double x) const { return parameters()[0] * std::max(x, 2 * x - 0.275); }
};

TEST_CASE("sound laws pass") {
    for (const declarations::named_law& law : declarations::all_laws()) {
        INFO(law.name);
        CHECK_NOTHROW(lt::check_distribution(law.life));
    }
    CHECK_NOTHROW(lt::check_distribution(own_weibull{0.3, 1e6}));
    CHECK_NOTHROW(lt::check_distribution(with_jump{1}));
    CHECK_NOTHROW(lt::check_distribution(lt::generalized_exponential{2.5, 0.5}));
    CHECK_NOTHROW(lt::check_distribution(lt::lomax{2.5, 3}));
    CHECK_NOTHROW(lt::check_distribution(lt::kumaraswamy{2, 0.7}));
    CHECK_NOTHROW(lt::check_distribution(lt::inverse_gaussian{2, 3}));
}

}  // namespace slips_test
