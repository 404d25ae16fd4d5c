#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <lifetest/core/detail/share.hpp>
#include <lifetest/core/detail/stable_vector.hpp>
#include <lifetest/model/conditional_family.hpp>
#include <lifetest/model/declarations.hpp>
#include <lifetest/model/matched_priors.hpp>
#include <lifetest/numerics/quadrature/tabulated_density.hpp>

namespace lifetest::detail {

using model_pointer = std::shared_ptr<const statistical_model>;

/// All that an engine knows of a model: its unknowns, its priors, its log-likelihood, its starts and its law of life.
/// Every other member is optional, and its default takes the general path.
class statistical_model : public parameter_space {
public:
    struct traits {
        double log_constant = 0;  ///< what `log_likelihood` leaves out
        double sample_size = unknown;
        double cost =
            1000;  ///< about the nanoseconds of one evaluation. Budgets are counted in these, so every run is the same
        /// It may have conditions, several maxima or only a local one, which nested searches do not allow for.
        bool needs_general_search = false;
        bool has_independent_modes = false;
        bool has_one_branch = false;  ///< every profile of the likelihood can be followed from its maximum

        bool has_rate_kernel = false;
        double exact_failures = 0;           ///< the power of the rate in that kernel
        bool is_log_concave = false;         ///< in the location over the scale of a declared law, and in 1 / scale
        bool has_many_smooth_terms = false;  ///< so that a polynomial would be quicker than their sum
        double valley_depth =
            0;  ///< positive if the log-likelihood may have several modes: the deepest valley between them
        double band_width = 0;  ///< of the bands of time over which the law was smooth enough to condense the data

        /// The likelihood is the same under other labels of its parts, and is level where one of them explains all.
        bool has_labels = false;
        bool are_labels_alike = false;  ///< beforehand, but for their shares
        /// The place of an unknown whose value or logarithm, times `label_sign`, lowers `label_disorder` one for one.
        std::optional<std::size_t> label_place{};
        double label_sign = 1;
    };

    virtual ~statistical_model() = default;

    [[nodiscard]] const traits& facts() const { return facts_; }

    /// Of a model that was made for a posterior.
    [[nodiscard]] const matched_priors<>& priors() const { return *priors_; }

    /// Unknown where it cannot be evaluated. The `positions` of these values may be empty; they keep the digits of a
    /// small gap to a threshold.
    [[nodiscard]] virtual double log_likelihood(parameter_view at, vector_view positions) const = 0;

    /// The same parameters and priors with a likelihood of 1.
    [[nodiscard]] virtual model_pointer without_data() const = 0;

    /// The model must outlive the result.
    [[nodiscard]] virtual estimand estimand_of(const quantity_request& wanted, const regressor_shift& shift) const = 0;

    /// Throws `does_not_exist` if the posterior is improper.
    [[nodiscard]] virtual std::shared_ptr<const posterior_verdicts> verdicts() const {
        return share<posterior_verdicts>();
    }

    /// Throws `does_not_exist` if it knows a reason why a search found no maximum.
    virtual void explain_missing_maximum() const {}

    // Conditions.

    [[nodiscard]] virtual regressor_shift shift_to(const condition& /*other*/) const {
        fail<invalid_input>({"a condition is given, but the data must have covariates for that"});
    }
    [[nodiscard]] virtual regressor_shift shift_to_entry(std::uint32_t /*entry*/) const { return {}; }

    /// Takes the law to another condition.
    virtual void shift(std::span<number> /*at*/, vector_view /*by*/) const {}

    /// Adds to what depends on the law at the use condition the unknowns that take it to another. With no `shift`, that
    /// may be any.
    virtual void add_condition(dependence& /*made_of*/, const regressor_shift* /*shift*/) const {}

    // With one or two unknowns.

    /// Where to search for the inner parameter, given the outer.
    [[nodiscard]] virtual search_hints inner_hints(const point& /*base*/) const { return plain_hints(*inner()); }

    /// At several inner positions.
    virtual void log_likelihoods(const conditional_family<>& members, vector_view positions, double* result) const {
        for (const double position : positions) {
            *result++ = log_likelihood(members.at(position), {});
        }
    }

