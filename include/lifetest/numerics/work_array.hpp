#pragma once

#include <array>
#include <cstddef>
#include <memory>

namespace lifetest::detail {

/// Room for numbers that are written before they are read. Inner loops need it too often to allocate or to clear it,
/// so a short one is on the stack.
class work_array {
public:
    explicit work_array(std::size_t size) : long_{size > short_size ? new double[size] : nullptr} {}

    [[nodiscard]] double* data() { return long_ ? long_.get() : short_.data(); }
    [[nodiscard]] const double* data() const { return long_ ? long_.get() : short_.data(); }
    double& operator[](std::size_t index) { return data()[index]; }
    double operator[](std::size_t index) const { return long_ ? long_[index] : short_[index]; }

private:
    static constexpr std::size_t short_size = 512;  ///< a dozen of these in nested calls take 50 kB of stack

    std::unique_ptr<double[]> long_;
    std::array<double, short_size> short_;
};

}  // namespace lifetest::detail
