#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/distributions/detail/extended_structure.hpp>
#include <lifetest/distributions/detail/hazard_increment.hpp>
#include <lifetest/numerics/axis.hpp>
#include <lifetest/schemes/likelihood.hpp>

namespace lifetest::detail {

/// Values of the parameters, in the order of the distribution's list. Any after its own are not read.
using parameter_view = std::span<const number>;

inline std::vector<double> plain_numbers(parameter_view at) {
    std::vector<double> values(at.size());
    std::transform(at.begin(), at.end(), values.begin(), [](const number& x) { return x.value; });
    return values;
}

/// The same for the few parameters that nested quadrature takes.
using point = std::array<number, max_parameters>;

using parameter_flags = std::array<bool, max_parameters>;

/// A law may square a parameter or its reciprocal, which stays finite up to this logarithm.
inline constexpr double largest_parameter_log = 300;

/// "shape = 1, scale = 20".
template <on_demand = 0>
std::string in_words(std::span<const parameter_spec> specs, std::span<const double> values) {
    std::string text;
    for (std::size_t i = 0; i < values.size(); ++i) {
        text += concat({i == 0 ? "" : ", ", specs[i].tag.name(), " = ", values[i]});
    }
    return text;
}

/// How a law is made of others.
enum class composition { single, defective, mixture, competing };

/// The place of a name among parameters, or their number if it is not there.
[[gnu::noinline]] inline std::size_t index_in(std::span<const parameter_spec> specs, std::string_view name) {
    std::size_t index = 0;
    while (index < specs.size() && specs[index].tag.name() != name) {
        ++index;
    }
    return index;
}

class family;

using family_pointer = std::shared_ptr<const family>;

struct family_part {
    std::string label;
    family_pointer law;
    std::size_t offset = 0;  ///< of its parameters among those of the whole
};

/// A distribution with its type erased and its parameters left open, so that estimation is compiled once.
/// A function gives `unknown` where the distribution refuses the parameters or cannot be evaluated, and in this base
/// class, which serves for a model that has no law of life.
class family {
public:
    using mean_integral = number (*)(const family&, parameter_view);

    struct traits {
        std::vector<parameter_spec> specs{};
        trivial_vector<number> prototype{};
        bool has_life = true;
        bool is_defective = false;    ///< some units may never fail
        bool conjugate_rate = false;  ///< H is proportional to a power of the parameter at `rate_index`
        bool has_rate_alias = false;  ///< that power is no parameter, and may be named in its place as the rate
        bool reversed_rate = false;   ///< log F is proportional to the parameter at `rate_index`
        std::size_t rate_index = 0;
        bool keeps_logarithms = false;  ///< of its parameters, however large
        bool constant_hazard = false;
        std::optional<life_structure> structure{};
        std::optional<extended_structure> log_life{};  ///< also set for a plain law on the logarithm of the time
        double clock_offset = 0;
        composition made_as = composition::single;
        std::vector<family_part> parts{};
        parameter_flags is_continued{};  ///< its functions go on beyond `largest_parameter_log` in these parameters

        // Code that only a user's law brings.
        /// The same law made safe far from the data, and continued in these parameters. Null if it has a structure.
        family_pointer (*guarded)(const family_pointer&, const parameter_flags&) = nullptr;
        /// Of its `mean()`. The caller brings the integral, so that a law does not include the quadrature.
        void (*check_mean)(const family&, mean_integral) = nullptr;

        /// Whether it is declared to be a plain law that starts at its third parameter.
        [[nodiscard]] bool is_delayed() const { return log_life && log_life->kind == extension::threshold; }

        /// About how many laws one of its functions evaluates.
        [[nodiscard]] double cost() const { return static_cast<double>(std::max<std::size_t>(parts.size(), 1)); }
    };

