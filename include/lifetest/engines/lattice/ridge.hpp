#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/core/detail/stable_vector.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/engines/lattice/posterior_density.hpp>

namespace lifetest::detail {

/// The crest of a posterior as one coordinate goes out to one side, in steps that double, far beyond where a rule has
/// points. It is the numerical evidence on whether an integral is finite.
template <on_demand = 0>
class ridge {
public:
    [[gnu::cold]] ridge(const posterior_density<>& density, const ascent_result& mode, std::size_t place, double side) {
        constexpr double first_distance = 2;  // in standard deviations
        constexpr double far_out = 16;        // in units, like the next
        constexpr double farthest = 1e8;      // there e^x has long beaten every power
        constexpr double deepest = 1e12;      // a fall of the log density that nothing will make up
        constexpr double tolerance = 1e-3;
        constexpr int max_iterations = 40;
        const matrix covariance = covariance_at(mode);
        const conditional_frame<> given{covariance, place};
        const surface function = density.as_surface();
        ascent_result now{mode.position, mode.height, given.frame};
        double step = first_distance * std::sqrt(covariance[place][place]);
        vector move = multiple(side * step, given.slopes);
        vector last_move = move;
        for (bool is_first = true; step < farthest * function.units[place];
             step *= is_first ? 1 : 2, is_first = false) {
            const vector start = best_guess(density, now.position, move, last_move, place, side * step);
            ascent_result next = ascent<>{function, tolerance}.from(start, now.frame, max_iterations);
            if (!(next.height > mode.height - deepest) || next.height == infinity) {
                ends_in_a_fall_ = next.height < mode.height;
                return;
            }
            last_move = std::exchange(move, plus_multiple(next.position, -1, now.position));
            now = std::move(next);
            add_station(density, now, std::log(step));
            stations_[stations_.size() - 1].is_far = step > far_out * function.units[place];
            if (!now.is_maximum()) {
                now.frame = given.frame;
            }
        }
    }

    /// Whether the mass in each step stays level or grows, for as far as the crest can be followed.
    [[nodiscard]] bool is_endless() const {
        constexpr std::size_t least_stations = 4;
        vector masses;
        for (const station& each : stations_) {
            if (each.is_on_crest) {
                masses.push_back(each.log_masses.front());
            }
        }
        const std::size_t count = masses.size();
        return !ends_in_a_fall_ && count >= least_stations && holds_up(masses[count - 3], masses[count - 2]) &&
               holds_up(masses[count - 2], masses[count - 1]);
    }

    /// It is unclear if it has a far peak, or if the function was gaining on the density when it or the crest was lost.
    enum class tail { falls, is_unclear, grows };

    /// What is known of the product of the density and a function. The logarithms after the first are of shares of it.
    struct outlook {
        double log_total;                   ///< as far as a rule sees it
        double found_peak = -infinity;      ///< the rule finds a far peak that is no higher,
        double crossed_valley = -infinity;  ///< if the valley before it is no deeper
        bool is_moderate = false;           ///< the function cannot gain on the density out of sight
    };

    /// How the mass of each step goes once it is multiplied by a function of the positions.
    [[nodiscard, gnu::cold]] tail tail_of(function_ref<double(vector_view)> log_size, const outlook& given) const {
        constexpr double negligible = -14;
        constexpr double forgotten = -50;
        constexpr double vast = 1e4;  // in the logarithm: no finite mean that is of any use hides behind such a peak
        constexpr std::size_t first_far_station = 3;  // at 16 standard deviations
        constexpr double least_share = 1e-4;          // at the mode, it is about 1 over the number of failures
        tail found = tail::falls;
        double before = infinity;
        double peak = -infinity;
        double valley = 0;
        double usual_size = 0;
        vector shares;
        std::size_t without_gain = 0;  // stations since the last share
        bool is_lost = false;
        double greatest_so_far = -infinity;
        std::size_t level_stations = 0;  // in a row, far out, at which the function has stopped rising
        for (std::size_t i = 0; i < stations_.size(); ++i) {
            const station& here = stations_[i];
            vector sizes(here.log_masses.size());
            double largest = -infinity;
            for (std::size_t k = 0; k < sizes.size(); ++k) {
                sizes[k] = log_size(here.positions[k]);
                largest = std::max(largest, here.log_masses[k] + sizes[k] - given.log_total);
            }
            is_lost = std::any_of(sizes.begin(), sizes.end(), is_nan<double>);
            usual_size = i == 0 ? sizes.front() : usual_size;
            // Where the function is partly lost, the line on which it gains most may be among what is missing.
            const double least = is_lost && !shares.empty() ? shares.back() : least_share;
            if (const double share = here.share_taken_back(sizes, usual_size); share > least) {
                shares.push_back(share);
                without_gain = 0;
            } else if (!is_lost && !is_nan(share) && ++without_gain > 1) {
                // One such station proves nothing, since a formula goes wrong just before it is lost.
                shares.clear();
            }
            if (largest == infinity ? i < first_far_station : largest > vast) {
                return tail::grows;
            }
            if (i >= first_far_station && largest > negligible && holds_up(before, largest)) {
                found = tail::grows;
                peak = std::max(peak, largest);
            } else if (found == tail::grows && largest > -infinity) {
                found = peak < given.found_peak && valley >= given.crossed_valley ? tail::falls : tail::is_unclear;
            }
            valley = std::min(valley, largest);
            before = largest > -infinity ? largest : before;
            const double greatest = *std::max_element(sizes.begin(), sizes.end());
            const bool is_level = !is_lost && here.is_far && greatest < greatest_so_far + 1 && largest < forgotten;
            level_stations = is_level ? level_stations + 1 : 0;
            greatest_so_far = is_lost ? greatest_so_far : std::max(greatest_so_far, greatest);
            if (level_stations > 1 && here.is_on_crest && found != tail::grows) {
                return found;
            }
        }
        const bool is_cut_short = (is_lost || !ends_in_a_fall_) && !given.is_moderate;
        return is_cut_short && keeps_growing(shares) ? std::max(found, tail::is_unclear) : found;
    }

private:
    /// A point of the crest, and then some beside it, where a function may be far larger.
    struct station {
        matrix positions;
        vector log_masses{};
        bool is_on_crest = false;
        bool is_far = false;                 ///< so that an exponential of the coordinate would have shown
        trivial_vector<std::size_t> ends{};  ///< the points that end a line from the crest, after another on that line

