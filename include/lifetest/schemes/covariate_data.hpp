#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <iterator>
#include <map>
#include <memory>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include <lifetest/core/detail/access.hpp>
#include <lifetest/core/detail/on_demand.hpp>
#include <lifetest/core/detail/share.hpp>
#include <lifetest/core/detail/stable_vector.hpp>
#include <lifetest/core/detail/trivial_vector.hpp>
#include <lifetest/schemes/any_scheme.hpp>
#include <lifetest/schemes/detail/covariate_design.hpp>
#include <lifetest/schemes/field_data.hpp>
#include <lifetest/schemes/independent.hpp>

namespace lifetest {

/// Units that ran at one condition, under any scheme.
struct covariate_sample {
    condition at;
    any_scheme data;
};

/// A covariate with its value in each row.
class covariate_column {
public:
    template <detail::on_demand = 0>
    covariate_column(const covariate& what, std::vector<double> numbers) : coded_{what} {
        if (coded_.is_factor()) {
            add_each(numbers);
        } else {
            coded_.values = std::move(numbers);
            for (const double value : coded_.values) {
                coded_.require_allowed(value);
            }
        }
    }
    template <detail::on_demand = 0>
    covariate_column(const covariate& what, const std::vector<std::string>& levels) : coded_{what} {
        add_each(levels);
    }

private:
    friend class covariate_data;
    template <std::convertible_to<covariate_value> Value>
    void add_each(const std::vector<Value>& values) {
        for (const Value& value : values) {
            coded_.add(value);
        }
    }

    detail::coded_covariate coded_;
};

class covariate_data;

namespace detail::bases {

template <std::same_as<covariate_data> Data>
struct covariate_data_base {
    [[nodiscard]] std::size_t level_count() const { return static_cast<const Data&>(*this).entries_by_level().size(); }

    /// The data at each different condition, in order of first appearance.
    [[nodiscard]] std::vector<covariate_sample> levels() const {
        const auto& data = static_cast<const Data&>(*this);
        std::vector<covariate_sample> result;
        for (const trivial_vector<std::uint32_t>& level : data.entries_by_level()) {
            result.push_back(
                {data.inside_->design.condition_of(level.front()),
                 data.inside_->rows.empty() ? data.samples_of(level) : any_scheme{field_data{data.rows_of(level)}}});
        }
        return result;
    }
};

}  // namespace detail::bases

/// Lives under different conditions, as in an accelerated test. `fit` and `posterior` take it in place of a scheme, and
/// give the law at the use condition. It is no `sampling_scheme`, so nothing can pool its levels by mistake. Copies are
/// cheap.
class covariate_data : public detail::bases::covariate_data_base<covariate_data> {
public:
    template <detail::on_demand = 0>
    covariate_data(const std::vector<covariate>& covariates, std::vector<covariate_sample> samples)
        : covariate_data{from_samples(covariates, std::move(samples))} {}

    /// For rows that each have values of their own.
    template <detail::on_demand = 0>
    covariate_data(std::vector<observation> rows, std::vector<covariate_column> columns)
        : covariate_data{from_rows(std::move(rows), std::move(columns))} {}

    /// The same data with another use condition. Until one is chosen, it is the first condition in the data.
    [[nodiscard]] covariate_data at(condition use) const {
        static_cast<void>(inside_->design.row(use));
        covariate_data result = *this;
        result.use_ = std::move(use);
        return result;
    }

    [[nodiscard]] const condition& use() const { return use_; }
    [[nodiscard]] std::vector<covariate> covariates() const {
        return {inside_->design.covariates.begin(), inside_->design.covariates.end()};
    }
    /// Such as "coefficient:temp" and "coefficient:supplier=new".
    [[nodiscard]] std::vector<std::string> coefficient_names() const { return inside_->design.coefficient_names(); }

    /// The least and the greatest value of a covariate that is not a factor.
    [[nodiscard]] interval tested_range(std::size_t index) const {
        const auto& all = inside_->design.covariates;
        const auto& column = all[detail::require_count("the index of a covariate", index, 0, all.size() - 1)];
        if (column.is_factor()) {
            detail::fail<invalid_input>({"\"", column.name, "\" is a factor, but must be a number to have a range"});
        }
        const auto [least, most] = std::minmax_element(column.values.begin(), column.values.end());
        return {*least, *most};
    }

    /// The places of the covariates whose use value lies outside their tested range.
    [[nodiscard]] std::vector<std::size_t> extrapolated() const {
        std::vector<std::size_t> found;
        for (std::size_t i = 0; i < use_.size(); ++i) {
            if (!inside_->design.covariates[i].is_factor() && !tested_range(i).contains(use_[i].number())) {
                found.push_back(i);
            }
        }
        return found;
    }

private:
    friend detail::access;
    friend covariate_data_base;

