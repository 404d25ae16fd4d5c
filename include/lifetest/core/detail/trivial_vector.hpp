#pragma once

#include <cstddef>
#include <initializer_list>
#include <new>
#include <type_traits>
#include <vector>

namespace lifetest::detail {

/// The storage of every `trivial_vector`. Its members are out of line, so that each is optimised once.
class byte_vector {
public:
    byte_vector() = default;
    [[gnu::noinline]] byte_vector(const byte_vector&) = default;
    byte_vector(byte_vector&&) = default;
    [[gnu::noinline]] byte_vector& operator=(const byte_vector&) = default;
    [[gnu::noinline]] byte_vector& operator=(byte_vector&&) = default;
    ~byte_vector() = default;

    [[nodiscard]] void* data() { return bytes_.data(); }
    [[nodiscard]] const void* data() const { return bytes_.data(); }
    [[nodiscard]] void* at(std::size_t offset) { return &bytes_[offset]; }
    [[nodiscard]] const void* at(std::size_t offset) const { return &bytes_[offset]; }
    [[nodiscard]] std::size_t size() const { return bytes_.size(); }
    [[gnu::noinline]] void reserve(std::size_t size) { bytes_.reserve(size); }
    [[gnu::noinline]] void resize(std::size_t size) { bytes_.resize(size); }

private:
    std::vector<std::byte> bytes_;
};

/// A vector of a type that can be copied as bytes. `std::vector` compiles about a hundred functions for each type of
/// element; this keeps its elements in one of bytes, and compiles only the members that are called. `push_back` is a
/// call, and so too slow for an array with an element for each row of the data.
template <class T>
requires(std::is_trivially_copyable_v<T> && alignof(T) <= alignof(std::max_align_t)) class trivial_vector {
public:
    using value_type = T;

    trivial_vector() = default;
    explicit trivial_vector(std::size_t count, T value = {}) { resize(count, value); }
    trivial_vector(std::initializer_list<T> values) { append(values); }

    static trivial_vector of(const auto& values) {
        trivial_vector result;
        result.append(values);
        return result;
    }

    [[nodiscard]] T* data() { return static_cast<T*>(bytes_.data()); }
    [[nodiscard]] const T* data() const { return static_cast<const T*>(bytes_.data()); }
    [[nodiscard]] std::size_t size() const { return bytes_.size() / element_size; }
    [[nodiscard]] bool empty() const { return bytes_.size() == 0; }

    [[nodiscard]] T* begin() { return data(); }
    [[nodiscard]] const T* begin() const { return data(); }
    [[nodiscard]] T* end() { return data() + size(); }
    [[nodiscard]] const T* end() const { return data() + size(); }

    // Through the vector's own operator, so that a checked build of the standard library checks these too.
    T& operator[](std::size_t index) { return *static_cast<T*>(bytes_.at(index * element_size)); }
    const T& operator[](std::size_t index) const { return *static_cast<const T*>(bytes_.at(index * element_size)); }
    [[nodiscard]] T& front() { return (*this)[0]; }
    [[nodiscard]] const T& front() const { return (*this)[0]; }
    [[nodiscard]] T& back() { return (*this)[size() - 1]; }
    [[nodiscard]] const T& back() const { return (*this)[size() - 1]; }

    void reserve(std::size_t count) { bytes_.reserve(count * element_size); }
    void clear() { bytes_.resize(0); }
    void pop_back() { bytes_.resize(bytes_.size() - element_size); }
    T& push_back(T value) {
        bytes_.resize(bytes_.size() + element_size);
        return *new (end() - 1) T(value);
    }

    void resize(std::size_t count, T value = {}) {
        std::size_t filled = size();
        bytes_.resize(count * element_size);
        for (; filled < count; ++filled) {
            new (data() + filled) T(value);
        }
    }

    /// The values may not be its own.
    void append(const auto& values) {
        bytes_.resize(bytes_.size() + values.size() * element_size);
        T* next = end() - values.size();
        for (const auto& value : values) {
            new (next++) T(value);
        }
    }

    void erase_if(const auto& is_unwanted) {
        std::size_t kept = 0;
        for (const T& value : *this) {
            if (!is_unwanted(value)) {
                (*this)[kept++] = value;
            }
        }
        bytes_.resize(kept * element_size);
    }

private:
    static constexpr std::size_t element_size = sizeof(T);  // NOLINT(bugprone-sizeof-expression): T may be a pointer

    byte_vector bytes_;
};

}  // namespace lifetest::detail
