#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <stdexcept>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/stable_vector.hpp>
#include <lifetest/distributions/detail/prentice_variable.hpp>
#include <lifetest/distributions/detail/standard_variable.hpp>
#include <lifetest/model/log_life.hpp>

namespace lifetest::detail {

/// Rows are taken this many at a time, so that every array on the way stays in the first cache.
inline constexpr std::size_t chunk_size = 256;
using chunk = std::array<double, chunk_size>;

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

/// The logarithms of a law's density and tails over arrays: in vector loops as far as it is declared.
template <on_demand = 0>
class law_terms {
public:
    /// The law must outlive this object.
    explicit law_terms(const family& law) : law_{&law} {
        if (law.facts().log_life) {
            declared_ = log_life_parts(law).front();
        }
        for (const family_part& part : law.facts().parts) {
            parts_.emplace_back(*part.law);
        }
    }

    void operator()(parameter_view at, const threshold_gap& start, term_kind kind, const time_chunk& x,
                    double* result) const {
        if (declared_.law != nullptr) {
            of_declared(at, start, kind, x, result);
        } else if (parts_.empty()) {
            of_undeclared(at, kind, x, result);
        } else if (law_->facts().made_as == composition::competing) {
            of_competing(at, start, kind, x, result);
        } else {
            of_populations(at, start, kind, x, result);
        }
    }

private:
    static void add_scaled(double* to, double constant, double factor, const double* other, std::size_t size) {
        for (std::size_t i = 0; i < size; ++i) {
            to[i] += constant + factor * other[i];
        }
    }

    static void add_constant(double* to, double constant, std::size_t size) {
        std::for_each(to, to + size, [constant](double& value) { value += constant; });
    }

    /// to = log(e^to + e^other).
    static void log_add_each(double* to, const double* other, std::size_t size) {
        chunk gaps;
        for (std::size_t i = 0; i < size; ++i) {
            gaps[i] = to[i] == other[i] ? 0 : -std::abs(to[i] - other[i]);
            to[i] = std::max(to[i], other[i]);
        }
        standard_loop<standard_form::logistic_survival>(widest_set(), gaps.data(), size, {gaps.data()});
        add_scaled(to, 0, -1, gaps.data(), size);
    }

    /// The logarithm of one tail from `factor` times that of the other.
    static void complement(double factor, double* values, std::size_t size) {
        kernels().scale(-factor, values, size, values);
        kernels().log_cdf_of_hazard(values, size, values);
    }

    void of_part(std::size_t index, parameter_view at, const threshold_gap& start, term_kind kind, const time_chunk& x,
                 double* result) const {
        parts_[index](at.subspan(law_->facts().parts[index].offset), start, kind, x, result);
    }

    void of_undeclared(parameter_view at, term_kind kind, const time_chunk& x, double* result) const {
        const bool has_logs = x.logs != nullptr && x.logs != x.times;
        chunk times;
        if (has_logs) {
            kernels().exp(x.logs, x.size, times.data());
        }
        law_->log_terms(at, kind, {has_logs ? times.data() : x.times, x.size}, result);
        add_scaled(result, 0, 1, x.logs, has_logs && kind == term_kind::density ? x.size : 0);
    }

    void of_declared(parameter_view at, const threshold_gap& start, term_kind kind, const time_chunk& x,
                     double* result) const {
        if (x.logs != nullptr) {
            of_logarithm(at, kind, x.logs, x.size, result);
            return;
        }
        threshold_gap from{0, 0.0};
        if (declared_.form().kind == extension::threshold) {
            from = is_nan(start.gap.value) ? threshold_gap{at[declared_.third()].value, 0.0} : start;
        }
        chunk logs;
        std::transform(x.times, x.times + x.size, logs.begin(),
                       [&from](double time) { return std::max((time - from.before) + from.gap.value, 0.0); });
        kernels().log(logs.data(), x.size, logs.data());
        for (std::size_t i = 0; !fits_double(from.gap) && i < x.size; ++i) {
            logs[i] = x.times[i] == from.before ? from.gap.log : logs[i];
        }
        of_logarithm(at, kind, logs.data(), x.size, result);
        for (std::size_t i = 0; kind == term_kind::density && i < x.size; ++i) {
            result[i] = logs[i] > -infinity ? result[i] - logs[i] : law_->log_pdf(at, x.times[i]);
        }
    }

    void of_logarithm(parameter_view at, term_kind kind, const double* logs, std::size_t size, double* result) const {
        const extended_structure& form = declared_.form();
        double location = declared_.location_at(at);
        double spread = declared_.spread_at(at);
        double log_spread = declared_.spread ? declared_.spread_sign() * at[*declared_.spread].log : std::log(spread);
        if (form.plain.is_gamma()) {  // in Prentice's form, with the skew equal to the spread
            location -= log_spread;
            spread = std::sqrt(spread);
            log_spread /= 2;
        }
        const double slope = 1 / spread;
        kernels().standardise(logs, size, &location, &slope, 1, result);
        if (form.plain.is_gamma() || form.kind == extension::log_gamma) {
            of_log_gamma(form.plain.is_gamma() ? spread : at[declared_.third()].value, kind, result, size);
        } else if (form.kind == extension::power_of_survival || form.kind == extension::power_of_cdf) {
            of_power(at[declared_.third()], kind, result, size);
        } else {
            const standard_law& z = *form.plain.variable;
            const auto& log_tail = kind == term_kind::cdf ? z.log_cdf : z.log_survival;
            evaluate(kind == term_kind::density ? z.log_pdf : log_tail, result, size, {result});
        }
        add_constant(result, -log_spread, kind == term_kind::density ? size : 0);
    }

