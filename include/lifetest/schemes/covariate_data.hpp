#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/core/detail/huge_pages.hpp>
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
    covariate_column(const covariate& what, const std::vector<std::string>& levels) : coded_{what} { add_each(levels); }

    [[nodiscard]] detail::coded_covariate take(detail::internal) { return std::move(coded_); }

private:
    template <std::convertible_to<covariate_value> Value>
    void add_each(const std::vector<Value>& values) {
        for (const Value& value : values) {
            coded_.add(value);
        }
    }

    detail::coded_covariate coded_;
};

/// Lives under different conditions, as in an accelerated test. `fit` and `posterior` take it in place of a scheme, and
/// give the law at the use condition. It is no `sampling_scheme`, so nothing can pool its levels by mistake. Copies are
/// cheap.
class covariate_data {
public:
    covariate_data(const std::vector<covariate>& covariates, std::vector<covariate_sample> samples)
        : covariate_data{from_samples(covariates, std::move(samples))} {}

    /// For rows that each have values of their own.
    covariate_data(std::vector<observation> rows, std::vector<covariate_column> columns)
        : covariate_data{from_rows(std::move(rows), std::move(columns))} {}

    /// The same data with another use condition. Until one is chosen, it is the first condition in the data.
    [[nodiscard]] covariate_data at(condition use) const {
        static_cast<void>(design({}).row(use));
        covariate_data result = *this;
        result.use_ = std::move(use);
        return result;
    }

    [[nodiscard]] const condition& use() const { return use_; }
    [[nodiscard]] std::vector<covariate> covariates() const {
        return {design({}).covariates.begin(), design({}).covariates.end()};
    }
    /// Such as "coefficient:temp" and "coefficient:supplier=new".
    [[nodiscard]] std::vector<std::string> coefficient_names() const { return design({}).coefficient_names(); }

    /// The least and the greatest value of a covariate that is not a factor.
    [[nodiscard]] interval tested_range(std::size_t index) const {
        const auto& all = design({}).covariates;
        const auto& column = all[detail::require_count("the index of a covariate", index, 0, all.size() - 1)];
        if (column.is_factor()) {
            throw invalid_input{'"' + column.name + "\" is a factor, but must be a number to have a range"};
        }
        const auto [least, most] = std::minmax_element(column.values.begin(), column.values.end());
        return {*least, *most};
    }

    /// The places of the covariates whose use value lies outside their tested range.
    [[nodiscard]] std::vector<std::size_t> extrapolated() const {
        std::vector<std::size_t> found;
        for (std::size_t i = 0; i < use_.size(); ++i) {
            if (!design({}).covariates[i].is_factor() && !tested_range(i).contains(use_[i].number())) {
                found.push_back(i);
            }
        }
        return found;
    }

    [[nodiscard]] std::size_t level_count() const { return entries_by_level().size(); }

    /// The data at each different condition, in order of first appearance.
    [[nodiscard]] std::vector<covariate_sample> levels() const {
        std::vector<covariate_sample> result;
        for (const std::vector<std::uint32_t>& level : entries_by_level()) {
            std::vector<any_scheme> parts;
            for (std::size_t i = 0; contents_->rows.empty() && i < level.size(); ++i) {
                parts.push_back(contents_->samples[level[i]].data);
            }
            result.push_back({design({}).condition_of(level.front()),
                              parts.empty() ? any_scheme{field_data{rows_of(level)}} : independent{std::move(parts)}});
        }
        return result;
    }

    /// Where each sample stands, with its entry in the design. Of rows, each level is a sample.
    [[nodiscard]] std::pair<std::vector<sample_state>, std::vector<std::uint32_t>> states(detail::internal) const {
        std::vector<sample_state> all;
        std::vector<std::uint32_t> entries;
        for (std::uint32_t i = 0; i < contents_->samples.size(); ++i) {
            const std::vector<sample_state>& own = contents_->samples[i].data.states();
            if (own.empty()) {
                return {};
            }
            all.insert(all.end(), own.begin(), own.end());
            entries.resize(all.size(), i);
        }
        if (!contents_->rows.empty()) {
            for (const std::vector<std::uint32_t>& level : entries_by_level()) {
                all.push_back(detail::state_of(rows_of(level)));
                entries.push_back(level.front());
            }
        }
        return {std::move(all), std::move(entries)};
    }

