#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <deque>
#include <utility>
#include <vector>

#include <lifetest/numerics/cdf_table.hpp>
#include <lifetest/numerics/gauss_sequence.hpp>
#include <lifetest/numerics/log_integral.hpp>
#include <lifetest/numerics/smoothness.hpp>
#include <lifetest/numerics/tail_edges.hpp>

namespace lifetest::detail {

/// Where to look for the mass of a density.
struct search_hints {
    double start = 0;
    double step = 1;
    double survey_depth = 0;  ///< positive if there may be several modes: the deepest valley to cross
    std::vector<double> corners{};
};

/// An unnormalised density on the whole line, tabulated once for any number of integrals.
///
/// Panels cover all but about 1e-21 of the mass. Probes go on from there at growing distances, because whether an
/// expectation exists is decided far outside any range that carries mass.
template <density_node Node>
class tabulated_density {
public:
    tabulated_density(node_source<Node> source, search_hints hints) : source_{std::move(source)} {
        const auto log_density = [this](double position) { return source_(position).log_density; };
        top_ = find_peak(log_density, hints.start, hints.step);
        log_total_ = top_.height;
        if (!top_.found()) {
            return;
        }
        if (top_.height < -1e13) {
            log_total_ = unknown;  // Rounding is as large as the shape of the peak.
            return;
        }
        const std::vector<peak> tops =
            hints.survey_depth > 0 ? survey(log_density, top_, hints.survey_depth) : std::vector{top_};
        top_ = tops.front();
        std::vector<double> edges;
        for (const peak& top : tops) {
            if (top.height > top_.height - full_depth && !(add_flank(top, 0, edges) && add_flank(top, 1, edges))) {
                return;
            }
        }
        lay_out(std::move(edges), hints.corners);
        normalise();
    }

    tabulated_density(const tabulated_density&) = delete;
    tabulated_density& operator=(const tabulated_density&) = delete;

    /// +infinity if the density is improper, -infinity if it is 0, unknown if it cannot be integrated.
    /// Nothing else may be used unless this is finite.
    [[nodiscard]] double log_total() const { return log_total_; }
    [[nodiscard]] const peak& top() const { return top_; }
    [[nodiscard]] const node_source<Node>& source() const { return source_; }
    [[nodiscard]] const std::vector<const panel<Node>*>& panels() const { return panels_; }
    [[nodiscard]] interval extent() const { return {panels_.front()->lower(), panels_.back()->upper()}; }

    [[nodiscard]] const cdf_table& distribution() const {
        return distribution_.get([this] { return cdf_table{panels_, log_total_}; });
    }

    [[nodiscard]] const gauss_sequence<Node>& gauss_rules() const {
        return gauss_rules_.get([this] { return gauss_sequence<Node>{source_, panels_, log_total_}; });
    }

    /// The expectation of a function. Its logarithm is +infinity if it does not exist.
    [[nodiscard]] signed_log expect(log_integrand<Node> function, smoothness kind = smoothness::general) const {
        log_integral<Node> integral{function, top_.height - 24};
        signed_log result = integrate(function, kind, integral);
        result.log -= log_total_;
        return result;
    }

private:
    struct probe {
        probe(double at, Node found) : position{at}, node{std::move(found)} {}

        double position;
        Node node;
        lazy<panel<Node>> inward;  ///< from the probe before
    };

    /// Past this fall of the log density, its rounding error can outweigh what an integrand adds.
    static constexpr double trusted_drop = 1e10;

    bool add_flank(const peak& top, std::size_t side, std::vector<double>& edges) {
        const auto log_density = [this](double position) { return source_(position).log_density; };
        const flank found = flank_walk{log_density, top, side == 0 ? -1.0 : 1.0}.run();
        if (found.ending == flank::end::level || found.ending == flank::end::lost) {
            log_total_ = infinity_or_unknown(found.ending == flank::end::level);
            return false;
        }
        closed_[side] = found.ending == flank::end::cliff;
        edges.insert(edges.end(), found.edges.begin(), found.edges.end());
        if (found.edges.empty()) {
            edges.push_back(top.position);
        }
        return true;
    }

    void lay_out(std::vector<double> edges, const std::vector<double>& corners) {
        const double first = *std::min_element(edges.begin(), edges.end());
        const double last = *std::max_element(edges.begin(), edges.end());
        std::copy_if(corners.begin(), corners.end(), std::back_inserter(edges),
                     [&](double corner) { return corner > first && corner < last; });
        std::sort(edges.begin(), edges.end());
        edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
        for (std::size_t i = 0; i + 1 < edges.size(); ++i) {
            panels_.push_back(&roots_.emplace_back(source_, edges[i], edges[i + 1]));
        }
        send_probes(0, first);
        send_probes(1, last);
    }

