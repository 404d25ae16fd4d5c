#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/stable_vector.hpp>
#include <lifetest/distributions/detail/standard_variable.hpp>
#include <lifetest/model/log_life.hpp>
#include <lifetest/numerics/vector/chunk.hpp>
#include <lifetest/numerics/work_array.hpp>

namespace lifetest::detail {

/// At most a chunk of times. If there are `logs`, a law reads those, and gives the density of the logarithm. Where
/// covariates add to the time, both are the same array.
struct time_chunk {
    const double* times = nullptr;
    const double* logs = nullptr;
    std::size_t size = 0;
};

/// Where an unknown threshold lies. Its own value would round away a small gap.
struct threshold_gap {
    double before = 0;
    number gap{unknown, unknown};
};

/// A law's parameters as `law_terms::prepare` lays them out: one set for all times, or one for each.
struct prepared_law {
    parameter_view first;   ///< the values of the first set
    std::size_t width = 0;  ///< how far the next lie from them
    const double* constants = nullptr;
    std::size_t sets = 1;

    [[nodiscard]] parameter_view at(std::size_t element) const {
        return {first.data() + (sets > 1 ? element * width : 0), first.size()};
    }
    operand operator[](std::size_t constant) const { return {constants + constant * sets, sets > 1 ? 1U : 0U}; }
};

/// The logarithms of a law's density and tails over arrays: in vector loops as far as it is declared.
template <on_demand = 0>
class law_terms {
public:
    /// The law must outlive this object.
    explicit law_terms(const family& law) : law_{&law} {
        if (law.facts().log_life) {
            declared_ = log_life_parts(law).front();
        }
        is_declared_ = declared_.law != nullptr || !law.facts().parts.empty();
        size_ = declared_.law != nullptr ? std::size_t{of_one_law} : std::size_t{of_a_whole};
        for (const family_part& part : law.facts().parts) {
            law_terms& own = parts_.emplace_back(*part.law);
            own.first_constant_ = size_;
            size_ += own.size_;
            is_declared_ = is_declared_ && own.is_declared_;
        }
    }

    /// Whether it and all its parts are, so that each time may have parameters of its own.
    [[nodiscard]] bool is_declared() const { return is_declared_; }
    /// The number of constants for one set of parameters.
    [[nodiscard]] std::size_t size() const { return size_; }

    /// Writes the constants of the set with this index, after those of the set before.
    void prepare(parameter_view at, const threshold_gap& start, std::size_t index, std::size_t sets,
                 double* constants) const {
        const auto own = [&](std::size_t constant) -> double& { return constants[constant * sets + index]; };
        for (std::size_t i = 0; i < parts_.size(); ++i) {
            parts_[i].prepare(at.subspan(law_->facts().parts[i].offset), start, index, sets,
                              constants + parts_[i].first_constant_ * sets);
        }
        if (!parts_.empty() && law_->facts().made_as != composition::competing) {
            own(log_share) = at[law_->facts().specs.size() - 1].log;
            const bool is_as_before = index > 0 && (&own(log_share))[-1] == own(log_share);
            own(log_rest) = is_as_before ? (&own(log_rest))[-1] : log1m_exp(own(log_share));
        }
        if (declared_.law == nullptr) {
            return;
        }
        const extended_structure& form = declared_.form();
        double spread = declared_.spread_at(at);
        own(location) = declared_.location_at(at);
        own(log_slope) = declared_.spread ? -declared_.spread_sign() * at[*declared_.spread].log : -std::log(spread);
        if (form.plain.is_gamma()) {  // in Prentice's form, with the skew equal to the spread
            own(location) += own(log_slope);
            spread = std::sqrt(spread);
            own(log_slope) /= 2;
        }
        own(slope) = 1 / spread;
        if (form.plain.log_gamma != nullptr) {
            own(third) = form.plain.is_gamma() ? spread : at[declared_.third()].value;
            const bool is_as_before = index > 0 && (&own(third))[-1] == own(third);
            own(log_third) = is_as_before ? (&own(log_third))[-1] : form.plain.log_gamma->log_peak(own(third));
        } else if (form.kind == extension::threshold) {
            const threshold_gap from =
                is_nan(start.gap.value) ? threshold_gap{at[declared_.third()].value, 0.0} : start;
            own(origin) = from.before;
            own(third) = from.gap.value;
            own(log_third) = from.gap.log;
        } else if (form.kind != extension::none) {
            own(third) = at[declared_.third()].value;
            own(log_third) = at[declared_.third()].log;
        }
    }

