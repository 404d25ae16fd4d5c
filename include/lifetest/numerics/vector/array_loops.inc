// The loops over arrays of any length, and the kernels that are no more than such a loop.

/// The argument of the last step of a loop over an array: its last lanes, or all of a short one. It is read first,
/// since it overlaps the step before, whose result may overwrite it.
LIFETEST_LANEWISE pack load_last(const double* x, std::size_t size) {
    return size < lanes ? load_some(x, size) : load(x + (size - lanes));
}

/// Stores the result of the step that starts at `index`.
LIFETEST_LANEWISE void store_step(pack y, double* result, std::size_t index, std::size_t size) {
    if (size < lanes) {
        store_some(y, result, size);
    } else {
        store(y, result + std::min(index, size - lanes));
    }
}

template <pack (*Function)(pack)>
void elementwise(const double* x, std::size_t size, double* result) {
    const pack last = size > 0 ? load_last(x, size) : pack{};
    for (std::size_t i = 0; i < size; i += lanes) {
        store_step(Function(i + lanes < size ? load(x + i) : last), result, i, size);
    }
}

/// log(1 + x). The second term restores what rounding the sum lost, while that shows.
LIFETEST_LANEWISE pack log_of_one_plus(pack x) {
    const pack sum = 1 + x;
    return log_of(sum) + (sum < 2 ? (x - (sum - 1)) * (2 - sum) : pack{});
}

LIFETEST_LANEWISE pack exp_excess(pack x) {
    const pack direct = exp_of(x) - (x < infinity ? 1 + x : pack{});
    return x * x < 4 ? x * x * power_series(series::long_exponential, x) : direct;
}

LIFETEST_LANEWISE pack cdf_of_hazard(pack hazard) { return one_less_exp(-hazard); }

LIFETEST_LANEWISE pack log_cdf_of_hazard(pack hazard) {
    const pack cdf = one_less_exp(-hazard);
    return log_of(cdf) + (cdf > 0.5 ? ((1 - cdf) - exp_of(-hazard)) * (2 - cdf) : pack{});
}

inline void scale(double factor, const double* x, std::size_t size, double* result) {
    const pack last = size > 0 ? load_last(x, size) : pack{};
    for (std::size_t i = 0; i < size; i += lanes) {
        store_step(factor * (i + lanes < size ? load(x + i) : last), result, i, size);
    }
}

inline void polynomial(const double* coefficients, std::size_t terms, double middle, double stretch, const double* x,
                       std::size_t size, double* result) {
    const pack last = size > 0 ? load_last(x, size) : pack{};
    for (std::size_t i = 0; i < size; i += lanes) {
        const pack place = ((i + lanes < size ? load(x + i) : last) - middle) * stretch;
        const pack square = place * place;
        pack even{};
        pack odd{};
        for (std::size_t k = terms; k > 0; k -= 2) {
            even = even * square + coefficients[k - 2];
            odd = odd * square + coefficients[k - 1];
        }
        store_step(odd * place + even, result, i, size);
    }
}

/// The weights of the last step of a sum, which are 0 in the lanes that repeat others.
LIFETEST_LANEWISE pack last_weights(const double* weights, std::size_t index, std::size_t size) {
    const auto left = static_cast<double>(size - index);
    const pack places = size < lanes ? lane_numbers() : (lanes - 1.0) - lane_numbers();
    return places < left ? load_last(weights, size) : pack{};
}

/// Several packs side by side, so that no sum waits for its last step. Those past the end repeat the last lanes.
template <std::size_t Packs>
void weighted_columns(const double* weights, std::size_t count, const double* rows, std::size_t stride,
                      std::size_t width, double* result) {
    for (std::size_t j = 0; j < width; j += Packs * lanes) {
        pack sums[Packs]{};  // as a template argument, a pack would lose its attribute
        for (std::size_t i = 0; i < count; ++i) {
            LIFETEST_UNROLLED
            for (std::size_t k = 0; k < Packs; ++k) {
                sums[k] += weights[i] * load(rows + i * stride + std::min(j + k * lanes, width - lanes));
            }
        }
        LIFETEST_UNROLLED
        for (std::size_t k = 0; k < Packs; ++k) {
            store_step(sums[k], result, j + k * lanes, width);
        }
    }
}

inline void weighted_rows(const double* weights, std::size_t count, const double* rows, std::size_t stride,
                          std::size_t width, double* result) {
    if (stride == 1 && width == 1 && count >= lanes) {
        pack sum{};
        std::size_t i = 0;
        for (; i + lanes < count; i += lanes) {
            sum += load(weights + i) * load(rows + i);
        }
        const pack last = last_weights(weights, i, count);
        *result = total(sum + (last == 0 ? last : last * load_last(rows, count)));
        return;
    }
    if (width < lanes) {
        pack sum{};
        for (std::size_t i = 0; i < count; ++i) {
            sum += weights[i] * load_some(rows + i * stride, width);
        }
        store_some(sum, result, width);
    } else if (width <= 3 * lanes) {
        weighted_columns<3>(weights, count, rows, stride, width, result);
    } else {
        weighted_columns<6>(weights, count, rows, stride, width, result);
    }
}

/// Four rows side by side. Those past the end repeat the last.
inline void add_products(const double* weights, const double* x, const double* rows, std::size_t count,
                         std::size_t size, double* sums) {
    constexpr std::size_t together = 4;
    for (std::size_t k = 0; k < count && size > 0; k += together) {
        pack partial[together]{};
        std::size_t i = 0;
        for (; i + lanes < size; i += lanes) {
            const pack factor = load(weights + i) * load(x + i);
            LIFETEST_UNROLLED
            for (std::size_t j = 0; j < together; ++j) {
                partial[j] += factor * load(rows + std::min(k + j, count - 1) * size + i);
            }
        }
        const pack last = last_weights(weights, i, size) * load_last(x, size);
        LIFETEST_UNROLLED
        for (std::size_t j = 0; j < together; ++j) {
            if (k + j < count) {
                sums[k + j] += total(partial[j] + last * load_last(rows + (k + j) * size, size));
            }
        }
    }
}

inline void standardise(const double* u, std::size_t count, const double* shifts, const double* slopes,
                        std::size_t width, double* result) {
    for (std::size_t i = 0; width == 1 && i < count; i += lanes) {
        store_step(*slopes * (load_last(u, std::min(i + lanes, count)) - *shifts), result, i, count);
    }
    for (std::size_t j = 0; width > 1 && j < width; j += lanes) {
        const pack shift = load_last(shifts, std::min(j + lanes, width));
        const pack slope = load_last(slopes, std::min(j + lanes, width));
        for (std::size_t i = 0; i < count; ++i) {
            store_step(slope * (u[i] - shift), result + i * width, j, width);
        }
    }
}

template <std::size_t Count>
void moments(const double* weights, const double* f, const double* u, std::size_t size, double* result) {
    pack sums[Count]{};
    for (std::size_t i = 0; i < size; i += lanes) {
        const std::size_t step = std::min(i + lanes, size);
        const pack weight = step < size ? load(weights + i) : last_weights(weights, i, size);
        const pack place = load_last(u, step);
        pack term = weight == 0 ? weight : weight * load_last(f, step);
        LIFETEST_UNROLLED
        for (std::size_t k = 0; k < Count; ++k) {
            sums[k] += term;
            term *= place;
        }
    }
    for (std::size_t k = 0; k < Count; ++k) {
        result[k] = total(sums[k]);
    }
}
