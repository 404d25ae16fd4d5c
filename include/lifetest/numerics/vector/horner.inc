/// The even and the odd powers are summed side by side, which halves the wait for each step.
template <std::size_t Terms>
LIFETEST_LANEWISE pack power_series(const std::array<double, Terms>& coefficients, pack x) {
    static_assert(Terms % 2 == 0);
    const pack square = x * x;
    pack even = splat(coefficients[Terms - 2]);
    pack odd = splat(coefficients[Terms - 1]);
    LIFETEST_UNROLLED
    for (std::size_t k = Terms - 2; k > 0; k -= 2) {
        even = even * square + coefficients[k - 2];
        odd = odd * square + coefficients[k - 1];
    }
    return odd * x + even;
}
