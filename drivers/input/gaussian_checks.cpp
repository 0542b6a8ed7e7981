#include "drivers/input/gaussian_checks.hpp"

#include <fmt/core.h>

#include "core/base/linear_algebra.hpp"
#include "core/model/scatter.hpp"

namespace blockggm {

void warn_if_collinear(const GaussianData& data, const std::vector<std::string>& variables,
                       Remarks& remarks) {
  constexpr int kMostWarnings = 10;
  const std::vector<Dependence> dependences = find_dependences(data, kMostWarnings + 1);
  for (int k = 0; k < std::min(count(dependences), kMostWarnings); ++k) {
    std::vector<std::string> sources;
    for (const int source : dependences[k].sources) sources.push_back(variables[source]);
    remarks.warnings.push_back(
        fmt::format("column {} is {} {}, so the graph will be ruled by that; --drop leaves it out",
                    in_quotes(variables[dependences[k].column]),
                    sources.size() == 1 ? "a duplicate of, or exactly collinear with,"
                                        : "exactly collinear with",
                    listed_in_quotes(sources)));
  }
  if (count(dependences) > kMostWarnings) {
    remarks.warnings.emplace_back("further columns are collinear too");
  }
}

void warn_if_prior_is_out_of_scale(const Problem& problem, const Vector& variances, double degrees,
                                   Remarks& remarks) {
  std::vector<std::string> swamped;
  std::vector<std::string> outgrown;
  for (int j = 0; degrees > 0 && j < variances.size(); ++j) {
    const double ratio = variances[j] / problem.inverse_scale(j, j);
    if (ratio < 0.25 && degrees * ratio < 10) swamped.push_back(problem.variables[j]);
    if (ratio > 1e4) outgrown.push_back(problem.variables[j]);
  }
  constexpr std::string_view kRemedy = "scale the data, or match --inverse-scale";
  if (!swamped.empty()) {
    remarks.warnings.push_back(
        fmt::format("the prior's D swamps the likelihood: it is over a tenth of the sum of squares "
                    "of {}; {} to "
                    "their variance",
                    listed_in_quotes(swamped), kRemedy));
  }
  if (!outgrown.empty()) {
    remarks.warnings.push_back(fmt::format(
        "the variance of {} is over 10,000 times the prior's D, which makes the graph sparser; {} "
        "to it",
        listed_in_quotes(outgrown), kRemedy));
  }
}

void set_gaussian_data(Problem& problem, GaussianData data, bool scale, Remarks& remarks) {
  validate_variances(data, problem.variables);
  warn_if_collinear(data, problem.variables, remarks);
  problem.scale = scale ? standardise(data) : Vector::Ones(data.scatter.rows());
  warn_if_prior_is_out_of_scale(problem, data.scatter.diagonal() / data.degrees, data.degrees,
                                remarks);
  if (!is_positive_definite(problem.inverse_scale + data.scatter)) {
    throw InputError(
        "the data are singular and so large beside the prior's D that D + U is not positive "
        "definite; scale the data, or give a larger --inverse-scale");
  }
  problem.observations = std::move(data);
}

}  // namespace blockggm
