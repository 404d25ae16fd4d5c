#pragma once

#include <concepts>
#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/lifetest.hpp>

#include "findings.hpp"

namespace reproduce {

struct named_prior {
    template <lt::prior_argument... Parts>
    explicit named_prior(const char* title, const Parts&... given) : name{title} {
        (parts.add(given), ...);
    }

    std::string name;
    lt::prior_set parts;
};

struct point_summary {
    std::string name;
    std::function<double(const lt::posterior_law&)> of;
};

template <lt::loss_function Loss>
point_summary under(const std::string& name, const Loss& loss) {
    return {name, [loss](const lt::posterior_law& law) { return lt::bayes_estimate(law, loss); }};
}

inline point_summary posterior_mean() { return under("mean", lt::squared_error{}); }

/// The losses that both papers on pooled samples compare.
inline std::vector<point_summary> three_losses() {
    return {posterior_mean(), under("LINEX 0.5", lt::linex{0.5}), under("entropy 0.5", lt::general_entropy{0.5})};
}

/// A quantity, and the Bayes figures that a paper gives for it.
struct estimand {
    std::string name;
    lt::quantity quantity;
    std::vector<point_summary> points{posterior_mean()};
    bool with_interval = false;
};

/// A study of the ML and Bayes estimates. A replication makes one fit, and one posterior for each prior.
template <lt::estimable_distribution D, std::copy_constructible Plan>
auto estimation_study(const D& truth, const Plan& plan, const std::vector<named_prior>& priors,
                      const std::vector<estimand>& estimands) {
    using data = decltype(plan.simulate(truth, std::declval<lt::study_engine&>()));
    using laws = std::vector<lt::posterior_law>;
    lt::study study{truth, plan};
    const lt::shared_analysis fitted{[truth](const data& sample) { return lt::fit(truth, sample); }};
    for (const estimand& each : estimands) {
        study.add(each.name + ": ML", each.quantity, fitted,
                  [wanted = each.quantity](const lt::likelihood_fit<D>& fit) { return fit.estimate(wanted); });
    }
    for (const named_prior& prior : priors) {
        const lt::shared_analysis marginals{[truth, prior, estimands](const data& sample) {
            const auto posterior = lt::posterior(truth, sample, prior.parts);
            laws all;
            for (const estimand& each : estimands) {
                all.push_back(posterior.marginal(each.quantity));
            }
            return all;
        }};
        for (std::size_t i = 0; i < estimands.size(); ++i) {
            const estimand& each = estimands[i];
            const std::string start = each.name + ": " + prior.name + ", ";
            for (const point_summary& point : each.points) {
                study.add(start + point.name, each.quantity, marginals,
                          [i, point](const laws& all) { return point.of(all[i]); });
            }
            if (each.with_interval) {
                study.add(start + "interval", each.quantity, marginals,
                          [i](const laws& all) { return lt::equal_tailed(all[i]); });
            }
        }
    }
    return study;
}

/// The same figures for one data set.
template <lt::estimable_distribution D, lt::sampling_scheme S>
figure_table estimate_table(const D& model, const S& data, const std::vector<named_prior>& priors,
                            const std::vector<estimand>& estimands) {
    figure_table table{{"figure", "value"}};
    const auto fit = lt::fit(model, data);
    for (const estimand& each : estimands) {
        table.line(each.name + ": ML").add(fit.estimate(each.quantity));
        for (const named_prior& prior : priors) {
            const lt::posterior_law law = lt::posterior(model, data, prior.parts).marginal(each.quantity);
            const std::string start = each.name + ": " + prior.name + ", ";
            for (const point_summary& point : each.points) {
                table.line(start + point.name).add(point.of(law));
            }
            if (each.with_interval) {
                const lt::interval range = lt::equal_tailed(law);
                table.line(start + "lower").add(range.lower).line(start + "upper").add(range.upper);
            }
        }
    }
    return table;
}

/// The size of the bias and the RMSE of each Bayes estimate under one prior, or with none of the ML estimate.
inline void compare_risks(const simulated& setting, comparison& with, printed_figures& printed, const estimand& wanted,
                          const std::optional<std::string>& prior) {
    for (std::size_t i = 0; i < (prior ? wanted.points.size() : 1); ++i) {
        for (const measure& what : {measures::bias, measures::rmse}) {
            setting.compare(with, printed, wanted.name + ": " + (prior ? *prior + ", " + wanted.points[i].name : "ML"),
                            what);
        }
    }
}

inline void compare_estimates(const figure_table& ours, comparison& with, printed_figures& printed,
                              const estimand& wanted, const std::string& prior) {
    for (const point_summary& point : wanted.points) {
        ours.compare(with, printed, wanted.name + ": " + prior + ", " + point.name);
    }
}

}  // namespace reproduce
