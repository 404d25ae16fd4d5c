#include <vector>

#include <lifetest/laws/make_law.ipp>

namespace lifetest::detail {

template law_pointer make_life_law<>(const any_distribution&);
template law_pointer make_event_law<>(const event&, const any_distribution&);
template law_pointer make_mixed_law<>(const std::vector<any_distribution>&, const law_pointer&);
template interval shortest_of<>(const univariate_law&, double);
template signed_log exponential_excess<>(double);
template number stress_strength_of<>(const any_distribution&, const any_distribution&);

}  // namespace lifetest::detail
