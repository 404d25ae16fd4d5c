#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <lifetest/engines/linear_estimate.hpp>
#include <lifetest/engines/random_source.hpp>
#include <lifetest/engines/wanted_ends.hpp>
#include <lifetest/laws/univariate_law.hpp>
#include <lifetest/model/any_distribution.hpp>
#include <lifetest/model/estimation_data.hpp>
#include <lifetest/model/event.hpp>
#include <lifetest/model/parameter_values.hpp>

// What is asked of an engine. The lattice derives from these classes. Nested quadrature has the same members without
// deriving, since a virtual table would bring the code of every answer to a program that asks for one.

namespace lifetest::detail {

struct estimand;
struct binomial_groups;
struct count_moments;
template <on_demand>
class count_source;

using binomial_summation = std::pair<std::size_t, std::size_t> (*)(const binomial_groups&, const count_moments&, double,
                                                                   std::span<const double>, double*);

struct maximum_found {
    parameter_values values;
    double log_likelihood = 0;
    std::size_t unknowns = 0;  ///< that the data determine
    bool is_point = true;      ///< or else some figures have no estimate
};

class maximum_engine {
public:
    virtual ~maximum_engine() = default;

    [[nodiscard]] virtual const maximum_found& found() const = 0;
    [[nodiscard]] virtual std::vector<std::string> warnings() const = 0;

    /// Throws `does_not_exist` if the maximum is no point, and the quantity changes along it.
    virtual void require_determined(const estimand& wanted) const = 0;

    [[nodiscard]] virtual linear_estimate linearise(const estimand& wanted) const = 0;
    [[nodiscard]] virtual interval likelihood_ratio_interval(const estimand& wanted, const wanted_ends& ends) const = 0;
};

class posterior_engine {
public:
    virtual ~posterior_engine() = default;

    [[nodiscard]] virtual law_pointer marginal(const estimand& wanted) const = 0;
    [[nodiscard]] virtual law_pointer predictive(const event& wanted, const regressor_shift& shift) const = 0;

    /// The caller brings the sum of binomials and makes the law, so that only a program with a count compiles those.
    [[nodiscard]] virtual std::shared_ptr<const count_source<0>> counts(const event& wanted,
                                                                        binomial_summation sum) const = 0;

    // The same for special cases, for which an engine may need less code, or more.
    [[nodiscard]] law_pointer monotone_marginal(const estimand& wanted) const { return marginal(wanted); }
    [[nodiscard]] law_pointer record(const event& wanted, const regressor_shift& shift) const {
        return predictive(wanted, shift);
    }
    [[nodiscard]] law_pointer wait(const event& wanted, const regressor_shift& shift) const {
        return predictive(wanted, shift);
    }

    /// `given` has applied the shift.
    [[nodiscard]] virtual law_pointer mixed_life(life_function given, const regressor_shift& shift) const = 0;

    /// At the use condition.
    virtual void draw(std::size_t count, const random_source& random, parameter_draws& result) const = 0;

    /// The ends lie its numerical error from it.
    [[nodiscard]] virtual interval log_marginal_likelihood() const = 0;
};

}  // namespace lifetest::detail
