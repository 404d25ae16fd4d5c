#pragma once

#include <cstddef>
#include <iterator>
#include <utility>

#include <lifetest/core/detail/share.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>

namespace lifetest::detail {

/// The storage of every `stable_vector`.
class owned_objects {
public:
    owned_objects() = default;
    owned_objects(owned_objects&&) = default;
    owned_objects& operator=(owned_objects&& other) noexcept {
        std::swap(objects_, other.objects_);
        std::swap(deleter_, other.deleter_);
        return *this;
    }
    [[gnu::noinline]] ~owned_objects() {
        for (const void* object : objects_) {
            deleter_(object);
        }
    }

    [[nodiscard]] std::size_t size() const { return objects_.size(); }
    [[nodiscard]] bool empty() const { return objects_.empty(); }

protected:
    [[gnu::noinline]] void* adopt(void* object, void (*deleter)(const void*)) {
        deleter_ = deleter;
        try {
            return objects_.push_back(object);
        } catch (...) {
            deleter(object);
            throw;
        }
    }

    trivial_vector<void*> objects_;

private:
    void (*deleter_)(const void*) = nullptr;
};

/// A few large objects, which keep their addresses as more are added. As with `trivial_vector`, all types share one
/// kind of storage, where each `std::vector` or `std::list` would compile its own.
template <class T>
class stable_vector : public owned_objects {
public:
    template <class Element>
    struct iterator {
        using iterator_category = std::forward_iterator_tag;
        using value_type = T;
        using difference_type = std::ptrdiff_t;
        using pointer = Element*;
        using reference = Element&;

        void* const* place;

        Element& operator*() const { return *static_cast<Element*>(*place); }
        iterator& operator++() {
            ++place;
            return *this;
        }
        bool operator==(const iterator&) const = default;
    };

    stable_vector() = default;
    stable_vector(stable_vector&&) noexcept = default;
    stable_vector& operator=(stable_vector&&) noexcept = default;
    stable_vector(const stable_vector& other) : owned_objects{} {
        for (const T& each : other) {
            emplace_back(each);
        }
    }

    template <class... Arguments>
    T& emplace_back(Arguments&&... arguments) {
        return *static_cast<T*>(adopt(new T(std::forward<Arguments>(arguments)...), destroy<T>));
    }

    [[nodiscard]] iterator<T> begin() { return {objects_.begin()}; }
    [[nodiscard]] iterator<const T> begin() const { return {objects_.begin()}; }
    [[nodiscard]] iterator<T> end() { return {objects_.end()}; }
    [[nodiscard]] iterator<const T> end() const { return {objects_.end()}; }

    T& operator[](std::size_t index) { return *static_cast<T*>(objects_[index]); }
    const T& operator[](std::size_t index) const { return *static_cast<const T*>(objects_[index]); }
    [[nodiscard]] const T& front() const { return (*this)[0]; }
    [[nodiscard]] const T& back() const { return (*this)[size() - 1]; }
};

}  // namespace lifetest::detail
