#pragma once

namespace lifetest::detail {

/// What the types of a law, a scheme and the priors show of a sample. Each kind needs more code than the one before.
enum class sample_kind {
    rate_alone,   ///< as the next, and the law has no other parameter
    conjugate,    ///< the likelihood reduces to a kernel in a rate that is unknown, and has a gamma prior if any
    exact_times,  ///< no failure is known only to an interval
    any
};

}  // namespace lifetest::detail