    void operator()(parameter_view at, const threshold_gap& start, term_kind kind, const time_chunk& x,
                    double* result) const {
        work_array constants{size_};
        prepare(at, start, 0, 1, constants.data());
        (*this)({at, 0, constants.data()}, kind, x, result);
    }

    void operator()(const prepared_law& law, term_kind kind, const time_chunk& x, double* result) const {
        if (declared_.law != nullptr) {
            of_declared(law, kind, x, result);
        } else if (parts_.empty()) {
            of_undeclared(law.first, kind, x, result);
        } else if (law_->facts().made_as == composition::competing) {
            of_competing(law, kind, x, result);
        } else {
            of_populations(law, kind, x, result);
        }
    }

private:
    /// `third` is the skew, the power or the gap before the origin, and `log_third` for a skew the log of the peak.
    enum constant_of_law { location, slope, log_slope, third, log_third, origin, of_one_law };
    enum constant_of_whole { log_share, log_rest, of_a_whole };

    void of_part(std::size_t index, const prepared_law& law, term_kind kind, const time_chunk& x,
                 double* result) const {
        const law_terms& part = parts_[index];
        part(
            {law.first.subspan(law_->facts().parts[index].offset), law.width, law[part.first_constant_].data, law.sets},
            kind, x, result);
    }

    void of_undeclared(parameter_view at, term_kind kind, const time_chunk& x, double* result) const {
        const bool has_logs = x.logs != nullptr && x.logs != x.times;
        chunk times;
        if (has_logs) {
            kernels().exp(x.logs, x.size, times.data());
        }
        law_->log_terms(at, kind, {has_logs ? times.data() : x.times, x.size}, result);
        if (has_logs && kind == term_kind::density) {
            add_each(result, 1, {x.logs}, x.size);
        }
    }

    void of_declared(const prepared_law& law, term_kind kind, const time_chunk& x, double* result) const {
        if (x.logs != nullptr) {
            of_logarithm(law, kind, x.logs, x.size, result);
            return;
        }
        const bool is_delayed = declared_.form().kind == extension::threshold;
        chunk logs;
        for (std::size_t i = 0; i < x.size; ++i) {
            logs[i] = std::max(is_delayed ? (x.times[i] - law[origin][i]) + law[third][i] : x.times[i], 0.0);
        }
        kernels().log(logs.data(), x.size, logs.data());
        for (std::size_t i = 0; is_delayed && i < x.size; ++i) {
            logs[i] = x.times[i] == law[origin][i] ? law[log_third][i] : logs[i];
        }
        of_logarithm(law, kind, logs.data(), x.size, result);
        for (std::size_t i = 0; kind == term_kind::density && i < x.size; ++i) {
            result[i] = logs[i] > -infinity ? result[i] - logs[i] : law_->log_pdf(law.at(i), x.times[i]);
        }
    }

    void of_logarithm(const prepared_law& law, term_kind kind, const double* logs, std::size_t size,
                      double* result) const {
        const extended_structure& form = declared_.form();
        kernels().affine({logs}, law[location], law[slope], operand::zero(), size, result);
        if (form.plain.log_gamma != nullptr) {
            form.plain.log_gamma->terms(law[third], law[log_third], kind, result, size);
        } else if (form.kind == extension::power_of_survival || form.kind == extension::power_of_cdf) {
            of_power(law, kind, result, size);
        } else {
            const standard_law& z = *form.plain.variable;
            const auto& log_tail = kind == term_kind::cdf ? z.log_cdf : z.log_survival;
            evaluate(kind == term_kind::density ? z.log_pdf : log_tail, result, size, {result});
        }
        if (kind == term_kind::density) {
            add_each(result, 1, law[log_slope], size);
        }
    }