    /// If `has_rate_kernel`. `unit` is a member of the family whose rate is 1.
    [[nodiscard]] virtual rate_kernel kernel(const point& /*unit*/) const { return {}; }

    /// The likelihood has a corner where a threshold passes one of these.
    [[nodiscard]] virtual vector corner_times() const { return {}; }

    [[nodiscard]] virtual maximum_verdict maximum_exists() const { return {}; }

    /// A maximum that is known to exist, if there is a quicker way to it than a search.
    [[nodiscard]] virtual std::optional<joint_peak> direct_maximum() const { return std::nullopt; }

    /// Nearly the same model with a quicker likelihood, or null.
    [[nodiscard]] virtual model_pointer condensed() const { return nullptr; }

    /// Of a condensed model: one that agrees with the whole at this point to rounding, or null if it does itself.
    [[nodiscard]] virtual model_pointer refined_at(const point& /*at*/) const { return nullptr; }

    // With any number.

    /// At up to a chunk of nodes, whose positions follow one another. A result of minus infinity need not be added to.
    virtual void add_log_likelihoods(const parameter_draws& nodes, vector_view positions, double* result) const {
        for (std::size_t i = 0; i < nodes.size(); ++i) {
            result[i] +=
                result[i] > -infinity ? log_likelihood(nodes[i], positions.subspan(i * dimension(), dimension())) : 0;
        }
    }

    /// The positions from which to search.
    [[nodiscard]] virtual std::vector<vector> starts() const { return {}; }

    /// A model of a sample of the data, whose maxima are good starts, or null.
    [[nodiscard]] virtual model_pointer thinned() const { return nullptr; }

    /// The log-likelihood with its exact derivatives in the positions.
    [[nodiscard]] virtual std::optional<expansion> derivatives(vector_view /*positions*/) const { return std::nullopt; }

    /// Null if the maximum is a point. Throws `does_not_exist` if the likelihood has no bound.
    [[nodiscard]] virtual std::shared_ptr<const level_directions> find_level_directions() const { return nullptr; }

    /// Whether a maximum is an accident of a few observations, and no estimate.
    [[nodiscard]] virtual bool is_spurious(vector_view /*positions*/) const { return false; }

    /// Around these positions of an estimate. Null if none is declared.
    [[nodiscard]] virtual std::shared_ptr<const spike_layout> spikes(vector_view /*estimate*/) const { return nullptr; }

    /// In place, from coordinates that keep their meaning as the law changes its form to positions, or with a
    /// `direction` of -1 back. The Jacobian is 1, and each position depends on the coordinates up to its own. `x` may
    /// hold several points in a row.
    virtual void shear(std::span<double> /*x*/, double /*direction*/) const {}

    /// The distance, in units, within which the likelihood may bend sharply, as it does near a law with a sharp end.
    [[nodiscard]] virtual double edge_width(vector_view /*positions*/) const { return infinity; }

    /// If `has_labels`: positive where they are out of order.
    [[nodiscard]] virtual double label_disorder(parameter_view /*at*/) const { return 0; }

    /// With a `label_place`: the coordinate that takes its place so as to keep the labels in order, and back, which
    /// gives the logarithm of the Jacobian. With `is_centred`, an earlier position moves too.
    virtual double to_log_gap(std::span<double> /*positions*/, bool /*is_centred*/) const { return 0; }
    virtual double from_log_gap(std::span<double> /*positions*/, double /*log_gap*/, bool /*is_centred*/) const {
        return 0;
    }

    /// The same point under the other labels, if there is one.
    [[nodiscard]] virtual std::optional<vector> relabelled(vector_view /*positions*/) const { return std::nullopt; }

    [[nodiscard]] virtual stable_vector<scale_group> scale_groups() const { return {}; }

    /// Needed by a model with more than two unknowns, or a general search.
    [[nodiscard]] virtual std::shared_ptr<const fleet_hazards> fleet(const event& /*wanted*/) const { return nullptr; }

    /// If `has_independent_modes`: models whose likelihoods, priors and survival functions multiply to this one's.
    [[nodiscard]] virtual std::vector<independent_mode> modes() const { return {}; }

