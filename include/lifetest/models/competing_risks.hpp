#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/share.hpp>
#include <lifetest/models/detail/composite_family.hpp>
#include <lifetest/schemes/mode_data.hpp>

namespace lifetest {

namespace detail {

template <on_demand = 0>
class competing_family final : public composite_family<> {
public:
    explicit competing_family(const std::vector<std::pair<std::string, any_distribution>>& modes)
        : composite_family<>{composition::competing, modes, std::nullopt} {
        require_count("the number of failure modes", modes.size());
    }

    [[nodiscard]] double log_hazard(parameter_view at, double x) const override {
        return sum(at, x, &family_member::log_hazard);
    }
    [[nodiscard]] double log_cumulative_hazard(parameter_view at, double x) const override {
        return sum(at, x, &family_member::log_cumulative_hazard);
    }
    [[nodiscard]] double log_pdf(parameter_view at, double x) const override {
        const double log_s = log_survival(at, x);
        return log_s == -infinity ? log_s : log_hazard(at, x) + log_s;
    }
    [[nodiscard]] double log_cdf(parameter_view at, double x) const override {
        return log_cdf_from_log_cumulative(log_cumulative_hazard(at, x));
    }
    [[nodiscard]] double log_survival(parameter_view at, double x) const override {
        return -std::exp(log_cumulative_hazard(at, x));
    }
    [[nodiscard]] number time_at_log_cumulative(parameter_view at, double log_cumulative) const override {
        return solve_time(at, log_cumulative);
    }
    [[nodiscard]] double tail_index(parameter_view at) const override {
        double total = 0;
        for (std::size_t i = 0; i < facts().parts.size(); ++i) {
            total += tail_index_of(i, at);
        }
        return total;
    }

private:
    [[nodiscard]] double sum(parameter_view at, double x, double (family_member::*log_of)(double) const) const {
        log_sum total;
        for (std::size_t i = 0; i < facts().parts.size(); ++i) {
            total.add(1, (part(i, at).*log_of)(x));
        }
        return total.log();
    }
};

}  // namespace detail

/// A unit that fails at the first of several independent failure modes: S is the product of theirs. Their parameters
/// are called "shape:LABEL" and so on. It is fitted to `mode_data`.
template <estimable_distribution D>
class competing_risks : public detail::composite_distribution<D> {
public:
    using labelled_lives = std::vector<std::pair<std::string, D>>;

    explicit competing_risks(const labelled_lives& lives)
        : detail::composite_distribution<D>{without_labels(lives), make_family(lives)} {}

    /// Each mode with the same law, as a family to fit.
    competing_risks(const D& life, const std::vector<std::string>& labels) : competing_risks{repeated(life, labels)} {}

    [[nodiscard]] std::vector<std::string> modes() const {
        std::vector<std::string> labels;
        for (const detail::family_part& each : this->parts()) {
            labels.push_back(each.label);
        }
        return labels;
    }

    /// The life that a unit would have if it could fail in this mode alone.
    [[nodiscard]] D of_mode(const std::string& label) const {
        return this->part(detail::family_in(*this)->index_of_mode(label));
    }

private:
    friend detail::access;

    static competing_risks prototype(const mode_data& data) { return {detail::prototype_of<D>(data), data.modes()}; }

    static labelled_lives repeated(const D& life, const std::vector<std::string>& labels) {
        labelled_lives lives;
        for (const std::string& label : labels) {
            lives.emplace_back(label, life);
        }
        return lives;
    }

    static std::vector<D> without_labels(const labelled_lives& lives) {
        std::vector<D> result;
        for (const auto& each : lives) {
            result.push_back(each.second);
        }
        return result;
    }

    static std::shared_ptr<const detail::family> make_family(const labelled_lives& lives) {
        return detail::share<detail::competing_family<>>(
            std::vector<std::pair<std::string, any_distribution>>{lives.begin(), lives.end()});
    }
};

}  // namespace lifetest