    /// Overwrites the standardised values with the terms.
    void of_power(const prepared_law& law, term_kind kind, double* z, std::size_t size) const {
        const standard_law& base = *declared_.form().plain.variable;
        const bool raises_cdf = declared_.form().kind == extension::power_of_cdf;
        const bool is_other_tail = kind == (raises_cdf ? term_kind::survival : term_kind::cdf);
        const operand log_power = law[log_third];
        const bool overflows =
            std::any_of(log_power.data, log_power.data + law.sets, [](double log) { return log > largest_safe_log; });
        chunk tails;
        chunk others;
        evaluate(raises_cdf ? base.log_cdf : base.log_survival, z, size, {tails.data()});
        if (is_other_tail || overflows) {
            evaluate(raises_cdf ? base.log_survival : base.log_cdf, z, size, {others.data()});
        }
        chunk raised;
        kernels().affine({tails.data()}, operand::zero(), law[third], operand::zero(), size, raised.data());
        // Far out the logarithm of one tail underflows. It is minus the other tail there.
        for (std::size_t i = 0; overflows && i < size; ++i) {
            raised[i] = -std::exp(log_power[i] + (others[i] < -negligible_log ? others[i] : std::log(-tails[i])));
        }
        if (kind == term_kind::density) {
            evaluate(base.log_pdf, z, size, {z});
            // Where the power is tiny, the two cancel as the difference of z and z.
            kernels().affine({z}, {tails.data()}, operand::one(), log_power, size, z);
            add_each(z, 1, {raised.data()}, size);
            return;
        }
        std::copy_n(raised.begin(), size, z);
        if (is_other_tail) {
            complement_tails(z, size);
            for (std::size_t i = 0; i < size; ++i) {
                z[i] = others[i] < -negligible_log - std::max(log_power[i], 0.0) ? others[i] + log_power[i] : z[i];
            }
        }
    }

    /// A mixture, or a defective law, whose second population never fails.
    void of_populations(const prepared_law& law, term_kind kind, const time_chunk& x, double* result) const {
        of_part(0, law, kind, x, result);
        add_each(result, 1, law[log_share], x.size);
        if (parts_.size() > 1) {
            chunk other;
            of_part(1, law, kind, x, other.data());
            add_each(other.data(), 1, law[log_rest], x.size);
            kernels().log_sums({result}, {other.data()}, x.size, result);
        } else if (kind == term_kind::survival) {
            kernels().log_sums({result}, law[log_rest], x.size, result);
        }
    }

    void of_competing(const prepared_law& law, term_kind kind, const time_chunk& x, double* result) const {
        chunk hazards;
        std::fill_n(hazards.begin(), x.size, -infinity);
        std::fill_n(result, x.size, 0.0);
        for (std::size_t i = 0; i < parts_.size(); ++i) {
            chunk tails;
            of_part(i, law, term_kind::survival, x, tails.data());
            add_each(result, 1, {tails.data()}, x.size);
            if (kind == term_kind::density) {
                chunk own;
                of_part(i, law, kind, x, own.data());
                add_each(own.data(), -1, {tails.data()}, x.size);
                kernels().log_sums({hazards.data()}, {own.data()}, x.size, hazards.data());
            }
        }
        if (kind == term_kind::cdf) {
            complement_tails(result, x.size);
        }
        for (std::size_t i = 0; kind == term_kind::density && i < x.size; ++i) {
            result[i] += result[i] > -infinity ? hazards[i] : 0;
        }
    }

    const family* law_;
    log_life_part declared_;
    stable_vector<law_terms> parts_;
    bool is_declared_ = false;
    std::size_t size_ = 0;
    std::size_t first_constant_ = 0;  ///< among those of the law that it is part of
};

}  // namespace lifetest::detail
