// The log densities and log tails of the standard variables, with two derivatives.

struct expansion {
    pack value;
    pack first;
    pack second;
};

/// 1 - e^z, which keeps its digits near 0.
LIFETEST_LANEWISE pack one_less(pack z, pack exp_z) {
    return z * z < 1 ? -(z + z * z * power_series(series::long_exponential, z)) : 1 - exp_z;
}

LIFETEST_LANEWISE expansion extreme_density(pack z) {
    const pack cumulative = exp_of(z);
    return {z < infinity ? z - cumulative : -z, one_less(z, cumulative), -cumulative};
}

LIFETEST_LANEWISE expansion extreme_survival(pack z) {
    const pack cumulative = exp_of(z);
    return {-cumulative, -cumulative, -cumulative};
}

/// With H = e^z, the slope is H e^-H / F, and the second derivative that times -(e^-H - 1 + H) / F.
LIFETEST_LANEWISE expansion extreme_cdf(pack z) {
    constexpr double past_underflow = 7;  // of e^-H
    const pack cumulative = exp_of(z > past_underflow ? splat(past_underflow) : z);
    const auto is_early = z < -negligible_log;
    const pack inverse = 1 / cdf_of_hazard(cumulative);
    const pack first = cumulative * inverse * exp_of(-cumulative);
    return {is_early ? z : log_cdf_of_hazard(cumulative), is_early ? splat(1) : first,
            is_early ? -0.5 * cumulative : -first * inverse * exp_excess(-cumulative)};
}

inline constexpr double log_root_two_pi = 0.918938533204672741780;
inline constexpr double inverse_root_two_pi = 0.398942280401432677940;

LIFETEST_LANEWISE expansion normal_density(pack z) { return {-0.5 * z * z - log_root_two_pi, -z, splat(-1)}; }

/// All from the hazard at |z|, by which the density is divided to give the smaller tail.
LIFETEST_LANEWISE expansion normal_survival(pack z) {
    constexpr double past_underflow = 40;  // of the density
    constexpr double centre = series::normal_hazard_centre;
    const pack distance = z < 0 ? -z : z;
    const pack inverse = 1 / (distance + centre);
    const pack excess = inverse * power_series(series::normal_hazard_excess, 1 - 2 * centre * inverse);
    const pack hazard = distance + excess;

    // The square is taken in two parts, since its rounding would be multiplied by itself.
    const pack bounded = distance > past_underflow ? splat(past_underflow) : distance;
    const pack head = leading_half(bounded);
    const pack density =
        inverse_root_two_pi * exp_of_sum(-0.5 * head * head, -0.5 * (bounded - head) * (bounded + head));
    const pack cdf = density / hazard;
    const pack survival = 1 - cdf;
    const pack logarithm = log_of(z < 0 ? survival : hazard);
    const pack early = density / survival;
    return {z < 0 ? logarithm + ((1 - survival) - cdf) * (2 - survival) : -0.5 * z * z - log_root_two_pi - logarithm,
            z < 0 ? -early : -hazard, z < 0 ? -early * (early + bounded) : -hazard * excess};
}

LIFETEST_LANEWISE expansion logistic_survival(pack z) {
    const pack odds = exp_of(z < 0 ? z : -z);
    const pack larger = 1 / (1 + odds);
    return {(z < 0 ? pack{} : -z) - log_of_one_plus(odds), z < 0 ? -odds * larger : -larger, -odds * larger * larger};
}

LIFETEST_LANEWISE expansion logistic_density(pack z) {
    const pack early = z < 0 ? z : -z;
    const pack odds = exp_of(early);
    const pack larger = 1 / (1 + odds);
    const pack slope = one_less_exp(early) * larger;
    return {early - 2 * log_of_one_plus(odds), z < 0 ? slope : -slope, -2 * odds * larger * larger};
}

LIFETEST_LANEWISE expansion exponential_density(pack z) {
    return {z < 0 ? splat(-infinity) : -z, z < 0 ? pack{} : splat(-1), pack{}};
}

LIFETEST_LANEWISE expansion exponential_survival(pack z) {
    return {z < 0 ? pack{} : -z, z < 0 ? pack{} : splat(-1), pack{}};
}

LIFETEST_LANEWISE expansion exponential_cdf(pack z) {
    const pack cumulative = z < 0 ? pack{} : z;
    const pack first = z > 0 ? exp_of(-cumulative) / cdf_of_hazard(cumulative) : pack{};
    return {log_cdf_of_hazard(cumulative), first, -first * (1 + first)};
}

template <expansion (*Form)(pack)>
void expand_each(const double* z, std::size_t size, const derivative_arrays& result) {
    const pack last = size > 0 ? load_last(z, size) : pack{};
    const auto [value, first, second] = result;
    for (std::size_t i = 0; i < size; i += lanes) {
        const expansion at = Form(i + lanes < size ? load(z + i) : last);
        store_step(at.value, value, i, size);
        if (first != nullptr) {
            store_step(at.first, first, i, size);
            if (second != nullptr) {
                store_step(at.second, second, i, size);
            }
        }
    }
}

/// In the order of `standard_form`.
inline constexpr std::array forms{extreme_density,      extreme_survival, extreme_cdf,       normal_density,
                                  normal_survival,      logistic_density, logistic_survival, exponential_density,
                                  exponential_survival, exponential_cdf};
