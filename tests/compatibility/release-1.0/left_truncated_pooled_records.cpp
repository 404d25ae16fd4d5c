// A left-truncated exponential from two pooled sequences of records, and the records of a future sequence.
#include <cstddef>
#include <iostream>

#include <lifetest/lifetest.hpp>

namespace lt = lifetest;

int main() {
    // Simulated with rate 3 and location 1, in the paper on pooled records that docs/published-models.md describes.
    // Pooling forgets which sequence set each record; lt::independent would keep that.
    const lt::pooled records{lt::upper_records{{1.3090, 1.8571, 3.1230, 3.1973}},
                             lt::upper_records{{1.2832, 1.3403, 1.6357, 1.6368}}};

    const auto fit = lt::fit<lt::left_truncated_exponential>(records);
    std::cout << "ML rate " << fit.estimate(lt::rate) << ", location " << fit.estimate(lt::location) << '\n';

    const auto posterior =
        lt::posterior<lt::left_truncated_exponential>(records, lt::conjugate_prior::non_informative());
    const auto rate = posterior.marginal(lt::rate);
    std::cout << "Bayes rate " << lt::mean(rate) << ", under LINEX loss " << lt::bayes_estimate(rate, lt::linex{0.5})
              << "\nBayes location " << lt::mean(posterior.marginal(lt::location)) << "\nreliability at 3 "
              << lt::mean(posterior.marginal(lt::reliability{3})) << '\n';

    for (std::size_t rank = 1; rank <= 4; ++rank) {
        const auto record = posterior.predictive(lt::future_record{rank});
        const lt::interval range = lt::equal_tailed(record, 0.95);
        std::cout << "record " << rank << " at " << lt::mean(record) << ", 95% from " << range.lower << " to "
                  << range.upper << '\n';
    }
}
