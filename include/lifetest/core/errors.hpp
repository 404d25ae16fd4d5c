#pragma once

#include <array>
#include <charconv>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <limits>
#include <stdexcept>
#include <string>
#include <string_view>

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

/// The shortest text that reads back as the same number.
template <class Number>
requires std::constructible_from<double, Number> std::string show(const Number& value) {
    if constexpr (std::integral<Number>) {
        return std::to_string(value);
    } else {
        std::array<char, 32> text{};
        return {text.data(), std::to_chars(text.data(), text.data() + text.size(), static_cast<double>(value)).ptr};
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

inline std::string indexed(std::string_view name, std::size_t index) {
    return std::string{name} + '[' + std::to_string(index) + ']';
}

/// The one message pattern: "rate is -1, but must be positive and finite".
template <class Number>
[[noreturn]] void reject(std::string_view name, const Number& value, std::string_view rule) {
    throw invalid_input{std::string{name} + " is " + show(value) + ", but must " + std::string{rule}};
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
        reject(name, static_cast<long long>(value), "lie between " + show(least) + " and " + show(most));
    }
    return value;
}

}  // namespace detail
}  // namespace lifetest
