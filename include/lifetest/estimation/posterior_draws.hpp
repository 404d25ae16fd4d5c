#pragma once

#include <cstddef>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include <lifetest/estimation/fit.hpp>
#include <lifetest/estimation/posterior_law.hpp>
#include <lifetest/prediction/detail/prediction_seam.hpp>

namespace lifetest {

/// A built-in target, or a function from the distribution of lives to the distribution of what is predicted.
template <class T, class D>
concept prediction_target = detail::built_in_target<T> || life_distribution<std::invoke_result_t<const T&, const D&>>;

namespace detail {

inline std::vector<std::string> parameter_names_of(const any_distribution& model, const prediction_basis& basis) {
    std::vector<std::string> names =
        basis.data->design ? basis.data->design->coefficient_names() : std::vector<std::string>{};
    const std::vector<parameter_spec> specs = model.parameter_list();
    for (auto each = specs.rbegin(); each != specs.rend(); ++each) {
        names.emplace(names.begin(), each->tag.name());
    }
    return names;
}

template <estimable_distribution D, prediction_target<D> Target>
law_pointer predictive_law_of(const D& model, const prediction_basis& basis, const Target& target) {
    if constexpr (built_in_target<Target>) {
        return detail::law_of_event(basis, target.describe(*basis.setting));
    } else {
        const auto given = [model, target](parameter_view at) {
            return any_distribution{target(member_at(model, at))};
        };
        return basis.multivariate ? basis.multivariate->mixed_life(given, basis.shift)
                                  : make_mixed_life_law(basis.nested, given);
    }
}

}  // namespace detail

/// Independent draws of the parameters from a posterior.
template <estimable_distribution D>
class posterior_draws {
public:
    posterior_draws(detail::internal, D model, detail::prediction_basis source, detail::parameter_draws points)
        : model_{std::move(model)}, source_{std::move(source)}, points_{std::move(points)} {}

    [[nodiscard]] std::size_t size() const { return points_.size(); }

    /// Those of the law, and then any coefficients.
    [[nodiscard]] std::vector<std::string> parameter_names() const {
        return detail::parameter_names_of(model_, source_);
    }
    [[nodiscard]] const detail::parameter_draws& points(detail::internal) const { return points_; }

    /// The distribution at one draw.
    [[nodiscard]] D operator[](std::size_t index) const {
        return detail::member_at(model_, points_[detail::require_count("the index of a draw", index, 0, size() - 1)]);
    }

    /// The empirical law of a quantity over the draws. It takes every loss and interval, but has no density.
    template <quantity_of<D> Q>
    [[nodiscard]] posterior_law marginal(const Q& wanted) const {
        const detail::quantity_request request = detail::request_for(model_, wanted);
        return {detail::internal{}, source_.multivariate
                                        ? source_.multivariate->empirical(points_, request, source_.shift)
                                        : detail::make_empirical_law(source_.nested, points_, request)};
    }

    /// The law of a target given each draw, averaged over the draws. It tends to the posterior's own `predictive`.
    template <prediction_target<D> Target>
    [[nodiscard]] posterior_law predictive(const Target& target) const {
        const detail::law_pointer exact = detail::predictive_law_of(model_, source_, target);
        if constexpr (detail::built_in_target<Target>) {
            return {detail::internal{},
                    detail::law_over_draws(model_, source_, points_, target.describe(*source_.setting), exact)};
        } else {
            std::vector<any_distribution> given;
            given.reserve(size());
            while (given.size() < size()) {
                given.emplace_back(target((*this)[given.size()]));
            }
            return {detail::internal{}, detail::law_over_draws(given, exact)};
        }
    }

private:
    D model_;
    detail::prediction_basis source_;
    detail::parameter_draws points_;
};

}  // namespace lifetest
