#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include <lifetest/schemes/covariates.hpp>

#include "values.hpp"

// Every name that an option accepts. The parsers, their messages and --help all read these tables.
namespace analyze {

template <std::regular Kind>
struct form {
    Kind kind;
    std::string_view name;
    std::string_view arguments{};  ///< what follows the colon, such as "A,B"

    [[nodiscard]] std::string usage() const {
        return std::string{name} + (arguments.empty() ? "" : ":") + std::string{arguments};
    }
};

enum class distribution_kind {
    exponential,
    left_truncated_exponential,
    two_parameter_exponential,
    inverse_exponential,
    kies,
    weibull,
    rayleigh,
    lognormal,
    loglogistic,
    gamma,
    generalized_exponential,
    inverse_weibull,
    gompertz,
    chen,
    lomax,
    kumaraswamy,
    lindley,
    birnbaum_saunders,
    inverse_gaussian,
    normal,
    smallest_extreme_value,
    three_parameter_weibull,
    burr,
    exponentiated_weibull,
    generalized_gamma,
    all
};

inline constexpr auto distribution_forms = std::to_array<form<distribution_kind>>({
    {distribution_kind::exponential, "exponential"},
    {distribution_kind::left_truncated_exponential, "left-truncated-exponential"},
    {distribution_kind::two_parameter_exponential, "two-parameter-exponential"},
    {distribution_kind::inverse_exponential, "inverse-exponential"},
    {distribution_kind::kies, "kies"},
    {distribution_kind::weibull, "weibull"},
    {distribution_kind::rayleigh, "rayleigh"},
    {distribution_kind::lognormal, "lognormal"},
    {distribution_kind::loglogistic, "loglogistic"},
    {distribution_kind::gamma, "gamma"},
    {distribution_kind::generalized_exponential, "generalized-exponential"},
    {distribution_kind::inverse_weibull, "inverse-weibull"},
    {distribution_kind::gompertz, "gompertz"},
    {distribution_kind::chen, "chen"},
    {distribution_kind::lomax, "lomax"},
    {distribution_kind::kumaraswamy, "kumaraswamy"},
    {distribution_kind::lindley, "lindley"},
    {distribution_kind::birnbaum_saunders, "birnbaum-saunders"},
    {distribution_kind::inverse_gaussian, "inverse-gaussian"},
    {distribution_kind::normal, "normal"},
    {distribution_kind::smallest_extreme_value, "smallest-extreme-value"},
    {distribution_kind::three_parameter_weibull, "three-parameter-weibull"},
    {distribution_kind::burr, "burr"},
    {distribution_kind::exponentiated_weibull, "exponentiated-weibull"},
    {distribution_kind::generalized_gamma, "generalized-gamma"},
    {distribution_kind::all, "all"},
});

/// The laws with three parameters often have no maximum, or only a local one, so they are fitted by name alone.
inline bool is_ranked(distribution_kind kind, bool with_more_laws) {
    return kind <= (with_more_laws ? distribution_kind::smallest_extreme_value : distribution_kind::gamma);
}

inline constexpr auto covariate_forms = std::to_array<form<lifetest::covariate_kind>>({
    {lifetest::covariate_kind::linear, "linear"},
    {lifetest::covariate_kind::inverse_power, "log"},
    {lifetest::covariate_kind::arrhenius, "arrhenius"},
    {lifetest::covariate_kind::factor, "factor"},
});

enum class scheme_kind {
    field,
    type1,
    type2,
    type1_hybrid,
    type2_hybrid,
    progressive,
    progressive_type1_hybrid,
    progressive_type2_hybrid,
    adaptive_progressive,
    records,
    lower_records,
    pooled_type2,
    pooled_records
};

inline constexpr auto scheme_forms = std::to_array<form<scheme_kind>>({
    {scheme_kind::field, "field"},
    {scheme_kind::type1, "type1"},
    {scheme_kind::type2, "type2"},
    {scheme_kind::type1_hybrid, "type1-hybrid"},
    {scheme_kind::type2_hybrid, "type2-hybrid"},
    {scheme_kind::progressive, "progressive"},
    {scheme_kind::progressive_type1_hybrid, "progressive-type1-hybrid"},
    {scheme_kind::progressive_type2_hybrid, "progressive-type2-hybrid"},
    {scheme_kind::adaptive_progressive, "adaptive-progressive"},
    {scheme_kind::records, "records"},
    {scheme_kind::lower_records, "lower-records"},
    {scheme_kind::pooled_type2, "pooled-type2"},
    {scheme_kind::pooled_records, "pooled-records"},
});

inline bool is_timed_progressive(scheme_kind kind) {
    return kind >= scheme_kind::progressive_type1_hybrid && kind <= scheme_kind::adaptive_progressive;
}

enum class direction_kind { x_on_y, y_on_x };

inline constexpr auto direction_forms = std::to_array<form<direction_kind>>({
    {direction_kind::x_on_y, "x-on-y"},
    {direction_kind::y_on_x, "y-on-x"},
});

enum class prior_kind { gamma, gamma_moments, normal, lognormal, uniform, known, conjugate, jeffreys };

inline constexpr auto prior_forms = std::to_array<form<prior_kind>>({
    {prior_kind::gamma, "gamma", "SHAPE,RATE"},
    {prior_kind::gamma_moments, "gamma-moments", "MEAN,VARIANCE"},
    {prior_kind::normal, "normal", "MEAN,SD"},
    {prior_kind::lognormal, "lognormal", "LOG_MEAN,LOG_SD"},
    {prior_kind::uniform, "uniform", "LOWER,UPPER"},
    {prior_kind::known, "known", "VALUE"},
    {prior_kind::conjugate, "conjugate", "G,H,C,B"},
    {prior_kind::jeffreys, "jeffreys"},
});

enum class loss_kind { squared, absolute, linex, entropy, precautionary, weighted };

inline constexpr auto loss_forms = std::to_array<form<loss_kind>>({
    {loss_kind::squared, "squared"},
    {loss_kind::absolute, "absolute"},
    {loss_kind::linex, "linex", "V"},
    {loss_kind::entropy, "entropy", "D"},
    {loss_kind::precautionary, "precautionary"},
    {loss_kind::weighted, "weighted", "P"},
});

enum class target_kind {
    remaining,
    removed,
    future,
    record,
    lower_record,
    next_record,
    remaining_life,
    next_failure,
    failures_within,
    average
};

inline bool continues_a_sample(target_kind kind) {
    return kind == target_kind::remaining || kind == target_kind::removed || kind == target_kind::next_record;
}

inline constexpr auto target_forms = std::to_array<form<target_kind>>({
    {target_kind::remaining, "remaining", "S"},
    {target_kind::removed, "removed", "I,J"},
    {target_kind::future, "future", "Q/N"},
    {target_kind::record, "record", "K"},
    {target_kind::lower_record, "lower-record", "K"},
    {target_kind::next_record, "next-record", "K"},
    {target_kind::remaining_life, "remaining-life", "AGE"},
    {target_kind::next_failure, "next-failure"},
    {target_kind::failures_within, "failures-within", "TIME"},
    {target_kind::average, "average", "K"},
});

template <std::regular Kind, std::size_t Count>
std::string usage_of(const std::array<form<Kind>, Count>& forms) {
    std::vector<std::string> usages(Count);
    std::transform(forms.begin(), forms.end(), usages.begin(), [](const form<Kind>& one) { return one.usage(); });
    return joined(usages);
}

template <std::regular Kind, std::size_t Count>
form<Kind> find_form(std::string_view name, const std::array<form<Kind>, Count>& forms) {
    const auto found = std::find_if(forms.begin(), forms.end(), [name](const auto& one) { return one.name == name; });
    if (found == forms.end()) {
        refuse("the name must be one of " + usage_of(forms));
    }
    return *found;
}

template <std::regular Kind, std::size_t Count>
std::string name_of(Kind kind, const std::array<form<Kind>, Count>& forms) {
    return std::string{
        std::find_if(forms.begin(), forms.end(), [kind](const auto& one) { return one.kind == kind; })->name};
}

}  // namespace analyze
