#include "experiments/study.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace blockggm {
namespace {

Method standard_method(const std::string& name, SamplerKind kind, bool grouped,
                       bool sparse = false) {
  Method method;
  method.name = name;
  method.sampler.kind = kind;
  method.grouped = grouped;
  method.sparse = sparse;
  return method;
}

Problem with_study_priors(const Study& study, const Method& method, const Scenario& scenario,
                          Observations observations) {
  Problem problem =
      make_problem(std::move(observations), Partition::from_sizes(scenario.group_sizes));
  problem.graph_prior = study.graph_prior;
  problem.shape = study.shape;
  problem.inverse_scale *= study.inverse_scale;
  if (!method.grouped) problem = without_groups(std::move(problem));
  return method.sparse ? with_sparse_blocks(std::move(problem), method.density) : problem;
}

}  // namespace

void Method::transfer(Archive& archive) {
  archive("name", name)("sampler", sampler)("grouped", grouped)("treatment", treatment);
  archive("chains", chains)("burn_in", burn_in)("iterations", iterations);
  archive("sparse", sparse)("density", density);
}

void Study::transfer(Archive& archive) {
  archive("scenarios", scenarios)("replicates", replicates)("seed", seed);
  archive("graph_prior", graph_prior)("shape", shape)("inverse_scale", inverse_scale);
  archive("bfdr", bfdr)("methods", methods);
}

std::vector<Method> standard_methods() {
  return {standard_method("collapsed", SamplerKind::kCollapsed, true),
          standard_method("collapsed-edges", SamplerKind::kCollapsed, false),
          standard_method("sparse", SamplerKind::kCollapsed, true, true),
          standard_method("bdrj", SamplerKind::kBdrj, true),
          standard_method("drj", SamplerKind::kBdrj, false),
          standard_method("birth-death", SamplerKind::kBirthDeath, false)};
}

std::vector<Method> select_methods(const Study& study, const std::vector<std::string>& names) {
  const auto find_in = [](const std::vector<Method>& methods, const std::string& name) {
    return std::find_if(methods.begin(), methods.end(),
                        [&](const Method& method) { return method.name == name; });
  };
  std::vector<Method> choices = study.methods;
  for (const Method& method : standard_methods()) {
    if (find_in(choices, method.name) == choices.end()) choices.push_back(method);
  }
  std::vector<Method> selected;
  for (const std::string& name : names) {
    if (find_in(selected, name) != selected.end()) {
      throw InputError(fmt::format("the method '{}' is named twice", name));
    }
    const auto found = find_in(choices, name);
    if (found == choices.end()) {
      std::string known;
      for (const Method& method : choices) known += (known.empty() ? "" : ", ") + method.name;
      throw InputError(fmt::format("there is no method '{}'; choose from {}", name, known));
    }
    selected.push_back(*found);
  }
  return selected;
}

Problem study_problem(const Study& study, const Method& method, const Scenario& scenario,
                      const Matrix& table) {
  const auto finish = [&](Observations observations) {
    return with_study_priors(study, method, scenario, std::move(observations));
  };
  if (const auto& design = scenario.curves) {
    return finish(make_curve_data(table, curve_grid(*design), scenario.p(), design->order));
  }
  if (method.treatment == Treatment::kCopula) return finish(make_copula_data(table));

  const bool standardised = scenario.margins != Margins::kNormal;
  IncompleteData data = make_incomplete_data(table, standardised);
  const Vector scale = standardised ? standardise(data) : Vector::Ones(table.cols());
  const bool imputes = method.treatment == Treatment::kGaussian && data.rows.rows() > 0;
  Problem problem = imputes ? finish(std::move(data)) : finish(complete_rows(data));
  problem.scale = scale;
  return problem;
}

Problem study_problem_from_scatter(const Study& study, const Method& method,
                                   const Scenario& scenario, const Matrix& scatter) {
  if (!scenario.is_gaussian() || method.treatment == Treatment::kCopula) {
    throw InputError(
        fmt::format("the method '{}' needs the rows of these data, not their scatter "
                    "matrix",
                    method.name));
  }
  if (scatter.rows() != scenario.p() || scatter.cols() != scenario.p()) {
    throw InputError(fmt::format("the scatter matrix is {} by {}, but the study has p = {}",
                                 scatter.rows(), scatter.cols(), scenario.p()));
  }
  return with_study_priors(study, method, scenario,
                           GaussianData{scatter, static_cast<double>(scenario.n)});
}

}  // namespace blockggm
