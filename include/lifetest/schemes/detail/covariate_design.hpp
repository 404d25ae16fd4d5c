#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include <lifetest/core/detail/cmath.hpp>
#include <lifetest/schemes/covariates.hpp>
#include <lifetest/schemes/likelihood.hpp>

namespace lifetest::detail {

inline constexpr double boltzmann_constant = 8.617333262e-5;  ///< in electronvolts per kelvin
inline constexpr double zero_celsius = 273.15;

/// A fit takes time as the square of this, and memory as this times the rows.
inline constexpr std::size_t max_coefficients = 500;

/// One covariate, with a value for each entry of the data: a row, or a whole sample. That of a factor is the place of
/// its level.
struct coded_covariate : covariate {
    std::vector<double> values{};
    std::vector<std::string> levels{};

    [[nodiscard]] bool is_factor() const { return kind == covariate_kind::factor; }

    void require_allowed(double value) const {
        const auto require = [&](bool is_in_range, const char* rule) {
            if (!is_finite(value) || !is_in_range) {
                reject(concat({"a value of \"", name, "\""}), value, rule);
            }
        };
        if (kind == covariate_kind::arrhenius) {
            require(value > -zero_celsius, "be a finite temperature above -273.15 degrees Celsius");
        } else if (kind == covariate_kind::inverse_power) {
            require(value > 0, "be positive and finite, for its logarithm to be taken");
        } else {
            require(true, "be finite");
        }
    }

    /// For a factor, the number of levels if it is a new one.
    template <on_demand = 0>
    [[nodiscard]] double code_of(const covariate_value& value) const {
        if (is_factor()) {
            return static_cast<double>(std::find(levels.begin(), levels.end(), value.text()) - levels.begin());
        }
        if (!value.is_number()) {
            fail<invalid_input>({"a value of \"", name, "\" is \"", value.text(), "\", but must be a number"});
        }
        require_allowed(value.number());
        return value.number();
    }

    template <on_demand = 0>
    void add(const covariate_value& value) {
        values.push_back(code_of(value));
        if (is_factor() && values.back() == static_cast<double>(levels.size())) {
            levels.push_back(value.text());
            require_count(concat({"the number of levels of \"", name, "\""}), levels.size(), 1, max_coefficients);
        }
    }

    template <on_demand = 0>
    [[nodiscard]] covariate_value value_of(std::size_t entry) const {
        return is_factor() ? covariate_value{levels[static_cast<std::size_t>(values[entry])]} : values[entry];
    }

    /// What the coefficient multiplies. `level` picks one of a factor's.
    [[nodiscard]] double regressor(double code, std::size_t level) const {
        switch (kind) {
            case covariate_kind::inverse_power:
                return std::log(code);
            case covariate_kind::arrhenius:
                return 1 / (boltzmann_constant * (code + zero_celsius));
            case covariate_kind::factor:
                return code == static_cast<double>(level) ? 1 : 0;
            default:
                return code;
        }
    }
};

/// The covariates of each term of a likelihood.
struct covariate_design {
    struct regressor {
        std::string name;  ///< of its coefficient
        std::size_t covariate = 0;
        std::size_t level = 0;
    };

    std::vector<coded_covariate> covariates;
    std::vector<regressor> regressors{};
    /// The entry of each density, survival, cdf, interval and mixture, in the order of `likelihood_terms`.
    std::array<std::vector<std::uint32_t>, 5> entries{};
    bool adds_to_time = false;  ///< the model sets it for a law on the whole line, whose time cannot be stretched

    template <on_demand = 0>
    [[gnu::cold]] void name_regressors() {
        require_count("the number of covariates", covariates.size());
        for (std::size_t i = 0; i < covariates.size(); ++i) {
            const coded_covariate& each = covariates[i];
            const auto is_namesake = [&each](const covariate& other) { return other.name == each.name; };
            if (each.name.empty() || std::count_if(covariates.begin(), covariates.end(), is_namesake) > 1) {
                fail<invalid_input>(
                    {"a covariate is called \"", each.name, "\", but each must have a name of its own"});
            }
            if (!each.is_factor()) {
                regressors.push_back({concat({"coefficient:", each.name}), i});
            }
            for (std::size_t level = 1; level < each.levels.size(); ++level) {
                regressors.push_back({"coefficient:" + each.name + '=' + each.levels[level], i, level});
            }
        }
        require_count("the number of coefficients", regressors.size(), 0, max_coefficients);
    }

    template <on_demand = 0>
    [[nodiscard]] std::vector<std::string> coefficient_names() const {
        std::vector<std::string> names(regressors.size());
        std::transform(regressors.begin(), regressors.end(), names.begin(), [](const auto& each) { return each.name; });
        return names;
    }

    [[nodiscard]] double at(std::size_t entry, const regressor& column) const {
        const coded_covariate& source = covariates[column.covariate];
        return source.regressor(source.values[entry], column.level);
    }

    void require_size(const condition& values) const {
        if (values.size() != covariates.size()) {
            reject("the number of values in a condition", values.size(),
                   {"be that of the covariates, ", covariates.size()});
        }
    }

    /// The regressors at a condition, whose levels must be among those tested.
    template <on_demand = 0>
    [[nodiscard, gnu::cold]] std::vector<double> row(const condition& values) const {
        require_size(values);
        std::vector<double> codes;
        for (const coded_covariate& each : covariates) {
            const covariate_value& value = values[codes.size()];
            codes.push_back(each.code_of(value));
            if (each.is_factor() && codes.back() == static_cast<double>(each.levels.size())) {
                std::string known;
                for (const std::string& level : each.levels) {
                    known += (known.empty() ? "" : ", ") + level;
                }
                fail<invalid_input>({"the level of \"", each.name, "\" is \"", value.text(),
                                     "\", but must be one that was tested: ", known});
            }
        }
        std::vector<double> result;
        result.reserve(regressors.size());
        for (const regressor& column : regressors) {
            result.push_back(covariates[column.covariate].regressor(codes[column.covariate], column.level));
        }
        return result;
    }

    template <on_demand = 0>
    [[nodiscard, gnu::cold]] condition condition_of(std::size_t entry) const {
        condition result;
        for (const coded_covariate& each : covariates) {
            result.push_back(each.value_of(entry));
        }
        return result;
    }
};

}  // namespace lifetest::detail
