#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/share.hpp>
#include <lifetest/laws/count_law.hpp>
#include <lifetest/numerics/cubature/point_set.hpp>
#include <lifetest/numerics/lazy.hpp>

namespace lifetest::detail {

/// What a `listed_count_law` asks for.
template <on_demand = 0>
class count_source {
public:
    /// The distribution function from the count `first` on, and its largest error, which is 0 if only rounding is left.
    struct listing {
        double first = 0;
        std::vector<double> below{};
        double error = infinity;
    };

    std::string name;
    double size = 0;
    bool may_be_zero = true;
    bool is_approximate = false;

    count_source() = default;
    count_source(const count_source&) = delete;
    count_source& operator=(const count_source&) = delete;
    virtual ~count_source() = default;

    /// The mean, or that of an exponential.
    [[nodiscard]] virtual expectation expect(const moment& form) const = 0;

    /// A quicker source that holds about three digits, if there is one.
    [[nodiscard]] virtual std::shared_ptr<const count_source> for_drawing() const { return nullptr; }

    [[nodiscard]] const listing& table() const {
        return table_.get([this] { return list(); });
    }

protected:
    [[nodiscard]] virtual listing list() const = 0;

    void require_listable(double counts) const {
        constexpr double most_counts = 4e7;
        if (!(counts >= 0 && counts < most_counts)) {
            fail<not_converged>({"the law of ", name, " spreads over too many counts to be listed"});
        }
    }

private:
    lazy<listing> table_;
};

/// The predictive law of a count, from a list of its distribution function.
template <on_demand = 0>
class listed_count_law final : public count_law<> {
public:
    /// A `side` other than 0 moves every figure by its error.
    explicit listed_count_law(std::shared_ptr<const count_source<>> source, double side = 0)
        : count_law<>{source->name, source->size, source->may_be_zero}, source_{std::move(source)}, side_{side} {}

    [[nodiscard]] number quantile(double share, double above) const override {
        if (const double tail = std::min(share, above); !(error_at(tail) < tail / 2)) {
            fail<not_converged>({"a tail probability of ", tail, " is too small: that of ", name(), " has an error of ",
                                 error_at(tail)});
        }
        return count_law<>::quantile(share, above);
    }

    [[nodiscard]] law_pointer displaced(double side) const override {
        return source_->is_approximate ? share<listed_count_law>(source_, side) : nullptr;
    }

    [[nodiscard]] law_pointer for_drawing() const override {
        const std::shared_ptr<const count_source<>> rough = source_->for_drawing();
        return rough ? share<listed_count_law>(rough) : nullptr;
    }

private:
    [[nodiscard]] tails at(double count) const override {
        return {below(count), 1 - below(count), below(count) - below(count - 1)};
    }

    [[nodiscard]] interval extent() const override {
        const count_source<>::listing& table = source_->table();
        return {table.first, table.first + static_cast<double>(table.below.size()) - 1};
    }

    [[nodiscard]] signed_log closed_moment(const moment& form, const integrand_facts& /*facts*/) const override {
        const expectation found = source_->expect(form);
        return side_ == 0 ? found.value : found.value + signed_log{found.log_error, side_};
    }

    [[nodiscard]] double below(double count) const {
        const count_source<>::listing& table = source_->table();
        const double place = count - table.first;
        if (place < 0 || place >= static_cast<double>(table.below.size())) {
            return place < 0 ? 0 : 1;
        }
        const double found = table.below[static_cast<std::size_t>(place)];
        return found - side_ * std::min(error_at(found), std::min(found, 1 - found) / 2);
    }

    /// It is largest in the middle, and falls with the tail.
    [[nodiscard]] double error_at(double share) const {
        return 2 * source_->table().error * std::sqrt(share * (1 - share));
    }

    std::shared_ptr<const count_source<>> source_;
    double side_;
};

}  // namespace lifetest::detail
