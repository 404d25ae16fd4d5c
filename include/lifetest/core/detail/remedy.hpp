#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <exception>
#include <iterator>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/core/errors.hpp>

namespace lifetest::detail {

/// "a, b and c", each after `article`.
template <on_demand = 0>
std::string listed_with_and(const std::vector<std::string>& items, const std::string& article = "") {
    std::string text;
    for (std::size_t i = 0; i < items.size(); ++i) {
        const char* const separator = i + 1 < items.size() ? ", " : " and ";
        text += concat({i == 0 ? "" : separator, article, items[i]});
    }
    return text;
}

/// A change of the model after which a refused figure may exist.
struct remedy {
    enum class action {
        proper_prior,
        use_posterior,
        known_value,
        fewer_covariates,
        one_population,
        simpler_law,
        spacings
    };

    action kind{};
    std::vector<std::string> parameters{};  ///< those that lack a proper prior, where that is known

    template <on_demand = 0>
    [[nodiscard, gnu::cold]] std::string in_words() const {
        switch (kind) {
            case action::proper_prior:
                return concat(
                    {"give ", listed_with_and(parameters, "the "), parameters.empty() ? "" : " ", "a proper prior"});
            case action::use_posterior:
                return "use a prior";
            case action::known_value:
                return "fix a parameter";
            case action::fewer_covariates:
                return "leave a covariate out";
            case action::one_population:
                return "fit one population";
            case action::simpler_law:
                return "fit a simpler law";
            default:
                return "fit by maximum product of spacings";
        }
    }
};

/// "reason. Do this, or do that".
template <on_demand = 0>
[[gnu::cold]] std::string with_advice(const std::string& reason, const std::vector<std::string>& alternatives) {
    std::string message = reason;
    for (const std::string& each : alternatives) {
        const bool is_first = message.size() == reason.size();
        message += concat({is_first ? ". " : ", or ", each});
        if (is_first) {
            message[reason.size() + 2] = static_cast<char>(each.front() - 'a' + 'A');
        }
    }
    return message;
}

/// The parts of a message, so that a program can give the advice in its own terms.
struct advice {
    std::string reason;
    std::vector<remedy> remedies;

    template <on_demand = 0>
    [[nodiscard]] std::string in_words() const {
        std::vector<std::string> alternatives;
        std::transform(remedies.begin(), remedies.end(), std::back_inserter(alternatives),
                       [](const remedy& each) { return each.in_words(); });
        return with_advice(reason, alternatives);
    }
};

template <std::derived_from<std::exception> Error>
class advised : public Error, public advice {
public:
    explicit advised(advice parts) : Error{parts.in_words()}, advice{std::move(parts)} {}
};

template <on_demand = 0>
[[noreturn, gnu::cold, gnu::noinline]] void refuse_with(std::string reason, std::vector<remedy> remedies) {
    throw advised<does_not_exist>{{std::move(reason), std::move(remedies)}};
}

}  // namespace lifetest::detail
