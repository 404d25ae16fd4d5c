// The law of a sum of binomials, by inverting its characteristic function. A group whose rarer outcome has the
// probability r gives the factor (1 + r w)^units, where w = e^(it) - 1, or its conjugate if that outcome is to survive.

struct complex_pack {
    pack real;
    pack imaginary;
};

LIFETEST_LANEWISE complex_pack times(const complex_pack& a, const complex_pack& b) {
    return {a.real * b.real - a.imaginary * b.imaginary, a.real * b.imaginary + a.imaginary * b.real};
}

/// The logarithms of the factors with a small r w, as one power series in w for failures and one for survivals.
struct summed_factors {
    static constexpr double largest_ratio = 0.5;
    static constexpr std::size_t max_terms = 56;  ///< which take that ratio to rounding

    double largest_rare = -1;  ///< the groups with no larger an r are in the series
    std::array<std::size_t, 2> terms{};
    std::array<std::array<double, max_terms>, 2> coefficients;  ///< from the first power up
};

/// `radius` is the largest |w|.
inline void sum_factors(const binomial_groups& groups, double radius, summed_factors& sums) {
    constexpr double log_rounding = -37;
    sums.largest_rare = summed_factors::largest_ratio / radius;
    for (std::size_t side = 0; side < 2; ++side) {
        const double* rare = side == 0 ? groups.p : groups.q;
        const double* common = side == 0 ? groups.q : groups.p;
        double largest = 0;
        for (std::size_t i = 0; i < groups.size; ++i) {
            largest = rare[i] <= common[i] && rare[i] <= sums.largest_rare ? std::max(largest, rare[i]) : largest;
        }
        const std::size_t terms =
            largest > 0 ? 1 + static_cast<std::size_t>(log_rounding / std::log(largest * radius)) : 0;
        std::array<double, summed_factors::max_terms * lanes> partial;
        std::fill_n(partial.begin(), terms * lanes, 0.0);
        for (std::size_t i = 0; terms > 0 && i < groups.size; i += lanes) {
            const std::size_t step = std::min(i + lanes, groups.size);
            const pack r = load_last(rare, step);
            const pack other = load_last(common, step);
            pack power = step < groups.size ? load(groups.units + i) : last_weights(groups.units, i, groups.size);
            // A tie between the outcomes goes to the first side.
            const auto is_rarer = side == 0 ? r <= other : r < other;
            power = is_rarer ? power : pack{};
            power = r <= sums.largest_rare ? -power : pack{};
            for (std::size_t k = 0; k < terms; ++k) {
                power *= -r;
                store(load(&partial[k * lanes]) + power, &partial[k * lanes]);
            }
        }
        for (std::size_t k = 0; k < terms; ++k) {
            sums.coefficients[side][k] = total(load(&partial[k * lanes])) / static_cast<double>(k + 1);
        }
        sums.terms[side] = terms;
    }
}

/// The characteristic function of the count less `centre`, at the frequencies t.
LIFETEST_LANEWISE complex_pack characteristic(const binomial_groups& groups, const summed_factors& sums,
                                              bool has_other_groups, double offset, pack t) {
    const auto [half_sine, half_cosine] = turn(0.5 * t);
    const complex_pack w{-2 * half_sine * half_sine, 2 * half_sine * half_cosine};
    complex_pack logarithm{pack{}, offset * t};
    for (std::size_t side = 0; side < 2; ++side) {
        complex_pack sum{};
        for (std::size_t k = sums.terms[side]; k > 0; --k) {
            sum = times({sum.real + sums.coefficients[side][k - 1], sum.imaginary}, w);
        }
        logarithm = {logarithm.real + sum.real, logarithm.imaginary + (side == 0 ? sum.imaginary : -sum.imaginary)};
    }
    complex_pack product{splat(1), pack{}};
    for (std::size_t i = 0; has_other_groups && i < groups.size; ++i) {
        const double rare = std::min(groups.p[i], groups.q[i]);
        const double sign = groups.p[i] <= groups.q[i] ? 1 : -1;
        if (rare > sums.largest_rare && groups.units[i] == 1) {
            product = times(product, {1 + rare * w.real, sign * rare * w.imaginary});
        } else if (rare > sums.largest_rare) {
            logarithm.real += 0.5 * groups.units[i] * log_of_one_plus(2 * rare * (1 - rare) * w.real);
            logarithm.imaginary += sign * groups.units[i] * angle_of(rare * w.imaginary, 1 + rare * w.real);
        }
    }
    const pack size = exp_of(logarithm.real);
    const auto [sine, cosine] = turn(logarithm.imaginary);
    return times(product, {size * cosine, size * sine});
}

inline void count_probabilities(const binomial_groups& groups, const count_harmonics& harmonics, const double* counts,
                                std::size_t size, double* result) {
    constexpr std::size_t few_groups = 3;  // whose logarithms cost less than a series
    const double frequency = 2 * std::numbers::pi / harmonics.period;
    summed_factors sums;
    if (groups.size > few_groups) {
        sum_factors(groups, std::min(frequency * static_cast<double>(harmonics.size), 2.0), sums);
    }
    double offset = -harmonics.centre;
    bool has_other_groups = false;
    for (std::size_t i = 0; i < groups.size; ++i) {
        offset += groups.p[i] <= groups.q[i] ? 0 : groups.units[i];
        has_other_groups = has_other_groups || std::min(groups.p[i], groups.q[i]) > sums.largest_rare;
    }
    std::array<double, count_harmonics::max_size> real;
    std::array<double, count_harmonics::max_size> imaginary;
    for (std::size_t j = 0; j < harmonics.size; j += lanes) {
        const pack index = lane_numbers() + static_cast<double>(j + 1);
        const complex_pack wave = characteristic(groups, sums, has_other_groups, offset, frequency * index);
        store(wave.real, &real[j]);
        store(wave.imaginary, &imaginary[j]);
    }
    const pack last = size > 0 ? load_last(counts, size) : pack{};
    for (std::size_t i = 0; i < size; i += lanes) {
        const auto [sine, cosine] = turn(frequency * (harmonics.centre - (i + lanes < size ? load(counts + i) : last)));
        // The odd and the even harmonics side by side, each by Horner's rule in the square of the turn.
        const complex_pack once{cosine, sine};
        const complex_pack twice = times(once, once);
        complex_pack lower{};
        complex_pack higher{};
        for (std::size_t j = harmonics.size; j > 0; --j) {
            const complex_pack turned = times(higher, twice);
            higher = lower;
            lower = {turned.real + real[j - 1], turned.imaginary + imaginary[j - 1]};
        }
        store_step((1 + 2 * (times(lower, once).real + times(higher, twice).real)) / harmonics.period, result, i, size);
    }
}
