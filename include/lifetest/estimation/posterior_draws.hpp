#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include <lifetest/core/detail/share.hpp>
#include <lifetest/estimation/detail/posterior_context.hpp>
#include <lifetest/estimation/detail/target_setting.hpp>
#include <lifetest/estimation/fit.hpp>
#include <lifetest/estimation/posterior_law.hpp>
#include <lifetest/laws/make_law.hpp>

namespace lifetest {

/// A built-in target, or a function from the distribution of lives to the distribution of what is predicted.
template <class T, class D>
concept prediction_target = detail::built_in_target<T> || life_distribution < std::invoke_result_t < const T&,
        const detail::life_of<D>
& >> ;

namespace detail {

/// What a posterior holds, and its draws as well.
template <estimable D>
struct posterior_contents {
    held<D> model;
    std::shared_ptr<const posterior_context> context;

    template <quantity_of<D> Q>
    [[nodiscard]] law_pointer marginal(const Q& wanted) const {
        if constexpr (is_monotone_in<Q, D>()) {
            return context->solution.monotone_marginal(request_for<D>(model, wanted));
        } else {
            return context->solution.marginal(request_for<D>(model, wanted));
        }
    }

    template <prediction_target<D> Target>
    [[nodiscard]] law_pointer predictive(const Target& target) const {
        if constexpr (built_in_target<Target>) {
            return context->solution.predictive(event_of(target, context->source->setting));
        } else {
            return context->solution.predictive(life_function{
                [own = model, target](parameter_view at) { return any_distribution{target(member_at(own, at))}; }});
        }
    }
};

}  // namespace detail

/// Independent draws of the parameters from a posterior.
template <detail::estimable D>
class posterior_draws {
public:
    [[nodiscard]] std::size_t size() const { return points_.size(); }
    /// Those of the law, and then any coefficients.
    [[nodiscard]] std::vector<std::string> parameter_names() const {
        return source_.context->solution.parameter_names();
    }

    /// The values at one draw, in the order of their names.
    [[nodiscard]] std::vector<double> parameters(std::size_t index) const {
        std::vector<double> values = detail::plain_numbers(wide_parameters(index));
        // Where covariates move the time itself, its shift follows the parameters.
        values.resize(source_.context->solution.parameter_count());
        return values;
    }

    /// The distribution at one draw.
    [[nodiscard]] auto operator[](std::size_t index) const requires estimable_distribution<D> || detail::has_life<D> {
        return detail::member_at(source_.model, wide_parameters(index));
    }

    /// The empirical law of a quantity over the draws. It takes every loss and interval, but has no density.
    template <quantity_of<D> Q>
    [[nodiscard]] posterior_law marginal(const Q& wanted) const {
        return detail::as_law(source_.context->solution.over_draws(
            points_, detail::request_for<D>(source_.model, wanted), source_.marginal(wanted)));
    }

    /// The law of a target given each draw, averaged over the draws. It tends to the posterior's own `predictive`.
    template <prediction_target<D> Target>
    [[nodiscard]] posterior_law predictive(const Target& target) const {
        const detail::law_pointer exact = source_.predictive(target);
        if constexpr (detail::built_in_target<Target>) {
            return detail::as_law(source_.context->solution.over_draws(
                points_, detail::event_of(target, source_.context->source->setting), exact));
        } else {
            std::vector<any_distribution> given;
            given.reserve(size());
            while (given.size() < size()) {
                given.emplace_back(target((*this)[given.size()]));
            }
            return detail::as_law(detail::make_mixed_law(given, exact));
        }
    }

private:
    friend detail::access;

    posterior_draws(detail::posterior_contents<D> source, detail::parameter_draws points)
        : source_{std::move(source)}, points_{std::move(points)} {}

    [[nodiscard]] detail::parameter_values wide_parameters(std::size_t index) const {
        return source_.context->solution.at_condition(
            points_[detail::require_count("the index of a draw", index, 0, size() - 1)]);
    }

    detail::posterior_contents<D> source_;
    detail::parameter_draws points_;
};

}  // namespace lifetest
