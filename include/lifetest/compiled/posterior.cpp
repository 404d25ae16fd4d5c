#include <lifetest/engines/solved_posterior.ipp>

namespace lifetest::detail {

template class solved_posterior<>;
template solved_posterior<> solved_posterior<>::nested<sample_kind::rate_alone>(const model_pointer&);
template solved_posterior<> solved_posterior<>::nested<sample_kind::conjugate>(const model_pointer&);
template solved_posterior<> solved_posterior<>::nested<sample_kind::exact_times>(const model_pointer&);
template solved_posterior<> solved_posterior<>::nested<sample_kind::any>(const model_pointer&);

}  // namespace lifetest::detail
