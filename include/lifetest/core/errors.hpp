#pragma once

#include <array>
#include <charconv>
#include <concepts>
#include <cstddef>
#include <exception>
#include <initializer_list>
#include <limits>
#include <stdexcept>
#include <string>
#include <string_view>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/on_demand.hpp>

namespace lifetest {

/// An argument or a data value breaks a rule. The message names the value and the rule.
class invalid_input : public std::invalid_argument {
public:
    using std::invalid_argument::invalid_argument;
};

/// A time in the data that the distribution cannot produce.
class impossible_time : public invalid_input {
public:
    impossible_time(double time, const std::string& message) : invalid_input{message}, time_{time} {}
    [[nodiscard]] double time() const { return time_; }

private:
    double time_;
};

/// The requested figure has no finite value, whatever the method. The message gives the reason.
class does_not_exist : public std::domain_error {
public:
    using std::domain_error::domain_error;
};

/// The reason is that the figure is positive infinity, as the mean of a law with a heavy right tail is.
class infinite_value : public does_not_exist {
public:
    using does_not_exist::does_not_exist;
};

/// The figure may exist, but could not be computed to the promised accuracy.
class not_converged : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

namespace detail {

/// A part of a message: text, or a number in the shortest form that reads back as itself. It may refer to its source.
class message_part {
public:
    message_part(std::string_view text) : text_{text} {}
    message_part(const std::string& text) : text_{text} {}
    message_part(const char* text) : text_{text} {}
    message_part(char) = delete;

    template <class Number>
    requires std::constructible_from<double, Number> message_part(const Number& value) {
        if constexpr (std::integral<Number>) {
            kind_ = kind::integer;
            integer_ = static_cast<long long>(value);
        } else {
            kind_ = kind::real;
            real_ = static_cast<double>(value);
        }
    }

    void append_to(std::string& message) const {
        std::array<char, 32> digits{};
        char* const last = digits.data() + digits.size();
        if (kind_ == kind::text) {
            message.append(text_);
        } else {
            message.append(digits.data(), kind_ == kind::real ? std::to_chars(digits.data(), last, real_).ptr
                                                              : std::to_chars(digits.data(), last, integer_).ptr);
        }
    }

private:
    enum class kind { text, real, integer };

    kind kind_ = kind::text;
    union {
        std::string_view text_;
        double real_;
        long long integer_;
    };
};

using message_parts = std::initializer_list<message_part>;

/// Messages are put together here, out of line, because each `+` of strings is compiled into its caller.
template <on_demand = 0>
[[gnu::cold, gnu::noinline]] std::string concat(message_parts parts) {
    std::string message;
    for (const message_part& part : parts) {
        part.append_to(message);
    }
    return message;
}

template <std::derived_from<std::exception> Error>
[[noreturn, gnu::cold, gnu::noinline]] void fail(message_parts parts) {
    throw Error{concat(parts)};
}

template <class Number>
requires std::constructible_from<double, Number> std::string show(const Number& value) {
    if constexpr (std::integral<Number>) {
        return std::to_string(value);
    } else {
        return concat({value});
    }
}

/// Three digits, for a figure that is only an estimate.
inline std::string show_rounded(double value) {
    std::array<char, 32> text{};
    const auto format =
        std::abs(value) >= 100 && std::abs(value) < 1e9 ? std::chars_format::fixed : std::chars_format::general;
    return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value, format,
                                       format == std::chars_format::fixed ? 0 : 3)
                             .ptr};
}

inline std::string indexed(std::string_view name, std::size_t index) { return concat({name, "[", index, "]"}); }

/// The one message pattern: "rate is -1, but must be positive and finite".
[[noreturn, gnu::cold, gnu::noinline]] inline void reject(std::string_view name, const message_part& value,
                                                          std::string_view rule) {
    fail<invalid_input>({name, " is ", value, ", but must ", rule});
}

[[noreturn, gnu::cold, gnu::noinline]] inline void reject(std::string_view name, const message_part& value,
                                                          message_parts rule) {
    reject(name, value, concat(rule));
}

template <class Real>
bool is_finite(const Real& value) {
    return value >= -std::numeric_limits<Real>::max() && value <= std::numeric_limits<Real>::max();
}

template <class Real>
bool is_nan(const Real& value) {
    return !(value <= std::numeric_limits<Real>::infinity());
}

template <class Real>
Real require_finite(std::string_view name, const Real& value) {
    if (!is_finite(value)) {
        reject(name, value, "be finite");
    }
    return value;
}

template <class Real>
Real require_number(std::string_view name, const Real& value) {
    if (is_nan(value)) {
        reject(name, value, "be a number");
    }
    return value;
}

template <class Real>
Real require_positive(std::string_view name, const Real& value) {
    if (!(value > 0 && is_finite(value))) {
        reject(name, value, "be positive and finite");
    }
    return value;
}

template <class Real>
Real require_non_negative(std::string_view name, const Real& value) {
    if (!(value >= 0 && is_finite(value))) {
        reject(name, value, "be finite and not negative");
    }
    return value;
}

template <class Real>
Real require_probability(std::string_view name, const Real& value) {
    if (!(value >= 0 && value <= 1)) {
        reject(name, value, "lie between 0 and 1");
    }
    return value;
}

inline double require_level(std::string_view name, double value) {
    if (!(value > 0 && value < 1)) {
        reject(name, value, "lie strictly between 0 and 1");
    }
    return value;
}

/// Far above any real test, and low enough that a double counts exactly and a negative int is caught.
inline constexpr std::size_t max_count = 1'000'000'000'000;

inline std::size_t require_count(std::string_view name, std::size_t value, std::size_t least = 1,
                                 std::size_t most = max_count) {
    if (value < least || value > most) {
        reject(name, value, {"lie between ", least, " and ", most});
    }
    return value;
}

}  // namespace detail
}  // namespace lifetest
