#include <fmt/core.h>

#include <cmath>

#include "core/base/linear_algebra.hpp"
#include "core/model/scatter.hpp"
#include "drivers/input/data.hpp"
#include "drivers/input/gaussian_checks.hpp"

namespace blockggm {
namespace {

bool has_unit_diagonal(const Matrix& matrix) {
  return ((matrix.diagonal().array() - 1).abs() < 1e-6).all();
}

void warn_if_not_scatter(const Matrix& matrix, double n, const std::string& file,
                         Remarks& remarks) {
  const auto small = (matrix.diagonal().array() < std::sqrt(n)).count();
  if (n > 1 && has_unit_diagonal(matrix)) {
    remarks.warnings.push_back(file +
                               " has ones on its diagonal and looks like a correlation matrix; if "
                               "it is one, give --correlation instead of --scatter");
  } else if (n >= 10 && 2 * small > matrix.rows()) {
    remarks.warnings.push_back(fmt::format(
        "{} has a small diagonal for sums of {} squares and looks like a covariance matrix; if it "
        "is one, give --covariance instead of --scatter",
        file, n));
  }
}

/// n observations give a matrix of rank n at most.
void warn_if_rank_exceeds(const GaussianData& data, const std::string& file, Remarks& remarks) {
  const Eigen::Index size = static_cast<Eigen::Index>(std::min(data.degrees, 1e9)) + 1;
  if (data.degrees == 0 || size > data.scatter.rows()) return;
  const Matrix corner = to_correlation(data.scatter.topLeftCorner(size, size));
  if (is_positive_definite(corner - 1e-3 * Matrix::Identity(size, size))) {
    remarks.warnings.push_back(file + " has a higher rank than --n allows; is --n too small?");
  }
}

}  // namespace

void set_data_from_matrix(Problem& problem, const Matrix& matrix, const std::string& source,
                          const DataOptions& options, Remarks& remarks) {
  const std::string file = source_name(source);
  const double n = options.n.value_or(0);
  GaussianData data{symmetrised(matrix, source), n};
  if (options.correlation && !has_unit_diagonal(matrix)) {
    throw InputError(file + " is no correlation matrix, for its diagonal is not all ones; give " +
                     "--covariance or --scatter");
  }
  if (!options.scatter) {
    data.degrees = options.center ? n - 1 : n;
    data.scatter *= data.degrees;
  }
  try {
    validate_variances(data, problem.variables);
    validate_semidefinite(data.scatter, problem.variables);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}, with --n {}: {}", file, n, error.what()));
  }
  if (options.scatter) warn_if_not_scatter(matrix, n, file, remarks);
  warn_if_rank_exceeds(data, file, remarks);
  const char* form = options.scatter      ? "scatter"
                     : options.covariance ? "covariance"
                                          : "correlation";
  remarks.notes.push_back(fmt::format("n = {}, p = {}, from a {} matrix; {}", n, matrix.rows(),
                                      form,
                                      n == 0          ? "with no data, the prior is sampled"
                                      : options.scale ? "scaled"
                                                      : "not scaled"));
  set_gaussian_data(problem, std::move(data), options.scale, remarks);
}

}  // namespace blockggm