    // What follows from the members above.

    static search_hints plain_hints(const unknown_parameter& which) {
        constexpr double first_step = 0.4;  // in the logarithm of a shape: the spread that about five failures leave
        return {which.start, first_step * which.unit, which.unit};
    }

    /// The positions at which a threshold passes the given times, in rising order. None for another parameter.
    template <on_demand = 0>
    [[nodiscard, gnu::cold]] vector corners(const unknown_parameter& which, const vector& times) const {
        vector found;
        for (std::size_t i = 0; which.is_threshold && i < times.size(); ++i) {
            if (const double position = which.line.position(times[i] + law().facts().clock_offset);
                is_finite(position)) {
                found.push_back(position);
            }
        }
        std::sort(found.begin(), found.end());
        return found;
    }

    [[nodiscard]] search_hints outer_hints() const { return plain_hints(*outer()); }

    [[nodiscard]] double height(vector_view positions) const { return log_likelihood(values(positions), positions); }

    [[nodiscard]] parameter_values shifted(parameter_view at, vector_view by) const {
        parameter_values there{at};
        shift(there.all(), by);
        return there;
    }

    [[nodiscard]] bool has_proper_prior(std::size_t index) const {
        const unknown_parameter* which = unknown_at(index);
        return which == nullptr || priors().is_proper(*which);
    }

    /// The advice to give a proper prior to each suspect that lacks one.
    template <on_demand = 0>
    [[nodiscard]] remedy proper_priors_where(function_ref<bool(std::size_t)> is_suspect) const {
        remedy needed{remedy::action::proper_prior};
        for (const unknown_parameter& each : unknowns()) {
            if (is_suspect(each.index) && !priors().is_proper(each)) {
                needed.parameters.push_back(std::string{priors().entry(each.index).name});
            }
        }
        return needed;
    }

    /// If this parameter has one already, it is for all that lack one.
    template <on_demand = 0>
    [[nodiscard, gnu::cold]] remedy proper_prior_for(std::size_t suspect) const {
        return proper_priors_where([&](std::size_t index) { return index == suspect || has_proper_prior(suspect); });
    }

protected:
    explicit statistical_model(const model_request& request)
        : parameter_space{request.law, request.specs}, priors_{request.priors} {}

    [[nodiscard]] const std::shared_ptr<const matched_priors<>>& shared_priors() const { return priors_; }
    [[nodiscard]] bool is_for_posterior() const { return priors_ != nullptr; }

    traits facts_;

private:
    std::shared_ptr<const matched_priors<>> priors_;
};

/// Refuses an improper posterior of one or two unknowns. `evidence` and `reason` go before and after its data.
template <on_demand = 0>
[[noreturn, gnu::cold]] void refuse_improper(const statistical_model& model, std::string_view evidence,
                                             message_parts reason) {
    const double failures = model.data().failures;
    std::vector<remedy> remedies(model.dimension() > 1 && failures != 0 ? 2 : 1);
    remedies.back().kind = remedy::action::known_value;
    remedies.front() = model.proper_priors_where([](std::size_t /*index*/) { return true; });
    refuse_with(concat({"the posterior is improper", evidence, ": with this prior and these data",
                        is_nan(failures) ? std::string{} : concat({" (", failures, " failed)"}), " its integral ",
                        concat(reason)}),
                std::move(remedies));
}

/// The log-likelihood with its derivatives along a frame.
template <on_demand = 0>
expansion expand_likelihood(const statistical_model& model, vector_view positions, const matrix& frame) {
    if (const std::optional<expansion> exact = model.derivatives(positions)) {
        return exact->in(frame);
    }
    return expand_by_differences([&model](vector_view x) { return model.height(x); }, positions, frame, model.units());
}

/// The model must outlive it.
template <on_demand = 0>
surface surface_of(const statistical_model& model) {
    return {[&model](vector_view x) { return model.height(x); },
            [&model](vector_view x, const matrix& frame) { return expand_likelihood(model, x, frame); }, model.units()};
}

}  // namespace lifetest::detail