    /// Overwrites the standardised values `w` with the terms, as `of_power` does.
    static void of_log_gamma(double skew, term_kind kind, double* w, std::size_t size) {
        constexpr double least_skew = 1e-100;  // whose square does not underflow
        try {
            const prentice_variable<double> variable{skew};
            if (kind == term_kind::density && std::abs(skew) > least_skew) {
                kernels().scale(skew, w, size, w);
                kernels().exp_excess(w, size, w);
                kernels().scale(-1 / (skew * skew), w, size, w);
                add_constant(w, variable.log_peak(), size);
                return;
            }
            std::transform(w, w + size, w, [&](double x) {
                if (kind == term_kind::density) {
                    return variable.log_pdf(x);
                }
                return kind == term_kind::cdf ? variable.log_cdf(x) : variable.log_survival(x);
            });
        } catch (const std::logic_error&) {  // Boost.Math may give up at a wild shape
            std::fill_n(w, size, unknown);
        } catch (const std::runtime_error&) {
            std::fill_n(w, size, unknown);
        }
    }

    void of_power(const number& exponent, term_kind kind, double* z, std::size_t size) const {
        const standard_law& base = *declared_.form().plain.variable;
        const bool raises_cdf = declared_.form().kind == extension::power_of_cdf;
        const bool is_other_tail = kind == (raises_cdf ? term_kind::survival : term_kind::cdf);
        chunk tails;
        chunk others;
        evaluate(raises_cdf ? base.log_cdf : base.log_survival, z, size, {tails.data()});
        if (is_other_tail || !fits_double(exponent)) {
            evaluate(raises_cdf ? base.log_survival : base.log_cdf, z, size, {others.data()});
        }
        chunk raised;
        kernels().scale(exponent.value, tails.data(), size, raised.data());
        // Far out the logarithm of one tail underflows. It is minus the other tail there.
        for (std::size_t i = 0; !fits_double(exponent) && i < size; ++i) {
            raised[i] = -std::exp(exponent.log + (others[i] < -negligible_log ? others[i] : std::log(-tails[i])));
        }
        if (kind == term_kind::density) {
            evaluate(base.log_pdf, z, size, {z});
            // Where the power is tiny, the two cancel as the difference of z and z.
            add_scaled(z, 0, -1, tails.data(), size);
            add_scaled(z, exponent.log, 1, raised.data(), size);
            return;
        }
        std::copy_n(raised.begin(), size, z);
        if (is_other_tail) {
            complement(1, z, size);
            for (std::size_t i = 0; i < size; ++i) {
                z[i] = others[i] < -negligible_log - std::max(exponent.log, 0.0) ? others[i] + exponent.log : z[i];
            }
        }
    }

    /// A mixture, or a defective law, whose second population never fails.
    void of_populations(parameter_view at, const threshold_gap& start, term_kind kind, const time_chunk& x,
                        double* result) const {
        const double log_share = at[law_->facts().specs.size() - 1].log;
        of_part(0, at, start, kind, x, result);
        add_constant(result, log_share, x.size);
        if (parts_.size() == 1 && kind != term_kind::survival) {
            return;
        }
        chunk other;
        if (parts_.size() == 1) {
            std::fill_n(other.begin(), x.size, 0.0);
        } else {
            of_part(1, at, start, kind, x, other.data());
        }
        add_constant(other.data(), log1m_exp(log_share), x.size);
        log_add_each(result, other.data(), x.size);
    }

    void of_competing(parameter_view at, const threshold_gap& start, term_kind kind, const time_chunk& x,
                      double* result) const {
        chunk hazards;
        std::fill_n(hazards.begin(), x.size, -infinity);
        std::fill_n(result, x.size, 0.0);
        for (std::size_t i = 0; i < parts_.size(); ++i) {
            chunk tails;
            of_part(i, at, start, term_kind::survival, x, tails.data());
            add_scaled(result, 0, 1, tails.data(), x.size);
            if (kind == term_kind::density) {
                chunk own;
                of_part(i, at, start, kind, x, own.data());
                add_scaled(own.data(), 0, -1, tails.data(), x.size);
                log_add_each(hazards.data(), own.data(), x.size);
            }
        }
        if (kind == term_kind::cdf) {
            complement(1, result, x.size);
        }
        for (std::size_t i = 0; kind == term_kind::density && i < x.size; ++i) {
            result[i] += result[i] > -infinity ? hazards[i] : 0;
        }
    }

    const family* law_;
    log_life_part declared_;
    stable_vector<law_terms> parts_;
};

}  // namespace lifetest::detail
