#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>

#include <lifetest/lifetest.hpp>

namespace declarations {

/// How much of a law a user has written.
enum class authorship {
    careful,          ///< the logarithms, to all their digits
    with_tail_index,  ///< the same, and `tail_index()`
    textbook          ///< the density, the cdf and the quantile function, in plain numbers
};

/// A law as a user would give it: the same functions, of plain parameters, with no declaration.
template <std::size_t Count>
class hidden_law {
public:
    using value_type = double;

    hidden_law(const lifetest::any_distribution& life, authorship style)
        : law_{lifetest::detail::family_in(life).get()}, style_{style} {
        std::copy_n(lifetest::detail::values_in(life).begin(), Count, at_.begin());
    }

    [[nodiscard]] auto parameter_list() const {
        if constexpr (Count == 1) {
            return std::array{law_->facts().specs[0]};
        } else {
            return std::array{law_->facts().specs[0], law_->facts().specs[1]};
        }
    }
    [[nodiscard]] std::array<double, Count> parameters() const {
        std::array<double, Count> values{};
        std::transform(at_.begin(), at_.end(), values.begin(), [](const auto& x) { return x.value; });
        return values;
    }
    [[nodiscard]] hidden_law with_parameters(const std::array<double, Count>& values) const {
        hidden_law other = *this;
        std::copy(values.begin(), values.end(), other.at_.begin());
        return other;
    }

    [[nodiscard]] lifetest::interval support() const { return life().support(); }
    [[nodiscard]] double log_pdf(double x) const { return rounded(life().log_pdf(x)); }
    [[nodiscard]] double log_cdf(double x) const { return rounded(life().log_cdf(x)); }
    [[nodiscard]] double log_survival(double x) const {
        return style_ == authorship::textbook ? std::log(1 - std::exp(log_cdf(x))) : life().log_survival(x);
    }
    [[nodiscard]] double inverse_log_cdf(double log_f) const { return life().inverse_log_cdf(rounded(log_f)); }
    [[nodiscard]] double inverse_log_survival(double log_s) const {
        return style_ == authorship::textbook ? inverse_log_cdf(std::log(1 - std::exp(log_s)))
                                              : life().inverse_log_survival(log_s);
    }
    [[nodiscard]] double tail_index() const {
        return style_ == authorship::with_tail_index ? law_->tail_index(at_) : std::numeric_limits<double>::infinity();
    }

private:
    [[nodiscard]] lifetest::detail::family_member life() const { return {*law_, at_}; }
    [[nodiscard]] double rounded(double log_value) const {
        return style_ == authorship::textbook ? std::log(std::exp(log_value)) : log_value;
    }

    const lifetest::detail::family* law_;
    std::array<lifetest::detail::number, Count> at_;
    authorship style_;
};

/// `life` has one or two parameters, and must outlive the result.
inline lifetest::any_distribution hide(const lifetest::any_distribution& life, authorship style) {
    if (life.parameters().size() == 1) {
        return hidden_law<1>{life, style};
    }
    return hidden_law<2>{life, style};
}

}  // namespace declarations
