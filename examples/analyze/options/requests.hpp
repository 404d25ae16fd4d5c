#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "names.hpp"

// The values of --prior, --loss and --predict. Each keeps its text, which becomes its key in the output.
namespace analyze {

struct prior_request {
    std::string text;
    std::string parameter;  ///< empty for a prior that covers several
    prior_kind kind{};
    std::vector<double> values{};
};

struct loss_request {
    std::string text;
    loss_kind kind{};
    double value = 0;
};

struct target_request {
    std::string text;
    target_kind kind{};
    std::size_t rank = 0;  ///< 0 asks for every failure, remaining or future
    std::size_t units = 0;
    double time = 0;
    std::optional<std::string> sample{};
    std::size_t removal = 0;  ///< the failure at which the units were removed
};

enum class quantity_kind { reliability, hazard, quantile, mean_life };

struct quantity_request {
    std::string text;
    quantity_kind kind{};
    double value = 0;
};

/// "name:arguments", split.
template <std::regular Kind>
struct call {
    Kind kind;
    std::string_view pattern;
    std::string_view arguments;
};

template <std::regular Kind, std::size_t Count>
call<Kind> parse_call(std::string_view text, const std::array<form<Kind>, Count>& forms) {
    const std::size_t colon = text.find(':');
    const form<Kind> found = find_form(text.substr(0, colon), forms);
    if (found.arguments.empty() != (colon == std::string_view::npos)) {
        refuse("the form is " + found.usage());
    }
    return {found.kind, found.arguments, found.arguments.empty() ? std::string_view{} : text.substr(colon + 1)};
}

inline prior_request parse_prior(std::string_view text) {
    const std::size_t equals = text.rfind('=');
    const bool is_named = equals != std::string_view::npos;
    const auto [kind, pattern, arguments] = parse_call(is_named ? text.substr(equals + 1) : text, prior_forms);
    if (kind == prior_kind::conjugate && is_named) {
        refuse("the conjugate prior covers the rate and the location together, so it takes no parameter name");
    }
    if (kind == prior_kind::jeffreys) {
        if (is_named) {
            refuse("the Jeffreys prior covers all the unknown parameters of the law, so it takes no parameter name");
        }
        return {std::string{text}, "", kind};
    }
    const std::string parameter{is_named ? text.substr(0, equals) : std::string_view{}};
    const bool is_word = parameter.find_first_not_of("abcdefghijklmnopqrstuvwxyz") == parameter.find(':');
    if (kind != prior_kind::conjugate && (parameter.empty() || !is_word)) {
        refuse("the prior must start with the name of a parameter, such as rate=, shape=, scale= or location=");
    }
    return {std::string{text}, parameter, kind, parse_tuple(arguments, pattern, parse_number_or_infinity)};
}

inline lifetest::covariate parse_covariate(std::string_view text) {
    const std::size_t colon = text.rfind(':');
    if (colon == 0 || colon == std::string_view::npos) {
        refuse("the form is COLUMN:FORM, with one of " + usage_of(covariate_forms));
    }
    return {std::string{text.substr(0, colon)}, find_form(text.substr(colon + 1), covariate_forms).kind};
}

inline loss_request parse_loss(std::string_view text) {
    const auto [kind, pattern, arguments] = parse_call(text, loss_forms);
    const double value = pattern.empty() ? 0 : parse_number(arguments);
    if (!pattern.empty() && value == 0) {
        refuse(std::string{pattern} + " must not be 0");
    }
    return {std::string{text}, kind, value};
}

inline target_request parse_target(std::string_view text) {
    target_request target{std::string{text}};
    if (const std::size_t at = text.find('@'); at != std::string_view::npos) {
        target.sample = text.substr(at + 1);
        text = text.substr(0, at);
    }
    if (text == "remaining") {
        target.kind = target_kind::remaining;
        return target;
    }
    const auto [kind, pattern, arguments] = parse_call(text, target_forms);
    target.kind = kind;
    if (target.sample && !continues_a_sample(kind)) {
        refuse("only remaining, removed and next-record continue one sample, so only they take @LABEL");
    }
    if (constexpr std::string_view all = "all/"; kind == target_kind::future && arguments.starts_with(all)) {
        target.units = parse_count(arguments.substr(all.size()));
    } else if (kind == target_kind::future) {
        const std::vector<std::size_t> counts = parse_tuple(arguments, pattern, parse_count, '/');
        target.rank = counts[0];
        target.units = counts[1];
        if (target.rank > target.units) {
            refuse("the rank must not exceed the number of units");
        }
    } else if (kind == target_kind::removed) {
        const std::vector<std::size_t> counts = parse_tuple(arguments, pattern, parse_count);
        target.removal = counts[0];
        target.rank = counts[1];
    } else if (kind == target_kind::remaining_life) {
        target.time = parse_time(arguments);
    } else if (kind == target_kind::failures_within) {
        target.time = parse_positive(arguments);
    } else if (kind == target_kind::average) {
        target.units = parse_count(arguments);
    } else if (kind != target_kind::next_failure) {
        target.rank = parse_count(arguments);
    }
    return target;
}

}  // namespace analyze