    void send_probes(std::size_t side, double edge) {
        double earlier_drop = 0;
        for (double distance = edge - top_.position; !closed_[side] && probes_[side].size() < 40;) {
            const double position = probes_[side].empty() ? edge : top_.position + distance;
            Node node = source_(position);
            const double drop = top_.height - node.log_density;
            if (is_nan(drop)) {
                return;
            }
            probes_[side].emplace_back(position, std::move(node));
            if (drop > trusted_drop || (drop > 1e5 && std::abs(distance) > std::max(2e3, 1e4 * top_.width))) {
                return;
            }
            distance *= drop > 5 * earlier_drop ? 2 : std::abs(distance) < 100 ? 3 : 5;
            earlier_drop = drop;
        }
    }

    void normalise() {
        const auto one = [](double /*position*/, const Node& /*node*/) { return signed_log{0}; };
        log_integral<Node> integral{one, -infinity};
        log_total_ = integrate(one, smoothness::general, integral).log;
        panels_ = integral.panels();
        const auto holds_top = [this](const panel<Node>* range) { return range->log_top() > top_.height - 3; };
        if (log_total_ < infinity && std::none_of(panels_.begin(), panels_.end(), holds_top)) {
            log_total_ = unknown;
        }
        // Probes that found mass are now inside the panels.
        for (std::size_t side = 0; side < 2 && is_finite(log_total_); ++side) {
            const std::deque<probe>& probes = probes_[side];
            while (first_probe_[side] + 1 < probes.size() &&
                   extent().contains(probes[first_probe_[side] + 1].position)) {
                ++first_probe_[side];
            }
        }
    }

    /// log(integrand * distance) at each probe, for as far as it can be trusted. The integral is finite only if
    /// this ends up falling.
    [[nodiscard]] std::vector<double> reach(log_integrand<Node> function, std::size_t side) const {
        std::vector<double> sizes;
        sizes.reserve(probes_[side].size());
        for (std::size_t i = first_probe_[side]; i < probes_[side].size(); ++i) {
            const probe& at = probes_[side][i];
            const double log_density = at.node.log_density;
            const double drop = top_.height - log_density;
            const double factor = is_finite(log_density) ? function(at.position, at.node).log : 0;
            const double size = log_density + factor + std::log(std::abs(at.position - top_.position));
            const bool trusted = drop <= trusted_drop || (size < infinity && std::abs(size) >= 1e-9 * drop);
            if (is_nan(size) || !trusted || (drop == infinity && is_rising(sizes))) {
                break;
            }
            sizes.push_back(size);
            if (size == infinity) {
                break;
            }
        }
        return sizes;
    }

    static bool is_rising(const std::vector<double>& sizes) {
        return !sizes.empty() && (sizes.back() == infinity || (sizes.size() > 1 && sizes.back() > sizes.end()[-2]));
    }

    signed_log integrate(log_integrand<Node> function, smoothness kind, log_integral<Node>& integral) const {
        std::array<std::vector<double>, 2> sizes;
        double largest_outside = -infinity;
        for (std::size_t side = 0; side < 2; ++side) {
            sizes[side] = reach(function, side);
            if (is_rising(sizes[side])) {
                return {infinity};
            }
            for (const double size : sizes[side]) {
                largest_outside = std::max(largest_outside, size);
            }
        }
        if (kind == smoothness::smooth) {
            if (const auto sum = gauss_rules().expect(function, largest_outside - log_total_ + 27)) {
                return {sum->log + log_total_, sum->sign};
            }
        }
        for (const panel<Node>* range : panels_) {
            integral.add(*range);
        }
        const double log_size = integral.log_size();
        for (std::size_t side = 0; side < 2 && log_size < infinity; ++side) {
            std::size_t needed = sizes[side].size();
            while (needed > 0 && !(sizes[side][needed - 1] > log_size - 30)) {
                --needed;
            }
            if (needed > 0 && needed == sizes[side].size()) {
                const double largest = *std::max_element(sizes[side].begin(), sizes[side].end());
                if (sizes[side].back() > std::max(log_size, largest) - 20) {
                    return {unknown};
                }
                --needed;
            }
            for (std::size_t i = first_probe_[side] + 1; i <= first_probe_[side] + needed; ++i) {
                const auto ends = std::minmax(probes_[side][i - 1].position, probes_[side][i].position);
                integral.add(probes_[side][i].inward.get([&] {
                    return panel<Node>{source_, ends.first, ends.second};
                }));
            }
        }
        return integral.refine();
    }

    node_source<Node> source_;
    peak top_;
    double log_total_ = unknown;
    std::deque<panel<Node>> roots_;
    std::vector<const panel<Node>*> panels_;
    std::array<bool, 2> closed_{};
    std::array<std::deque<probe>, 2> probes_;
    std::array<std::size_t, 2> first_probe_{};
    lazy<cdf_table> distribution_;
    lazy<gauss_sequence<Node>> gauss_rules_;
};

using plain_density = tabulated_density<plain_node>;

}  // namespace lifetest::detail
