// How strongly two groups g and h are linked, given all the other variables. With K_gg = L_g L_gᵀ,
// their partial canonical correlations ρ_k are the singular values of L_g⁻¹ K_gh L_h⁻ᵀ.
// docs/methods/summaries.md has the rest.

#include <Eigen/Eigenvalues>
#include <cmath>

#include "core/kernel/products.hpp"
#include "core/rows/normal.hpp"
#include "core/tally/tally.hpp"

namespace blockggm {
namespace {

using LinkSize = Eigen::RowVector2d;  // The information and the correlation.

/// −½ Σ log(1 − ρ_k²), which is ½ log(|K_gg| |K_hh| / |K_(g∪h)|), and the largest ρ_k.
LinkSize size_between(const Matrix& whitened) {
  constexpr double kBelowOne = 1 - 1e-15;
  Vector squares = Vector::Constant(1, whitened.squaredNorm());
  if (whitened.rows() > 1 && whitened.cols() > 1) {
    const Matrix gram = whitened.rows() < whitened.cols() ? scatter_of(Matrix(whitened.transpose()))
                                                          : scatter_of(whitened);
    squares = Eigen::SelfAdjointEigenSolver<Matrix>(gram, Eigen::EigenvaluesOnly).eigenvalues();
  }
  const Eigen::ArrayXd bounded = squares.cwiseMax(0).cwiseMin(kBelowOne);
  return {-(-bounded).log1p().sum() / 2, std::sqrt(bounded.maxCoeff())};
}

/// ½ log(Π K_jj / |K_gg|), and the largest multiple correlation of one member with its fellows.
/// `root` is L_g⁻¹.
LinkSize size_within(const Vector& diagonal, const Matrix& root) {
  const double information = (diagonal.array().sqrt() * root.diagonal().array()).log().sum();
  const double inflation =
      diagonal.cwiseProduct(root.colwise().squaredNorm().transpose()).maxCoeff();
  return {std::fmax(information, 0), std::sqrt(std::fmax(1 - 1 / inflation, 0))};
}

Matrix link_sizes(const NetworkState& state) {
  const Partition& groups = state.groups;
  const Matrix& precision = state.values;
  std::vector<Matrix> roots(groups.groups());
  const auto root = [&](int group) -> const Matrix& {
    const std::span<const int> own = groups.members(group);
    if (roots[group].size() == 0) roots[group] = inverse_cholesky(precision(own, own));
    return roots[group];
  };
  const auto size_of = [&](int first, int second) {
    const std::span<const int> rows = groups.members(first);
    const std::span<const int> columns = groups.members(second);
    if (first == second) return size_within(precision.diagonal()(rows), root(first));
    const Matrix cross = precision(rows, columns);
    if (cross.size() == 1) return size_between(cross * root(first)(0) * root(second)(0));
    return size_between(multiply(multiply(root(first), cross), root(second).transpose()));
  };

  Matrix sizes = Matrix::Zero(count(groups.blocks()), 2);
  std::vector<bool> is_done(groups.blocks().size());
  for (int i = 0; i < groups.variables(); ++i) {
    for (const int j : state.graph->neighbours(i)) {
      const int block = groups.block_between(groups.group_of(i), groups.group_of(j));
      if (is_done[block]) continue;
      is_done[block] = true;
      sizes.row(block) = size_of(groups.group_of(i), groups.group_of(j));
    }
  }
  return sizes;
}

std::vector<LabelledArray> link_arrays(const Distributions& values, const TallyRequest& request) {
  const Partition& groups = request.groups;
  const std::vector<Axis> axes = square_axes("group", groups.group_names());
  const auto column = [&groups](std::size_t number) {
    return [&groups, number, size = groups.blocks().size()](const Vector& all) {
      return groups.group_matrix({all.data() + number * size, size});
    };
  };
  std::vector<LabelledArray> arrays = estimate_arrays("block_information", axes, values, column(0));
  std::ranges::move(estimate_arrays("block_correlation", axes, values, column(1)),
                    std::back_inserter(arrays));
  arrays.push_back(
      labelled("block_exceedance", axes, column(1)(values.shares_above(request.least_link))));
  return arrays;
}

}  // namespace

Tally link_tally() {
  Tally tally{
      {},
      "link_sizes",
      [](const Partition& groups) { return groups.is_directed() ? 0 : 2 * count(groups.blocks()); },
      link_sizes,
      link_arrays,
      true};
  for (const std::string noun : {"information", "correlation", "exceedance"})
    tally.tables.push_back({.array = "block_" + noun, .listing = "blocks", .noun = noun});
  return tally;
}

}  // namespace blockggm
