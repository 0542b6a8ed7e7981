#include "core/compare/data_correlation.hpp"

namespace blockggm {

std::optional<DataCorrelation> data_correlation(const Problem& problem) {
  Problem plain = problem;
  plain.factors.reset();
  const auto model = make_model(plain);
  const Matrix& scatter = model->scatter();
  const Vector units = scatter.diagonal().cwiseSqrt().cwiseInverse();
  if (!units.allFinite()) return std::nullopt;
  const int fitted = problem.panel ? problem.panel->fitted(count(problem.variables)) : 0;
  if (fitted > 0 && model->degrees() <= fitted) return std::nullopt;
  return DataCorrelation{scatter.cwiseProduct(units * units.transpose()),
                         model->degrees() - fitted};
}

}  // namespace blockggm