    explicit family(traits facts) : facts_{std::move(facts)}, shape_index_{index_of(shape)} {
        for (std::size_t i = 0; facts_.structure && i < facts_.specs.size(); ++i) {
            shape_index_ = facts_.structure->roles[i] == parameter_role::inverse_scale ? i : shape_index_;
        }
        if (!facts_.conjugate_rate && !facts_.reversed_rate) {
            facts_.rate_index = index_of(has(rate) ? rate : scale);
        }
    }
    family(const family&) = delete;
    family& operator=(const family&) = delete;
    virtual ~family() = default;

    [[nodiscard]] const traits& facts() const { return facts_; }

    /// The place of a parameter in the list, or the length of the list if it has none.
    [[nodiscard]] std::size_t index_of(parameter tag) const { return index_in(facts_.specs, tag.name()); }
    [[nodiscard]] bool has(parameter tag) const { return index_of(tag) < facts_.specs.size(); }

    /// The place of a failure mode among the parts.
    [[nodiscard]] std::size_t index_of_mode(const std::string& label) const {
        if (facts_.made_as != composition::competing) {
            fail<invalid_input>(
                {"the mode \"", label, "\" is named, but the law must be one of competing risks for that"});
        }
        std::string labels;
        for (std::size_t i = 0; i < facts_.parts.size(); ++i) {
            if (facts_.parts[i].label == label) {
                return i;
            }
            labels += (i == 0 ? "" : ", ") + facts_.parts[i].label;
        }
        fail<invalid_input>({"the mode is \"", label, "\", but must be one of: ", labels});
    }

    /// The parameter of which the conjugate rate is a power, or else the one called rate or scale.
    [[nodiscard]] std::size_t rate_index() const { return facts_.rate_index; }
    /// The one that is 1 / scale in a declared law, or else the one of that name.
    [[nodiscard]] std::size_t shape_index() const { return shape_index_; }

    [[nodiscard]] bool has_rate_alias() const { return facts_.has_rate_alias; }

    /// Whether this parameter, or a power of it, is conjugate to a gamma prior under some kinds of data.
    [[nodiscard]] bool is_proportional(std::size_t index) const {
        return (facts_.conjugate_rate || facts_.reversed_rate) && index == rate_index();
    }

    /// Of the conjugate rate.
    [[nodiscard]] double log_rate(parameter_view at) const { return at[rate_index()].log * rate_power(at); }

    /// Whether it works from the logarithm of this parameter, however large.
    [[nodiscard]] bool holds_logarithm_of(std::size_t index) const {
        return facts_.structure ? moves_location(facts_.structure->roles[index]) || is_proportional(index)
                                : facts_.keeps_logarithms && is_proportional(index);
    }

    /// Whether its tail orders follow from what it declares.
    [[nodiscard]] bool has_orders() const { return facts_.structure && facts_.structure->has_orders(); }

    /// Whether H = rate * e^(shape g(time)).
    [[nodiscard]] bool has_power_hazard() const {
        const std::optional<life_structure>& law = facts_.structure;
        return facts_.conjugate_rate && shape_index_ < facts_.specs.size() && law && !law->is_gamma() &&
               law->roles[shape_index_] == parameter_role::inverse_scale && !law->is_adapted() &&
               law->right_tail() == tail_kind::double_exponential;
    }

    /// Whether this parameter is declared to move the hazard one way at all times.
    [[nodiscard]] bool orders_hazard(std::size_t index) const {
        return is_proportional(index) || (has_orders() && moves_location(facts_.structure->roles[index]));
    }

    /// Without the constant.
    [[nodiscard]] virtual double log_likelihood(parameter_view /*at*/, const likelihood_terms& /*terms*/) const {
        return unknown;
    }

    /// The logarithm of one kind of factor at each time.
    inline virtual void log_terms(parameter_view at, term_kind kind, std::span<const double> times,
                                  double* result) const;

