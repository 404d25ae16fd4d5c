#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <lifetest/core/detail/stable_vector.hpp>
#include <lifetest/existence/large_scale_end.hpp>
#include <lifetest/existence/location_ends.hpp>
#include <lifetest/existence/small_scale_end.hpp>
#include <lifetest/model/parameter_space.hpp>
#include <lifetest/model/verdict.hpp>

namespace lifetest::detail {

/// The ways in which the parameters can leave every bounded set.
enum class parameter_end { shorter, longer, small_scale, large_scale, location_bound };

inline constexpr std::array parameter_ends{parameter_end::large_scale, parameter_end::small_scale,
                                           parameter_end::longer, parameter_end::shorter,
                                           parameter_end::location_bound};

/// What a sample may have, as far as the types show.
struct sample_traits {
    bool has_scale = true;  ///< as an unknown
    bool has_mixtures = true;
    bool may_lack_orders = true;
};

/// 1 if the integrand, with the length that goes with it, grows without bound towards an end; -1 if it falls to 0, or
/// the end is closed; 0 if it levels off. The factors must be merged.
template <bool HasScale>
[[gnu::cold]] int trend_towards(parameter_end end, const integrand_orders<>& f) {
    switch (end) {
        case parameter_end::shorter:
            return trend_in_location(f, shorter_lives);
        case parameter_end::longer:
            return trend_in_location(f, longer_lives);
        case parameter_end::small_scale:
        case parameter_end::large_scale:
            if constexpr (HasScale) {
                if (end == parameter_end::small_scale) {
                    return f.scale.lower > 0 ? -1 : small_scale_end<>{f}.trend();
                }
                return f.scale.upper < infinity ? -1 : large_scale_end<>{f}.trend();
            }
            return -1;
        default:
            const growth length{.log_x = f.integrates_location ? -1.0 : 0.0};
            const growth at_zero = f.location.lower == 0 ? f.location_at_zero : growth{};
            const int worst = std::max((at_zero + length).trend(), (f.location_at_bound + length).trend());
            // A likelihood that stays finite at a closed end attains its value there.
            return f.location.length() == 0 || (worst == 0 && !f.integrates_location) ? -1 : worst;
    }
}

/// The orders of a likelihood over a parameter space. A mixture is a sum of products, so there is an integrand for each
/// that may be the largest.
template <on_demand = 0>
class model_orders {
public:
    /// Empty if the distribution declares nothing. The space must outlive the result.
    template <sample_traits Sample>
    [[gnu::cold]] static std::optional<model_orders> of(const parameter_space& space, const likelihood_terms& terms) {
        if (!space.law().has_orders()) {
            return std::nullopt;
        }
        model_orders result{space.law()};
        result.trend_ = detail::trend_towards<Sample.has_scale>;
        integrand_orders<>& f = result.integrands_[0];
        for (std::size_t i = 0; i < space.law().facts().specs.size(); ++i) {
            f.confine(space.role_of(i), space.range_of(i));
        }
        for (const auto& [time, weight] : terms.densities) {
            f.add_density(time, weight);
        }
        for (const auto& [time, weight] : terms.survivals) {
            f.add_survival(time, weight);
        }
        for (const auto& [time, weight] : terms.cdfs) {
            f.add_cdf(time, weight);
        }
        for (const auto& [lower, upper, weight] : terms.intervals) {
            f.add_interval(lower, upper, weight);
        }
        if constexpr (Sample.has_mixtures) {
            for (const auto& mixture : terms.mixtures) {
                if (!result.add_mixture(mixture)) {
                    return std::nullopt;
                }
            }
        }
        result.multiply([](integrand_orders<>& /*f*/) {});
        return result;
    }

    /// No data yet, and no range for any parameter.
    [[gnu::cold]] explicit model_orders(const family& model) : model_{&model} {
        const life_structure& law = *model.facts().structure;
        integrand_orders<>& f = integrands_.emplace_back(integrand_orders<>{law});
        if (std::none_of(law.roles.begin(), law.roles.end(), moves_location)) {
            f.confine(parameter_role::location, {law.fixed_location, law.fixed_location});
        }
        if (scale_index() == max_parameters) {
            f.confine(parameter_role::scale, {law.fixed_scale, law.fixed_scale});
        }
    }

    [[nodiscard]] const family& model() const { return *model_; }
    /// The ranges and the law, which all the integrands share.
    [[nodiscard]] const integrand_orders<>& first() const { return integrands_.front(); }

    /// Of the parameter with this name, which may be that of the conjugate rate.
    [[nodiscard]] parameter_role role_of(std::string_view name) const {
        return is_alias(*model_, name) ? first().law.conjugate_role()
                                       : first().law.roles[resolve_parameter(*model_, name)];
    }

    void multiply(function_ref<void(integrand_orders<>&)> add_factors) {
        for (integrand_orders<>& f : integrands_) {
            add_factors(f);
            f.merge_factors();
        }
    }

    [[nodiscard]] int trend_towards(parameter_end end) const {
        int worst = -1;
        for (const integrand_orders<>& f : integrands_) {
            worst = std::max(worst, trend_(end, f));
        }
        return worst;
    }

    /// Whether the integral is finite. The reason goes on from "it diverges".
    [[nodiscard]] verdict integrability() const {
        for (const parameter_end end : parameter_ends) {
            if (trend_towards(end) >= 0) {
                return verdict::no(in_words(end));
            }
        }
        return verdict::yes();
    }

    [[nodiscard, gnu::cold]] std::string in_words(parameter_end end) const {
        if (end == parameter_end::shorter || end == parameter_end::longer) {
            return end == parameter_end::shorter ? "as lives get shorter" : "as lives get longer";
        }
        if (end == parameter_end::location_bound) {
            return "as the location nears an end of its range";
        }
        const bool grows =
            (end == parameter_end::large_scale) == (first().law.roles[scale_index()] == parameter_role::scale);
        return concat({"as the ", model_->facts().specs[scale_index()].tag.name(), grows ? " grows" : " falls to 0"});
    }

private:
    /// Pooled samples double the integrands at most, so this allows ten independent pools.
    static constexpr std::size_t max_integrands = 1024;

    [[nodiscard]] std::size_t scale_index() const {
        const auto& roles = first().law.roles;
        const auto is_scale = [](parameter_role role) { return role != parameter_role::none && !moves_location(role); };
        return static_cast<std::size_t>(std::find_if(roles.begin(), roles.end(), is_scale) - roles.begin());
    }

    /// Among components that differ only in their first time, the earliest is the largest up to a constant.
    [[gnu::cold]] bool add_mixture(const std::vector<mixture_component>& mixture) {
        std::map<std::array<double, 3>, double> earliest;
        for (const auto& [log_weight, early, late] : mixture) {
            double& time = earliest.try_emplace({early.weight, late.time, late.weight}, early.time).first->second;
            time = std::min(time, early.time);
        }
        if (earliest.size() * integrands_.size() > max_integrands) {
            return false;
        }
        stable_vector<integrand_orders<>> products;
        for (const auto& [key, time] : earliest) {
            for (const integrand_orders<>& f : integrands_) {
                integrand_orders<>& product = products.emplace_back(f);
                product.add_survival(time, key[0]);
                product.add_survival(key[1], key[2]);
            }
        }
        integrands_ = std::move(products);
        return true;
    }

    int (*trend_)(parameter_end, const integrand_orders<>&) = detail::trend_towards<false>;
    const family* model_;
    stable_vector<integrand_orders<>> integrands_;
};

}  // namespace lifetest::detail
