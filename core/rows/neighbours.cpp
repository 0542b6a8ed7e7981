#include "core/rows/neighbours.hpp"

#include <cmath>
#include <vector>

namespace blockggm {

Neighbours select_neighbours(const Matrix& scatter, double degrees, int j, const Matrix& given) {
  constexpr double kCollinear = 1e-8;
  // The second term allows for the choice among so many.
  const double penalty = std::log(degrees) + 2 * std::log(static_cast<double>(scatter.rows()));
  std::vector<Vector> factor;
  Vector left = scatter.diagonal();
  Vector cross = scatter.col(j);
  const auto add = [&](Vector column) {
    left -= column.cwiseAbs2();
    cross -= column[j] * column;
    factor.push_back(std::move(column));
  };
  for (const auto& column : given.colwise()) add(column);
  while (count(factor) + 3 < degrees) {
    Vector gains = (left.array() > kCollinear * scatter.diagonal().array())
                       .select(cross.cwiseAbs2().cwiseQuotient(left), 0);
    gains[j] = 0;
    Eigen::Index next = 0;
    const double rest = left[j] - gains.maxCoeff(&next);
    if (!(rest > kCollinear * scatter(j, j)) || degrees * std::log(left[j] / rest) < penalty) break;
    Vector column = scatter.col(next);
    for (const Vector& earlier : factor) column -= earlier[next] * earlier;
    add(column / std::sqrt(left[next]));
  }
  const int size = count(factor) - static_cast<int>(given.cols());
  return {size, left[j],
          degrees * std::log(left[j]) + size * penalty +
              static_cast<double>(given.cols()) * std::log(degrees)};
}

}  // namespace blockggm
