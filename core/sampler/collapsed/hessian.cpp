#include "core/sampler/collapsed/hessian.hpp"

#include "core/base/error.hpp"

namespace blockggm {

void write_hessian(const std::vector<FreeEntry>& rows, const std::vector<FreeEntry>& columns,
                   const Matrix& sigma, double power, PaddedMatrix::View result) {
  for (int c = 0; c < count(columns); ++c) {
    const double* left = sigma.col(columns[c].row).data();
    const double* right = sigma.col(columns[c].column).data();
    const double factor = power * columns[c].multiplicity() / 2;
    for (int a = 0; a < count(rows); ++a) {
      const auto [i, j, block] = rows[a];
      result(a, c) = factor * rows[a].multiplicity() * (left[i] * right[j] + right[i] * left[j]);
    }
  }
}

void fail_singular_hessian() {
  throw NumericalError("the Hessian is singular to working precision");
}

}  // namespace blockggm