    [[nodiscard]] const detail::covariate_design& design(detail::internal) const { return contents_->design; }
    [[nodiscard]] std::shared_ptr<const detail::covariate_design> shared_design(detail::internal) const {
        return {contents_, &contents_->design};
    }
    /// The terms of all levels, each of which needs its place in the design.
    [[nodiscard]] const likelihood& terms(detail::internal) const { return contents_->terms; }

private:
    /// It has samples or rows.
    struct contents {
        likelihood terms;
        detail::covariate_design design;
        std::vector<covariate_sample> samples{};
        std::vector<observation> rows{};
    };

    explicit covariate_data(contents made) : use_{made.design.condition_of(0)} {
        contents_ = std::make_shared<const contents>(std::move(made));
    }

    static contents from_samples(const std::vector<covariate>& covariates, std::vector<covariate_sample> samples) {
        detail::covariate_design design{std::vector<detail::coded_covariate>(covariates.size())};
        std::transform(covariates.begin(), covariates.end(), design.covariates.begin(),
                       [](const covariate& each) { return detail::coded_covariate{each}; });
        std::vector<any_scheme> parts;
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
                list->insert(list->end(), size, static_cast<std::uint32_t>(parts.size()));
                ++list;
            }
            parts.push_back(data);
        }
        const likelihood terms = independent{std::move(parts)}.likelihood();
        design.name_regressors();
        return {terms, std::move(design), std::move(samples)};
    }

    static contents from_rows(std::vector<observation> rows, std::vector<covariate_column> columns) {
        detail::covariate_design design;
        for (covariate_column& column : columns) {
            const auto& added = design.covariates.emplace_back(column.take({}));
            if (added.values.size() != rows.size()) {
                detail::reject("the number of values of \"" + added.name + '"', added.values.size(),
                               "be that of the rows, " + detail::show(rows.size()));
            }
        }
        for (const auto list : {detail::term_list::densities, detail::term_list::survivals}) {
            detail::reserve_long(design.entries[static_cast<std::size_t>(list)], rows.size());
        }
        const likelihood terms = detail::terms_of(rows, [&design](detail::term_list list, std::size_t row) {
            design.entries[static_cast<std::size_t>(list)].push_back(static_cast<std::uint32_t>(row));
        });
        design.name_regressors();
        return {terms, std::move(design), {}, std::move(rows)};
    }

    [[nodiscard]] std::vector<observation> rows_of(const std::vector<std::uint32_t>& level) const {
        std::vector<observation> rows(level.size());
        std::transform(level.begin(), level.end(), rows.begin(), [this](auto row) { return contents_->rows[row]; });
        return rows;
    }

    [[nodiscard]] std::vector<std::vector<std::uint32_t>> entries_by_level() const {
        const auto& columns = design({}).covariates;
        const auto is_before = [&columns](std::uint32_t a, std::uint32_t b) {
            const auto differs = [a, b](const auto& column) { return column.values[a] != column.values[b]; };
            const auto first = std::find_if(columns.begin(), columns.end(), differs);
            return first != columns.end() && first->values[a] < first->values[b];
        };
        std::vector<std::uint32_t> order(columns.front().values.size());
        std::iota(order.begin(), order.end(), 0U);
        std::stable_sort(order.begin(), order.end(), is_before);
        std::vector<std::vector<std::uint32_t>> levels;
        for (const std::uint32_t entry : order) {
            if (levels.empty() || is_before(levels.back().front(), entry)) {
                levels.emplace_back();
            }
            levels.back().push_back(entry);
        }
        std::sort(levels.begin(), levels.end());
        return levels;
    }

    std::shared_ptr<const contents> contents_;
    condition use_;
};

}  // namespace lifetest
