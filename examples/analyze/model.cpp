#include "analysis/model.hpp"

#include <stdexcept>
#include <string>
#include <vector>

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
#include <lifetest/models/competing_risks.hpp>
#include <lifetest/models/defective.hpp>
#include <lifetest/models/mixture.hpp>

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

model of_three_parameters(const lt::any_distribution& life, const std::string& description, const options& chosen) {
    if (chosen.age) {
        refuse("--age does not apply to a law with three parameters; give the ages in an entry column");
    }
    return {life, description};
}

model one_population(distribution_kind kind, const options& chosen) {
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
        case distribution_kind::generalized_exponential:
            return at_age(lt::generalized_exponential{1, 1}, "generalized exponential, F(t) = (1 - exp(-rate t))^shape",
                          chosen);
        case distribution_kind::inverse_weibull:
            return at_age(lt::inverse_weibull{1, 1}, "inverse Weibull, F(t) = exp(-(t / scale)^-shape)", chosen);
        case distribution_kind::gompertz:
            return at_age(lt::gompertz{1, 1}, "Gompertz, h(t) = rate exp(shape t)", chosen);
        case distribution_kind::chen:
            return at_age(lt::chen{1, 1}, "Chen, H(t) = rate (exp(t^shape) - 1)", chosen);
        case distribution_kind::lomax:
            return at_age(lt::lomax{1, 1}, "Lomax, S(t) = (1 + t / scale)^-shape", chosen);
        case distribution_kind::kumaraswamy:
            return at_age(lt::kumaraswamy{1, 1}, "Kumaraswamy, S(t) = (1 - t^shape)^power", chosen);
        case distribution_kind::lindley:
            return at_age(lt::lindley{1}, "Lindley, f(t) = rate^2 (1 + t) exp(-rate t) / (1 + rate)", chosen);
        case distribution_kind::birnbaum_saunders:
            return at_age(lt::birnbaum_saunders{1, 1},
                          "Birnbaum-Saunders: (sqrt(t / scale) - sqrt(scale / t)) / shape is standard normal", chosen);
        case distribution_kind::inverse_gaussian:
            return at_age(lt::inverse_gaussian{1, 1}, "inverse Gaussian with mean scale and variance scale^2 / shape",
                          chosen);
        case distribution_kind::normal:
            return at_age(lt::normal{0, 1}, "normal with mean location and standard deviation scale", chosen);
        case distribution_kind::smallest_extreme_value:
            return at_age(lt::smallest_extreme_value{0, 1},
                          "smallest extreme value, S(t) = exp(-exp((t - location) / scale))", chosen);
        case distribution_kind::three_parameter_weibull:
            return of_three_parameters(lt::three_parameter_weibull{1, 1, 0},
                                       "three-parameter Weibull, S(t) = exp(-((t - location) / scale)^shape), at the "
                                       "local maximum of its likelihood",
                                       chosen);
        case distribution_kind::burr:
            return of_three_parameters(lt::burr{1, 1, 1}, "Burr XII, S(t) = (1 + (t / scale)^shape)^-power", chosen);
        case distribution_kind::exponentiated_weibull:
            return of_three_parameters(lt::exponentiated_weibull{1, 1, 1},
                                       "exponentiated Weibull, F(t) = (1 - exp(-(t / scale)^shape))^power", chosen);
        case distribution_kind::generalized_gamma:
            return of_three_parameters(
                lt::generalized_gamma{0, 1, 1},
                "generalized gamma: log t = location + scale log(shape^2 G) / shape, for G gamma of shape 1 / shape^2",
                chosen);
        default:
            throw std::logic_error{name_of(kind, distribution_forms) + " is not one law"};
    }
}

}  // namespace

model make_model(distribution_kind kind, const options& chosen, const std::vector<std::string>& modes) {
    model life = one_population(kind, chosen);
    if (chosen.defective) {
        life = {lt::defective{life.family, 0.5}, life.description + "; only a share, fraction, of the units can fail"};
    }
    if (chosen.mixture) {
        life = {lt::mixture{life.family, life.family, 0.5},
                "two populations, of which the first has the shorter median and the share fraction; each " +
                    life.description};
    }
    if (!modes.empty()) {
        life = {lt::competing_risks{life.family, modes},
                "the first of " + counted(modes.size(), "independent failure mode") + "; each " + life.description};
    }
    return life;
}

}  // namespace analyze
