#include "core/base/special.hpp"

#include <boost/math/special_functions/erf.hpp>
#include <numbers>

namespace blockggm {

double normal_quantile(double level) {
  using InDouble = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
  return -std::numbers::sqrt2 * boost::math::erfc_inv(2 * level, InDouble());
}

}  // namespace blockggm
