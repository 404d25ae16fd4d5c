// Loops in which each element may have parameters of its own.

/// The lanes of the step that ends before `end`.
LIFETEST_LANEWISE pack load_before(const operand& x, std::size_t end) {
    return x.step == 0 ? splat(*x.data) : load_last(x.data, end);
}

inline void affine(operand x, operand shift, operand slope, operand offset, std::size_t size, double* result) {
    if (size == 0) {
        return;
    }
    const pack last =
        (load_before(x, size) - load_before(shift, size)) * load_before(slope, size) + load_before(offset, size);
    std::size_t end = lanes;
    for (; end < size; end += lanes) {
        store((load_before(x, end) - load_before(shift, end)) * load_before(slope, end) + load_before(offset, end),
              result + (end - lanes));
    }
    store_step(last, result, end - lanes, size);
}

inline void log_sums(operand a, operand b, std::size_t size, double* result) {
    const pack last_a = size > 0 ? load_before(a, size) : pack{};
    const pack last_b = size > 0 ? load_before(b, size) : pack{};
    for (std::size_t i = 0; i < size; i += lanes) {
        const pack x = i + lanes < size ? load_before(a, i + lanes) : last_a;
        const pack y = i + lanes < size ? load_before(b, i + lanes) : last_b;
        const pack gap = x < y ? x - y : y - x;
        store_step((x < y ? y : x) + log_of_one_plus(exp_of(x == y ? pack{} : gap)), result, i, size);
    }
}

/// The sum of x^n / ((a + 1) ... (a + n)).
LIFETEST_LANEWISE pack lower_gamma_series(pack a, pack x) {
    pack term = splat(1);
    pack sum = term;
    for (double n = 1; total(term) > epsilon / 4; n += 2) {
        term *= x / (a + n);
        sum += term;
        term *= x / (a + (n + 1));
        sum += term;
    }
    return sum;
}

/// Legendre's continued fraction for Gamma(a, x) e^x x^-a, scaled so that its recurrence neither overflows nor waits
/// for a division. `excess` is x - a.
LIFETEST_LANEWISE pack upper_gamma_fraction(pack a, pack excess) {
    pack numerator = splat(1);
    pack denominator = splat(1);
    pack last_numerator = splat(1);
    pack last_denominator{};
    pack change = splat(1);
    for (double k = 1;
         total(change * change / (numerator * denominator * numerator * denominator)) > epsilon * epsilon / 16;) {
        LIFETEST_UNROLLED
        for (int i = 0; i < 4; ++i) {
            const pack factor = k * (a - k) / ((excess + (2 * k - 1)) * (excess + (2 * k + 1)));
            const pack next_numerator = numerator + factor * last_numerator;
            const pack next_denominator = denominator + factor * last_denominator;
            last_numerator = numerator;
            last_denominator = denominator;
            numerator = next_numerator;
            denominator = next_denominator;
            change *= factor;
            ++k;
        }
    }
    return denominator / (numerator * (excess + 1));
}

inline void gamma_tail_ratios(operand shapes, const double* x, std::size_t size, double* result) {
    constexpr double vast = 1e100;  // beyond it the ratio is lost beside the density
    for (std::size_t i = 0; i < size; i += lanes) {
        const pack a = load_before(shapes, std::min(i + lanes, size));
        const pack own = load_last(x, std::min(i + lanes, size));
        const pack excess = own - a < vast ? own - a : splat(vast);
        const auto is_lower = excess < upper_gamma_tail_from;
        const pack lower = lower_gamma_series(a, is_lower ? own : pack{}) / a;
        const pack upper = upper_gamma_fraction(is_lower ? splat(1) : a, is_lower ? splat(vast) : excess);
        store_step(log_of(is_lower ? lower : upper), result, i, size);
    }
}

inline void masses_up_to(const double* values, const double* masses, std::size_t size, double level,
                         std::uint32_t* flags, double* result) {
    static constexpr auto powers = [] {
        std::array<double, flags_in_word> all{};
        for (std::size_t i = 0; i < all.size(); ++i) {
            all[i] = static_cast<double>(std::uint32_t{1} << i);
        }
        return all;
    }();
    pack sum{};
    std::size_t first = 0;
    for (; first + flags_in_word <= size; first += flags_in_word) {
        pack word{};
        pack own{};
        LIFETEST_UNROLLED
        for (std::size_t i = 0; i < flags_in_word; i += lanes) {
            const auto is_below = load(values + first + i) <= level;
            const pack mass = load(masses + first + i);
            const pack bit = load(&powers[i]);
            own += is_below ? mass : pack{};
            word += is_below ? bit : pack{};
        }
        sum += own;
        *flags++ = static_cast<std::uint32_t>(total(word));
    }
    *result = total(sum);
    *flags = 0;
    for (std::size_t i = first; i < size; ++i) {
        *result += values[i] <= level ? masses[i] : 0;
        *flags |= static_cast<std::uint32_t>(values[i] <= level) << (i - first);
    }
}
