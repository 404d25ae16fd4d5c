#pragma once

#include <cstddef>
#include <exception>
#include <limits>
#include <map>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include <boost/math/distributions/uniform.hpp>

#include "calibration/experiments.hpp"
#include "support/checks.hpp"

namespace calibration {

using named_quantity = std::pair<std::string, lt::quantity>;

struct model_case {
    std::string name;
    std::size_t replications;
    truth model;
    experiment run;
    std::vector<named_quantity> quantities;
};

/// Enough to repeat a replication that threw.
inline std::string describe(const lt::any_distribution& life, const lt::likelihood& data) {
    std::ostringstream text;
    text.precision(17);
    text << "truth:";
    for (const double value : life.parameters()) {
        text << ' ' << value;
    }
    const auto list = [&text](const char* name, const std::vector<lt::weighted_time>& terms) {
        for (const auto& [time, weight] : terms) {
            text << '\n' << name << '(' << time << ")^" << weight;
        }
    };
    list("f", data.terms().densities);
    list("S", data.terms().survivals);
    list("F", data.terms().cdfs);
    for (const auto& [lower, upper, weight] : data.terms().intervals) {
        text << "\nP(" << lower << ", " << upper << ")^" << weight;
    }
    return text.str();
}

/// Adds what every case checks: its quantities and a future sample.
inline void hide_common(outcome& result, const model_case& subject, const lt::any_distribution& life, engine& random) {
    std::vector<named_quantity> wanted = subject.quantities;
    // The prior itself would pass every check of a fixed quantity, but not one of a quantity that the data choose.
    if (const lt::likelihood data = result.data.likelihood(); !data.terms().densities.empty()) {
        wanted.emplace_back("reliability at a failure", lt::reliability{data.terms().densities.back().time});
    }
    for (const auto& entry : wanted) {
        result.hide_quantity(entry.first, entry.second, lt::evaluate(entry.second, life));
    }
    if (lt::survival(life, std::numeric_limits<double>::max()) < 1e-9) {  // or else a life may be infinite
        result.hide("future failure", lt::future_failure{2, 5}, sorted_lives(5, life, random)[1]);
    }
}

/// For each hidden value, the Kolmogorov-Smirnov p-value of its distribution function's being uniform.
inline std::map<std::string, double> uniformity(const model_case& subject, std::size_t replications) {
    std::seed_seq seed(subject.name.begin(), subject.name.end());
    engine random{seed};
    const lt::any_distribution family = subject.model.draw(random);
    std::map<std::string, std::vector<double>> shares;
    for (std::size_t i = 0; i < replications; ++i) {
        const lt::any_distribution life = subject.model.draw(random);
        outcome result = subject.run(life, random);
        hide_common(result, subject, life, random);
        const double jitter = between(0, 1, random);
        std::string step = "the posterior";
        try {
            const posterior given = result.analyse(family, subject.model.priors);
            for (const hidden_value& hidden : result.hidden) {
                step = hidden.name + " at " + Catch::StringMaker<double>::convert(hidden.value);
                // Some hundred replications cannot see a fourth digit. A count is quick as it is.
                const lt::posterior_law full = hidden.law(given);
                const lt::posterior_law law = hidden.is_count ? full : lt::detail::for_drawing(full);
                const double step_height = hidden.is_count ? lt::pdf(law, hidden.value) : 0;
                shares[hidden.name].push_back(lt::cdf(law, hidden.value) - jitter * step_height);
            }
        } catch (const std::exception& error) {
            FAIL_CHECK("replication " << i << ", " << step << ": " << error.what() << '\n'
                                      << describe(life, result.data.likelihood()));
        }
    }
    std::map<std::string, double> p_values;
    for (const auto& [name, values] : shares) {
        p_values[name] = lt::kolmogorov_smirnov(values, lt::boost_adapter{boost::math::uniform{}}).p_value;
    }
    return p_values;
}

}  // namespace calibration
