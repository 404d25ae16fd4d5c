#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/model/estimand.hpp>
#include <lifetest/model/verdict.hpp>
#include <lifetest/numerics/linear/surface.hpp>

// What the optional members of a `statistical_model` give.

namespace lifetest::detail {

class statistical_model;

/// What is declared of the maximum of a likelihood in one or two unknowns.
struct maximum_verdict {
    verdict existence{};
    bool is_declared = false;
    /// For each parameter, whether the likelihood tends to that of a limiting law as it falls, and as it grows. Unless
    /// it is concave, only comparing values can then settle whether it is higher inside.
    std::array<std::array<bool, 2>, max_parameters> limits{};

    [[nodiscard]] bool has_limit(const unknown_parameter& which, double direction) const {
        return limits[which.index][direction > 0 ? 1 : 0];
    }

    /// Whether the likelihood is known to fall to 0 that way.
    [[nodiscard]] bool falls(const unknown_parameter& which, double direction) const {
        return is_declared && !has_limit(which, direction);
    }
};

/// What is declared of a posterior that is not known to be improper. This base class declares nothing.
class posterior_verdicts {
public:
    bool is_proper = false;  ///< or else undecided

    virtual ~posterior_verdicts() = default;

    [[nodiscard]] virtual verdict of(const moment& /*wanted*/, const dependence& /*what*/) const { return {}; }

    /// Whether the logarithm of a function that grows as this power of it keeps within the order of the log-likelihood.
    /// That of a time does not, since it is a multiple of the spread of the lives.
    [[nodiscard]] virtual bool grows_moderately(const dependence& /*what*/, double /*power*/) const { return false; }
};

/// The likelihood as a function of the conjugate rate, where H(x) = rate * G(x). With x = rate * e^log_unit it is
/// e^log_constant * x^failures * sum of e^log_weight e^(-x * exposure). The unit is the largest G, so nothing
/// overflows.
struct rate_kernel {
    struct summand {
        double log_weight = 0;
        double exposure = 0;
    };

    double failures = 0;
    double log_constant = 0;
    double log_unit = 0;
    trivial_vector<summand> summands{};

    [[nodiscard]] double log_likelihood(double log_rate) const {
        const number x = number::from_log(log_rate + log_unit);
        double sum = -infinity;
        for (const auto& [log_weight, exposure] : summands) {
            sum = log_add(sum, log_weight - times_log(exposure, x.value));
        }
        return log_constant + failures * x.log + sum;
    }
};

/// Unknowns whose posterior widens with another, as a location and coefficients do with the spread of the lives.
struct scale_group {
    std::size_t spread = 0;  ///< a place among the unknowns, like the members
    double sign = 1;         ///< the logarithm of the spread is this times its position
    trivial_vector<std::size_t> members{};
};

/// Where a likelihood rises without bound as some unknowns go to one side. Its ranges are of sheared positions.
struct spike_layout {
    /// The side of one spike, which may be joined to a confidence region.
    struct flank {
        vector positions;   ///< at the end of a range
        std::size_t place;  ///< of the unknown that leads down from there
        double foot;        ///< where that has left the spike
    };

    trivial_vector<interval> clear{};  ///< for each unknown, what a confidence region may take
    std::vector<flank> flanks{};
};

/// The directions in which a likelihood never falls, so that its maximum is no single point. Along a *collinear* one
/// it is level. Along a *separating* one it rises to a limit, in which some of the data are certain.
class level_directions {
public:
    enum class standing { determined, separated, collinear };

    std::size_t collinear_count = 0;
    std::vector<std::string> warnings;

    virtual ~level_directions() = default;

    /// The model without the data that can be made certain.
    [[nodiscard]] virtual const statistical_model& determined_model() const = 0;

    /// Its log-likelihood, less a parabola across each level direction, which picks one of its maxima.
    [[nodiscard]] virtual surface determined_surface() const = 0;

    /// That of all the data, less a parabola across each collinear direction.
    [[nodiscard]] virtual surface whole_surface() const = 0;

    /// A point of `whole` so far along the separating direction from `top` that it reaches a height just short of the
    /// supremum.
    [[nodiscard]] virtual vector near_supremum(const surface& whole, const vector& top, double height) const = 0;

    [[nodiscard]] virtual standing standing_of(const estimand& wanted, const vector& top) const = 0;

    /// Throws `does_not_exist`, with the reason, unless it is determined.
    virtual void require_determined(const estimand& wanted, const vector& top) const = 0;
};

/// The hazards of the units in service, in groups that share their age and their condition.
class fleet_hazards {
public:
    /// Gives the hazard that a unit of each group gains.
    using gains = std::function<void(parameter_view, double*)>;

    vector units;
    double oldest = 0;

    virtual ~fleet_hazards() = default;

    /// The result refers to this object.
    [[nodiscard]] virtual gains within(double wait) const = 0;

    /// The hazard that all the units gain together: for each wait in turn, at up to a chunk of nodes.
    virtual void total_gains(const parameter_draws& nodes, vector_view waits, double* result) const = 0;

    /// About the nanoseconds of one call of `gains`.
    [[nodiscard]] double cost() const { return 200 + 10 * static_cast<double>(units.size()); }
};

/// A cause of failure with parameters, data and priors of its own.
struct independent_mode {
    std::string label;
    std::size_t offset = 0;  ///< of its parameters among those of the whole
    model_request request;
};

}  // namespace lifetest::detail
