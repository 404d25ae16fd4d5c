#include "analysis/model.hpp"

#include <stdexcept>
#include <string>

#include <lifetest/distributions/exponential.hpp>
#include <lifetest/distributions/gamma.hpp>
#include <lifetest/distributions/inverse_exponential.hpp>
#include <lifetest/distributions/kies.hpp>
#include <lifetest/distributions/left_truncated_exponential.hpp>
#include <lifetest/distributions/loglogistic.hpp>
#include <lifetest/distributions/lognormal.hpp>
#include <lifetest/distributions/rayleigh.hpp>
#include <lifetest/distributions/residual.hpp>
#include <lifetest/distributions/two_parameter_exponential.hpp>
#include <lifetest/distributions/weibull.hpp>

#include "text/number_text.hpp"

namespace analyze {
namespace {

namespace lt = lifetest;

/// The adaptor must wrap the concrete type: that is how the library still finds the family's shortcuts.
template <lt::estimable_distribution D>
model at_age(const D& life, const std::string& description, const options& chosen) {
    if (!chosen.age) {
        return {life, description};
    }
    return {in_context("--age",
                       [&] {
                           return lt::residual<D>{life, *chosen.age / chosen.divisor};
                       }),
            description + "; the times are residual lives at age " + exact_text(*chosen.age)};
}

model kies_model(const options& chosen) {
    const lt::interval bounds = chosen.bounds.value_or(lt::interval{0, chosen.divisor});
    return at_age(lt::kies{1, 1, {bounds.lower / chosen.divisor, bounds.upper / chosen.divisor}},
                  "Kies from a = " + exact_text(bounds.lower) + " to b = " + exact_text(bounds.upper) +
                      ", S(t) = exp(-rate ((t - a) / (b - t))^shape)",
                  chosen);
}

}  // namespace

model make_model(distribution_kind kind, const options& chosen) {
    switch (kind) {
        case distribution_kind::exponential:
            return at_age(lt::exponential{1}, "exponential, S(t) = exp(-rate t)", chosen);
        case distribution_kind::left_truncated_exponential:
            return at_age(lt::left_truncated_exponential{1, 0},
                          "left-truncated exponential, S(t) = exp(-rate (t - location))", chosen);
        case distribution_kind::two_parameter_exponential:
            return at_age(lt::two_parameter_exponential{1, 0},
                          "two-parameter exponential, S(t) = exp(-(t - location) / scale)", chosen);
        case distribution_kind::inverse_exponential:
            return at_age(lt::inverse_exponential{1}, "inverse exponential, F(t) = exp(-scale / t)", chosen);
        case distribution_kind::kies:
            return kies_model(chosen);
        case distribution_kind::weibull:
            return at_age(lt::weibull{1, 1}, "Weibull, S(t) = exp(-(t / scale)^shape)", chosen);
        case distribution_kind::rayleigh:
            return at_age(lt::rayleigh{1}, "Rayleigh, S(t) = exp(-(t / scale)^2 / 2)", chosen);
        case distribution_kind::lognormal:
            return at_age(lt::lognormal{0, 1}, "lognormal: log t has mean location and standard deviation scale",
                          chosen);
        case distribution_kind::loglogistic:
            return at_age(lt::loglogistic{1, 1}, "loglogistic, S(t) = 1 / (1 + (t / scale)^shape)", chosen);
        case distribution_kind::gamma:
            return at_age(lt::gamma{1, 1}, "gamma, f(t) proportional to t^(shape - 1) exp(-t / scale)", chosen);
        default:
            throw std::logic_error{name_of(kind, distribution_forms) + " has no likelihood fit"};
    }
}

}  // namespace analyze