    [[nodiscard]] virtual interval support(parameter_view /*at*/) const { return {-infinity, infinity}; }
    [[nodiscard]] virtual double log_pdf(parameter_view /*at*/, double /*x*/) const { return unknown; }
    [[nodiscard]] virtual double log_cdf(parameter_view /*at*/, double /*x*/) const { return unknown; }
    [[nodiscard]] virtual double log_survival(parameter_view /*at*/, double /*x*/) const { return unknown; }
    [[nodiscard]] virtual double log_hazard(parameter_view /*at*/, double /*x*/) const { return unknown; }
    [[nodiscard]] virtual double log_cumulative_hazard(parameter_view /*at*/, double /*x*/) const { return unknown; }
    [[nodiscard]] virtual double log_increment(parameter_view /*at*/, double /*age*/, double /*wait*/) const {
        return unknown;
    }
    [[nodiscard]] virtual number wait_for_increment(parameter_view /*at*/, double /*age*/, double /*log_h*/) const {
        return {unknown, unknown};
    }
    [[nodiscard]] virtual number time_at_log_cumulative(parameter_view /*at*/, double /*log_h*/) const {
        return {unknown, unknown};
    }
    [[nodiscard]] virtual double tail_index(parameter_view /*at*/) const { return unknown; }
    /// Unknown if there is no closed form.
    [[nodiscard]] virtual double closed_log_mean(parameter_view /*at*/) const { return unknown; }
    [[nodiscard]] virtual double rate_power(parameter_view /*at*/) const { return unknown; }

    /// Throws `invalid_input` if a user's formulas disagree with each other, or with a declaration, at this member.
    inline virtual void check(parameter_view at) const;
    /// What a user's formulas first threw, with the parameters, as a clause of an error. Empty if they never did.
    [[nodiscard]] inline virtual std::string first_refusal() const;

private:
    traits facts_;
    std::size_t shape_index_;
};

/// One member of a family, as a life distribution. It refers to both arguments.
class family_member {
public:
    using value_type = double;

    family_member(const family& model, parameter_view at) : model_{&model}, at_{at} {}

    [[nodiscard]] interval support() const { return model_->support(at_); }
    [[nodiscard]] double log_pdf(double x) const { return model_->log_pdf(at_, x); }
    [[nodiscard]] double log_cdf(double x) const { return model_->log_cdf(at_, x); }
    [[nodiscard]] double log_survival(double x) const { return model_->log_survival(at_, x); }
    [[nodiscard]] double log_hazard(double x) const { return model_->log_hazard(at_, x); }
    [[nodiscard]] double log_cumulative_hazard(double x) const { return model_->log_cumulative_hazard(at_, x); }
    [[nodiscard]] double log_increment(double age, double wait) const { return model_->log_increment(at_, age, wait); }
    [[nodiscard]] number wait_for(double age, double log_increment) const {
        return model_->wait_for_increment(at_, age, log_increment);
    }
    [[nodiscard]] number wide_time(double log_cumulative) const {
        return model_->time_at_log_cumulative(at_, log_cumulative);
    }
    [[nodiscard]] double inverse_log_survival(double log_s) const { return wide_time(number{-log_s}.log).value; }
    [[nodiscard]] double inverse_log_cdf(double log_f) const {
        return wide_time(log_cumulative_from_log_cdf(log_f)).value;
    }

private:
    const family* model_;
    parameter_view at_;
};

double log_term(const life_distribution auto& life, term_kind kind, double x) {
    if (kind == term_kind::density) {
        return life.log_pdf(x);
    }
    return kind == term_kind::cdf ? life.log_cdf(x) : life.log_survival(x);
}

inline void family::check(parameter_view at) const {
    for (const family_part& part : facts_.parts) {
        part.law->check(at.subspan(part.offset));
    }
}

inline std::string family::first_refusal() const {
    for (const family_part& part : facts_.parts) {
        if (std::string text = part.law->first_refusal(); !text.empty()) {
            return text;
        }
    }
    return {};
}

inline void family::log_terms(parameter_view at, term_kind kind, std::span<const double> times, double* result) const {
    for (const double x : times) {
        *result++ = log_term(family_member{*this, at}, kind, x);
    }
}

}  // namespace lifetest::detail