    /// Where each sample stands, with its entry in the design. Of rows, each level is a sample.
    template <detail::on_demand = 0>
    [[nodiscard, gnu::cold]] std::pair<std::vector<sample_state>, detail::trivial_vector<std::uint32_t>> placed_states()
        const {
        std::vector<sample_state> all;
        detail::trivial_vector<std::uint32_t> entries;
        for (std::uint32_t i = 0; i < inside_->samples.size(); ++i) {
            const std::vector<sample_state>& own = inside_->samples[i].data.states();
            if (own.empty()) {
                return {};
            }
            std::copy(own.begin(), own.end(), std::back_inserter(all));
            entries.resize(all.size(), i);
        }
        if (!inside_->rows.empty()) {
            for (const detail::trivial_vector<std::uint32_t>& level : entries_by_level()) {
                all.push_back(detail::state_of(rows_of(level)));
                entries.push_back(level.front());
            }
        }
        return {std::move(all), std::move(entries)};
    }
    /// The likelihood of each of the `levels`, without the code to simulate them.
    template <detail::on_demand = 0>
    [[nodiscard, gnu::cold]] std::vector<detail::replica> level_terms() const {
        const auto terms_only = [](const any_scheme& data) { return detail::replica{data.likelihood()}; };
        std::vector<detail::replica> result;
        for (const detail::trivial_vector<std::uint32_t>& level : entries_by_level()) {
            result.push_back({inside_->rows.empty() ? samples_of(level, terms_only).likelihood()
                                                    : field_data{rows_of(level)}.likelihood()});
        }
        return result;
    }

    template <std::invocable<const any_scheme&> Projection = std::identity>
    [[nodiscard, gnu::cold]] auto samples_of(const detail::trivial_vector<std::uint32_t>& level,
                                             Projection project = {}) const {
        std::vector<std::remove_cvref_t<std::invoke_result_t<Projection, const any_scheme&>>> parts;
        parts.reserve(level.size());
        for (const std::uint32_t entry : level) {
            parts.push_back(project(inside_->samples[entry].data));
        }
        return independent{std::move(parts)};
    }

    /// It has samples or rows.
    struct contents {
        likelihood terms;
        detail::covariate_design design;
        std::vector<covariate_sample> samples{};
        std::vector<observation> rows{};
    };

    template <detail::on_demand = 0>
    explicit covariate_data(contents made) : use_{made.design.condition_of(0)} {
        inside_ = detail::share<contents>(std::move(made));
    }

    template <detail::on_demand = 0>
    [[gnu::cold]] static contents from_samples(const std::vector<covariate>& covariates,
                                               std::vector<covariate_sample> samples) {
        detail::covariate_design design{std::vector<detail::coded_covariate>(covariates.size())};
        std::transform(covariates.begin(), covariates.end(), design.covariates.begin(),
                       [](const covariate& each) { return detail::coded_covariate{each}; });
        std::vector<detail::replica> parts;
        for (const auto& [at, data] : samples) {
            design.require_size(at);
            for (std::size_t i = 0; i < at.size(); ++i) {
                design.covariates[i].add(at[i]);
            }
            const likelihood whole = data.likelihood();
            const likelihood_terms& own = whole.terms();
            auto* list = design.entries.data();
            for (const std::size_t size : {own.densities.size(), own.survivals.size(), own.cdfs.size(),
                                           own.intervals.size(), own.mixtures.size()}) {
                std::fill_n(std::back_inserter(*list), size, static_cast<std::uint32_t>(parts.size()));
                ++list;
            }
            parts.push_back({whole});
        }
        const likelihood terms = independent{std::move(parts)}.likelihood();
        design.name_regressors();
        return {terms, std::move(design), std::move(samples)};
    }

    template <detail::on_demand = 0>
    static contents from_rows(std::vector<observation> rows, std::vector<covariate_column> columns) {
        detail::covariate_design design;
        for (covariate_column& column : columns) {
            const auto& added = design.covariates.emplace_back(std::move(column.coded_));
            if (added.values.size() != rows.size()) {
                detail::reject(detail::concat({"the number of values of \"", added.name, "\""}), added.values.size(),
                               {"be that of the rows, ", rows.size()});
            }
        }
        for (const auto list : {detail::term_list::densities, detail::term_list::survivals}) {
            design.entries[static_cast<std::size_t>(list)].reserve(rows.size());
        }
        const likelihood terms = detail::terms_of(rows, [&design](detail::term_list list, std::size_t row) {
            design.entries[static_cast<std::size_t>(list)].push_back(static_cast<std::uint32_t>(row));
        });
        design.name_regressors();
        return {terms, std::move(design), {}, std::move(rows)};
    }

    template <detail::on_demand = 0>
    [[nodiscard]] std::vector<observation> rows_of(const detail::trivial_vector<std::uint32_t>& level) const {
        std::vector<observation> rows(level.size());
        std::transform(level.begin(), level.end(), rows.begin(), [this](auto row) { return inside_->rows[row]; });
        return rows;
    }

    template <detail::on_demand = 0>
    [[nodiscard]] detail::stable_vector<detail::trivial_vector<std::uint32_t>> entries_by_level() const {
        const auto& columns = inside_->design.covariates;
        const auto is_before = [&columns](std::uint32_t a, std::uint32_t b) {
            const auto differs = [a, b](const auto& column) { return column.values[a] != column.values[b]; };
            const auto first = std::find_if(columns.begin(), columns.end(), differs);
            return first != columns.end() && first->values[a] < first->values[b];
        };
        std::map<std::uint32_t, std::size_t, decltype(is_before)> places{is_before};
        detail::stable_vector<detail::trivial_vector<std::uint32_t>> levels;
        for (std::uint32_t entry = 0; entry < columns.front().values.size(); ++entry) {
            const std::size_t place = places.try_emplace(entry, levels.size()).first->second;
            (place < levels.size() ? levels[place] : levels.emplace_back()).push_back(entry);
        }
        return levels;
    }

    std::shared_ptr<const contents> inside_;
    condition use_;
};

}  // namespace lifetest
