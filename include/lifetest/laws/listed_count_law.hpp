#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/laws/univariate_law.hpp>
#include <lifetest/numerics/cubature/point_set.hpp>
#include <lifetest/numerics/lazy.hpp>

namespace lifetest::detail {

/// What a `listed_count_law` asks for.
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
            throw not_converged{"the law of " + name + " spreads over too many counts to be listed"};
        }
    }

private:
    lazy<listing> table_;
};

/// The predictive law of a count, from a list of its distribution function.
class listed_count_law final : public univariate_law {
public:
    /// A `side` other than 0 moves every figure by its error.
    explicit listed_count_law(std::shared_ptr<const count_source> source, double side = 0)
        : univariate_law{source->name}, source_{std::move(source)}, side_{side} {}

    [[nodiscard]] interval support() const override { return {0, source_->size}; }

    [[nodiscard]] tails tails_at(double x, bool /*with_density*/) const override {
        const double count = std::floor(x);
        return {below(count), 1 - below(count), count == x ? below(count) - below(count - 1) : 0};
    }

    [[nodiscard]] number quantile(double share, double above) const override {
        if (const double tail = std::min(share, above); !(error_at(tail) < tail / 2)) {
            throw not_converged{"a tail probability of " + show(std::min(share, above)) + " is too small: that of " +
                                name() + " has an error of " + show(error_at(tail))};
        }
        return first_reaching(share);
    }

    /// Of the shortest runs of counts that hold at least the level, the one that holds most.
    [[nodiscard]] interval shortest(double level) const override {
        interval best{0, infinity};
        double most = 0;
        for (double lower = source_->table().first; below(lower - 1) <= 1 - level; ++lower) {
            const interval run{lower, first_reaching(below(lower - 1) + level)};
            if (const double held = below(run.upper) - below(lower - 1);
                std::pair{run.length(), -held} < std::pair{best.length(), -most}) {
                best = run;
                most = held;
            }
        }
        return best;
    }

    [[nodiscard]] signed_log expect(const transform& f) const override {
        if (f.form && (!f.form->is_power() || f.form->order == 1)) {
            const expectation found = source_->expect(*f.form);
            return side_ == 0 ? found.value : found.value + signed_log{found.log_error, side_};
        }
        if (source_->may_be_zero && f.apply(0.0).log == infinity) {
            return {infinity};
        }
        signed_log sum;
        for (double count = source_->table().first; below(count - 1) < 1; ++count) {
            if (const double probability = below(count) - below(count - 1); probability > 0) {
                const signed_log value = f.apply(count);
                sum = sum + signed_log{value.log + std::log(probability), value.sign};
            }
        }
        return sum;
    }

    [[nodiscard]] law_pointer displaced(double side) const override {
        return source_->is_approximate ? std::make_shared<const listed_count_law>(source_, side) : nullptr;
    }

    [[nodiscard]] law_pointer for_drawing() const override {
        const std::shared_ptr<const count_source> rough = source_->for_drawing();
        return rough ? std::make_shared<const listed_count_law>(rough) : nullptr;
    }

private:
    [[nodiscard]] double below(double count) const {
        const count_source::listing& table = source_->table();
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

    [[nodiscard]] double first_reaching(double share) const {
        double short_of = source_->table().first - 1;
        double enough = short_of + static_cast<double>(source_->table().below.size());
        while (enough - short_of > 1) {
            const double trial = std::floor((short_of + enough) / 2);
            (below(trial) >= share ? enough : short_of) = trial;
        }
        return enough;
    }

    [[nodiscard]] verdict has_unbounded_moment(const moment& /*wanted*/) const override {
        return source_->may_be_zero ? verdict::no("since the count can be 0") : verdict::yes();
    }

    std::shared_ptr<const count_source> source_;
    double side_;
};

}  // namespace lifetest::detail
