#pragma once

#include <string>
#include <vector>

#include <lifetest/literature.hpp>

namespace declarations {

namespace lt = lifetest;

struct named_law {
    std::string name;
    lt::any_distribution life;
};

/// Every law that declares its structure, at parameters that suit times between 0.1 and 0.9. A new one needs a line
/// here.
inline const std::vector<named_law>& plain_laws() {
    static const std::vector<named_law> laws{{"exponential", lt::exponential{2}},
                                             {"left-truncated exponential", lt::left_truncated_exponential{3, 0.1}},
                                             {"two-parameter exponential", lt::two_parameter_exponential{0.4, 0.1}},
                                             {"inverse exponential", lt::inverse_exponential{0.4}},
                                             {"Kies", lt::kies{1.1, 1.2}},
                                             {"Weibull", lt::weibull{2.1, 0.6}},
                                             {"Rayleigh", lt::rayleigh{0.4}},
                                             {"lognormal", lt::lognormal{-0.8, 0.7}},
                                             {"loglogistic", lt::loglogistic{2.6, 0.5}},
                                             {"gamma", lt::gamma{2.2, 0.3}},
                                             {"inverse Weibull", lt::inverse_weibull{2.5, 0.4}},
                                             {"normal", lt::normal{0.5, 0.2}},
                                             {"smallest extreme value", lt::smallest_extreme_value{0.55, 0.2}}};
    return laws;
}

inline std::vector<named_law> all_laws() {
    std::vector<named_law> laws = plain_laws();
    laws.insert(laws.end(), {{"residual Weibull", lt::residual{lt::weibull{2.1, 0.6}, 0.2}},
                             {"residual lognormal", lt::residual{lt::lognormal{-0.8, 0.7}, 0.2}},
                             {"residual gamma", lt::residual{lt::gamma{2.2, 0.3}, 0.2}},
                             {"least of 3 loglogistic", lt::minimum{lt::loglogistic{2.6, 0.5}, 3}}});
    return laws;
}

}  // namespace declarations
