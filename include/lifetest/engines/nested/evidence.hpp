#pragma once

#include <cmath>

#include <lifetest/engines/nested/joint_posterior.hpp>

namespace lifetest::detail {

inline double log_prior_total(const prior_entry& entry, const parameter_spec& spec, const number& likely) {
    const axis line{overlap(natural_range(spec), entry.support)};
    const verdict propriety = prior_is_proper(entry, line.range());
    if (propriety.is_no()) {
        return infinity;
    }
    if (const auto& gamma = entry.as_gamma) {
        return log_gamma(gamma->shape) - gamma->shape * std::log(gamma->exposure);
    }
    const auto density = [&](double position) {
        return plain_node{entry.log_density(line.value(position)) + line.log_slope(position)};
    };
    const double start = line.position(likely);
    return plain_density{one_by_one(density), {.start = is_finite(start) ? start : 0, .is_proper = propriety.is_yes()}}
        .log_total();
}

/// The integral of the prior's density over the whole range of the parameters, not only what the data leave.
inline double log_prior_total(const joint_posterior& posterior, const prior_set& priors) {
    const parameter_space& space = posterior.space();
    if (!posterior.prior().is_product()) {
        try {
            return joint_posterior{space.shared_model(), likelihood_terms{}, priors}.log_total();
        } catch (const does_not_exist&) {
            return infinity;
        }
    }
    double sum = 0;
    const point mode = joint_posterior::typical_point(posterior.central(), 0);
    for (const auto& which : {space.inner(), space.outer()}) {
        if (which) {
            const double total = log_prior_total(posterior.prior().entry(which->index),
                                                 space.model().facts().specs[which->index], mode[which->index]);
            if (total == infinity) {
                return total;
            }
            sum += total;
        }
    }
    return sum;
}

inline void require_normalised(double log_prior) {
    if (log_prior == infinity) {
        throw does_not_exist{
            "the marginal likelihood does not exist: it needs a proper prior on every unknown parameter"};
    }
    if (!is_finite(log_prior)) {
        throw not_converged{"the prior could not be normalised to full accuracy"};
    }
}

inline double log_evidence(const joint_posterior& posterior, const prior_set& priors) {
    const double log_prior = log_prior_total(posterior, priors);
    require_normalised(log_prior);
    return posterior.log_total() - log_prior;
}

}  // namespace lifetest::detail
