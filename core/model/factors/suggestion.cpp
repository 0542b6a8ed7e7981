
#include "core/model/factors/factors.hpp"
#include "core/rows/neighbours.hpp"
#include "core/rows/spectrum.hpp"

namespace blockggm {

void suggest_factors(const Scatter& data, Findings& findings) {
  constexpr int kMostComponents = 8;
  constexpr int kMostTried = 24;
  const int p = static_cast<int>(data.scatter.rows());
  const double n = data.degrees;
  if (p < 10 || n < 30) return;
  const Matrix correlation = to_correlation(data.scatter);
  const int most = std::min(kMostComponents, p / 4);
  const LeadingComponents leading(correlation, leading_axes(correlation, most).axes);
  const int tried = std::min(p, kMostTried);
  Matrix gains(tried, most);
  for (int k = 0; k < tried; ++k) {
    const int j = k * p / tried;
    const Matrix components = leading.without(j);
    const double plain = select_neighbours(correlation, n, j).criterion;
    for (int size = 1; size <= most; ++size)
      gains(k, size - 1) =
          plain - select_neighbours(correlation, n, j, components.leftCols(size)).criterion;
  }
  const auto helped = (gains.array() > 0).colwise().count().maxCoeff();
  if (2 * helped <= tried) return;
  findings.push_back(
      note("common-causes",
           "the variables look as if they had hidden common causes, which a graph "
           "can explain only with many edges",
           "`factors=auto` gives the graph that is left once those are allowed for"));
}

}  // namespace blockggm
