#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/share.hpp>
#include <lifetest/model/any_distribution.hpp>
#include <lifetest/numerics/search/newton.hpp>

namespace lifetest::detail {

/// A law made of others. Its parameters are theirs in turn, and then its share if it has one. A derived class gives the
/// density, the two tails and the inverse.
template <on_demand = 0>
class composite_family : public family {
public:
    /// A label is added to the names of its part's parameters, unless it is empty.
    composite_family(composition kind, const std::vector<std::pair<std::string, any_distribution>>& parts,
                     std::optional<double> share)
        : family{describe(kind, parts, share)} {}

    [[nodiscard]] double log_likelihood(parameter_view at, const likelihood_terms& terms) const final {
        return sum_log_terms(plain_member{{*this, at}}, terms);
    }
    [[nodiscard]] interval support(parameter_view at) const final {
        interval range = part(0, at).support();
        for (std::size_t i = 1; i < facts().parts.size(); ++i) {
            const interval other = part(i, at).support();
            range = {std::min(range.lower, other.lower), facts().made_as == composition::competing
                                                             ? std::min(range.upper, other.upper)
                                                             : std::max(range.upper, other.upper)};
        }
        return range;
    }
    [[nodiscard]] double log_hazard(parameter_view at, double x) const override {
        return log_pdf(at, x) - log_survival(at, x);
    }
    [[nodiscard]] double log_cumulative_hazard(parameter_view at, double x) const override {
        const double log_f = log_cdf(at, x);
        return log_f < above_log_one_half ? log_cumulative_from_log_cdf(log_f) : std::log(-log_survival(at, x));
    }
    [[nodiscard]] double log_increment(parameter_view at, double age, double wait) const final {
        return quick_log_increment(plain_member{{*this, at}}, age, wait);
    }
    [[nodiscard]] number wait_for_increment(parameter_view at, double age, double log_increment) const final {
        try {
            return detail::wait_for_increment(plain_member{{*this, at}}, age, log_increment);
        } catch (const not_converged&) {
            return {unknown, unknown};
        }
    }

protected:
    [[nodiscard]] family_member part(std::size_t index, parameter_view at) const {
        const family_part& wanted = facts().parts[index];
        return {*wanted.law, at.subspan(wanted.offset)};
    }
    [[nodiscard]] const number& share(parameter_view at) const { return at[facts().specs.size() - 1]; }

    [[nodiscard]] double tail_index_of(std::size_t index, parameter_view at) const {
        return facts().parts[index].law->tail_index(at.subspan(facts().parts[index].offset));
    }

    /// The earliest of the parts' own times at this log H.
    [[nodiscard]] number earliest_time(parameter_view at, double log_cumulative) const {
        number earliest = part(0, at).wide_time(log_cumulative);
        for (std::size_t i = 1; i < facts().parts.size(); ++i) {
            const number other = part(i, at).wide_time(log_cumulative);
            earliest = other.value < earliest.value || other.log < earliest.log ? other : earliest;
        }
        return earliest;
    }

    /// The time at which log H is reached, searched for from the parts' earliest. Beyond a double, that one has to do.
    [[nodiscard]] number solve_time(parameter_view at, double log_cumulative) const {
        const axis line{support(at)};
        number start = earliest_time(at, log_cumulative);
        // A part that is a small share of the whole may be far earlier.
        const number least = number::from_log(1 - largest_safe_log);
        if (start.log < least.log && log_cumulative_hazard(at, least.value) < log_cumulative) {
            start = least;
        }
        if (!fits_double(start) || !is_finite(line.position(start))) {
            return start;
        }
        const auto excess = [&](double position) {
            const double x = line.value(position).value;
            const double reached = log_cumulative_hazard(at, x);
            return tangent{reached - log_cumulative, std::exp(log_hazard(at, x) - reached + line.log_slope(position))};
        };
        return line.value(newton_root(excess, line.position(start), 1));
    }

private:
    /// Hides the members from which the general formulas would call this class again.
    struct plain_member : family_member {
        void log_increment() = delete;
        void wait_for() = delete;
    };

    static traits describe(composition kind, const std::vector<std::pair<std::string, any_distribution>>& parts,
                           std::optional<double> share) {
        traits facts{.made_as = kind};
        facts.is_defective = kind == composition::defective || kind == composition::competing;
        for (const auto& [label, life] : parts) {
            const traits& own = family_in(life)->facts();
            require_count("the number of parameters of a part", own.specs.size());
            facts.parts.push_back({label, family_in(life), facts.specs.size()});

            facts.prototype.append(values_in(life));
            facts.clock_offset = own.clock_offset;
            for (const parameter_spec& spec : own.specs) {
                facts.specs.push_back(
                    {parameter{concat({spec.tag.name(), label.empty() ? "" : ":", label})}, spec.range});
            }
            // A unit lives for ever if it does so in every mode, or in either population.
            facts.is_defective = kind == composition::competing ? facts.is_defective && own.is_defective
                                                                : facts.is_defective || own.is_defective;
        }
        if (share) {
            if (!(*share > 0 && *share <= 1)) {
                reject("fraction", *share, "be above 0, and at most 1");
            }
            facts.specs.push_back({fraction, parameter_range::share});
            facts.prototype.push_back(*share);
        }
        for (std::size_t i = 0; i < facts.specs.size(); ++i) {
            if (const std::string_view name = facts.specs[i].tag.name(); index_in(facts.specs, name) != i) {
                fail<invalid_input>({"two parameters are called \"", name, "\", but each must have its own name"});
            }
        }
        return facts;
    }
};

/// The base of the public types, which hold such a family and remember the type of its parts.
template <estimable_distribution D>
class composite_distribution {
public:
    using value_type = double;

    [[nodiscard]] std::vector<parameter_spec> parameter_list() const { return whole_.parameter_list(); }
    [[nodiscard]] std::vector<double> parameters() const { return whole_.parameters(); }

    [[nodiscard]] interval support() const { return whole_.support(); }
    [[nodiscard]] double log_pdf(double x) const { return whole_.log_pdf(x); }
    [[nodiscard]] double log_cdf(double x) const { return whole_.log_cdf(x); }
    [[nodiscard]] double log_survival(double x) const { return whole_.log_survival(x); }
    [[nodiscard]] double log_hazard(double x) const { return whole_.log_hazard(x); }
    [[nodiscard]] double inverse_log_cdf(double log_f) const { return whole_.inverse_log_cdf(log_f); }
    [[nodiscard]] double inverse_log_survival(double log_s) const { return whole_.inverse_log_survival(log_s); }
    [[nodiscard]] double tail_index() const { return whole_.tail_index(); }

protected:
    composite_distribution(std::vector<D> parts, const std::shared_ptr<const family>& made)
        : prototypes_{detail::share<std::vector<D>>(std::move(parts))},
          whole_{member_of(made, made->facts().prototype)} {}

    [[nodiscard]] const std::vector<family_part>& parts() const { return family_in(whole_)->facts().parts; }
    [[nodiscard]] D part(std::size_t index) const {
        return member_at((*prototypes_)[index], parameter_view{values_in(whole_)}.subspan(parts()[index].offset));
    }
    [[nodiscard]] double share() const { return values_in(whole_).back().value; }

private:
    friend access;

    [[nodiscard]] const any_distribution& erased_whole() const { return whole_; }
    any_distribution& erased_whole() { return whole_; }

    std::shared_ptr<const std::vector<D>> prototypes_;
    any_distribution whole_;
};

}  // namespace lifetest::detail
