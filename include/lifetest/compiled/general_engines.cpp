#include <memory>

#include <lifetest/engines/general_engines.ipp>

namespace lifetest::detail {

template engine_kind engine_for<>(const statistical_model&);
template std::shared_ptr<const maximum_engine> maximum_on_lattice<false>(const model_pointer&);
template std::shared_ptr<const maximum_engine> maximum_on_lattice<true>(const model_pointer&);
template std::shared_ptr<const maximum_engine> maximum_by_modes<>(const model_pointer&);
template std::shared_ptr<const posterior_engine> posterior_on_lattice<false>(const model_pointer&);
template std::shared_ptr<const posterior_engine> posterior_on_lattice<true>(const model_pointer&);
template std::shared_ptr<const posterior_engine> posterior_by_modes<>(const model_pointer&);

}  // namespace lifetest::detail
