#pragma once

#include <limits>
#include <string>
#include <string_view>

#include <lifetest/core/errors.hpp>

namespace lifetest::detail {

/// What is known of an integrand. A `smooth` one is first tried with the few points of the density's own Gauss rules;
/// a `general` one may have corners and jumps. A `costly` one is smooth, and is itself an integral, so it pays to
/// interpolate it where it adds little.
enum class smoothness { smooth, general, costly };

/// The end of a variable's range at which an integral diverged, or could not be followed.
struct open_end {
    std::string_view parameter{};  ///< empty for a variable that is none, as a life is
    double direction = 0;          ///< -1 or 1, or 0 if no end is to blame
    bool is_unsure = false;        ///< an infinite result rests on an integrand that rose only briefly
    double share = 0;              ///< the most of a density's fall that a function has taken back, far out in a tail
};

/// " as the shape falls".
template <on_demand = 0>
[[gnu::cold]] std::string towards(const open_end& end) {
    if (end.direction == 0 || end.parameter.empty()) {
        return {};
    }
    return concat({" as the ", end.parameter, end.direction < 0 ? " falls" : " grows"});
}

/// Sentences to add to an error, with what would help.
template <on_demand = 0>
[[gnu::cold]] std::string in_words(const open_end& end) {
    if (end.direction == 0) {
        return {};
    }
    if (end.parameter.empty()) {
        return ". The integral is lost in a tail of the law. Give the law a tail_index() if that tail is a power, and "
               "formulas that keep their digits there";
    }
    return concat({". The integral cannot be followed far enough", towards(end), ". Give the ", end.parameter,
                   end.direction < 0 ? " a prior with a lower bound" : " a prior with an upper bound", ", or fix it"});
}

/// What is declared of a function whose expectation is wanted. The defaults assume nothing.
struct integrand_facts {
    smoothness kind = smoothness::general;
    bool is_integrable = false;
    double log_bound = std::numeric_limits<double>::infinity();   ///< of its absolute value
    double log_floor = -std::numeric_limits<double>::infinity();  ///< of an absolute error that is harmless
    open_end* blamed = nullptr;  ///< if set, it is told of each such end, the outermost integral's last
    bool is_presumed = false;    ///< `is_integrable` rests on evidence from elsewhere, which a plain rise overrules

    [[nodiscard]] integrand_facts with(smoothness other) const {
        integrand_facts result = *this;
        result.kind = other;
        return result;
    }
};

}  // namespace lifetest::detail
