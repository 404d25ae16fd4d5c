#include <memory>
#include <span>
#include <string>
#include <vector>

#include <lifetest/models/detail/make_model.ipp>

namespace lifetest::detail {

template void declare_quantity<quantity>(estimand_builder<>&, const quantity&);
template void declare_quantity<parameter>(estimand_builder<>&, const quantity&);
template void declare_quantity<reliability>(estimand_builder<>&, const quantity&);
template void declare_quantity<hazard_rate>(estimand_builder<>&, const quantity&);
template void declare_quantity<life_quantile>(estimand_builder<>&, const quantity&);
template void declare_quantity<mean_life>(estimand_builder<>&, const quantity&);
template model_request with_known<>(model_request, const known_values&);
template model_request with_priors<>(model_request, const prior_set&);
template std::vector<std::string> prior_in_words<>(const family&, std::span<const parameter_spec>, const prior_set&);
template bool is_plain_sample<>(const model_request&);
template model_pointer make_sample_model<purpose::maximum, sample_kind::rate_alone>(const model_request&);
template model_pointer make_sample_model<purpose::maximum, sample_kind::conjugate>(const model_request&);
template model_pointer make_sample_model<purpose::maximum, sample_kind::exact_times>(const model_request&);
template model_pointer make_sample_model<purpose::maximum, sample_kind::any>(const model_request&);
template model_pointer make_sample_model<purpose::posterior, sample_kind::rate_alone>(const model_request&);
template model_pointer make_sample_model<purpose::posterior, sample_kind::conjugate>(const model_request&);
template model_pointer make_sample_model<purpose::posterior, sample_kind::exact_times>(const model_request&);
template model_pointer make_sample_model<purpose::posterior, sample_kind::any>(const model_request&);
template model_pointer make_general_model<purpose::maximum, false>(model_request);
template model_pointer make_general_model<purpose::maximum, true>(model_request);
template model_pointer make_general_model<purpose::posterior, false>(model_request);
template model_pointer make_general_model<purpose::posterior, true>(model_request);
template model_pointer make_user_model<>(const model_request&, std::shared_ptr<const user_likelihood<>>, double);

}  // namespace lifetest::detail