        /// The most of the density's fall, at the end of any line, that a function with these logarithms makes up. A
        /// rise from far below its usual size does not count. Unknown if no line can be judged.
        [[nodiscard]] double share_taken_back(const vector& log_sizes, double usual) const {
            double most = unknown;
            for (const std::size_t end : ends) {
                const double fall = log_masses[end - 1] - log_masses[end];
                const double gain = log_sizes[end] - std::max(log_sizes[end - 1], usual);
                most = fall > 1 ? std::fmax(most, gain / fall) : most;
            }
            return most;
        }
    };

    /// The integral diverges once a share passes 1, which may be beyond the range of a double.
    static bool keeps_growing(const vector& shares) {
        constexpr double steady_growth = 1.5;  // in a step that doubles
        const std::size_t count = shares.size();
        return count >= 3 && shares[count - 1] > steady_growth * shares[count - 2] &&
               shares[count - 2] > steady_growth * shares[count - 3];
    }

    /// The slowest tail that converges, as the square, loses log 2 in a step.
    static bool holds_up(double before, double after) { return after > before - 0.15 || after == infinity; }

    /// Each other coordinate may grow as this one does, as its logarithm, or not at all.
    [[gnu::cold]] static vector best_guess(const posterior_density<>& density, const vector& from, const vector& move,
                                           const vector& last_move, std::size_t place, double step) {
        const double ratio = step / move[place];
        std::vector<vector> guesses{plus_multiple(from, ratio, move), from, from};
        for (std::size_t k = 0; k < from.size(); ++k) {
            guesses[1][k] += move[k] * std::clamp(last_move[k] != 0 ? move[k] / last_move[k] : 1, 0.0, ratio * ratio);
        }
        vector best;
        double top = -infinity;
        for (vector& guess : guesses) {
            guess[place] = from[place] + step;
            if (const double height = density(guess); best.empty() || height > top) {
                top = is_nan(height) ? -infinity : height;
                best = guess;
            }
        }
        return best;
    }

    [[gnu::cold]] void add_station(const posterior_density<>& density, const ascent_result& at, double log_step) {
        const double volume = at.is_maximum() ? log_volume(at.frame) : unknown;
        last_volume_ = is_finite(volume) ? volume : last_volume_;
        station& made = stations_.emplace_back(station{matrix{0, at.position.size()}, {}, is_finite(volume)});
        const auto add = [&](const vector& x, double height) {
            if (is_finite(height)) {
                made.positions.add_row(density.positions(x));
                made.log_masses.push_back(height + last_volume_ + log_step);
            }
            return is_finite(height);
        };
        add(at.position, at.height);
        for (std::size_t line = 0; made.is_on_crest && line < 2 * at.frame.rows(); ++line) {
            bool is_whole = true;
            for (const double distance : {3, 9, 27}) {
                const vector x = plus_multiple(at.position, line % 2 == 0 ? -distance : distance, at.frame[line / 2]);
                is_whole = add(x, density(x)) && is_whole;
            }
            if (is_whole) {
                made.ends.push_back(made.log_masses.size() - 1);
            }
        }
    }

    stable_vector<station> stations_;
    double last_volume_ = 0;
    bool ends_in_a_fall_ = false;
};

}  // namespace lifetest::detail
