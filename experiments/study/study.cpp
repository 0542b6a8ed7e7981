#include "experiments/study/study.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace blockggm {
namespace {

StudyMethod standard_method(const std::string& name, SamplerKind kind, bool grouped,
                            const BlockPrior& prior = block_prior_kinds().front()) {
  StudyMethod method;
  method.name = name;
  method.sampling.sampler = kind;
  method.grouped = grouped;
  method.block_prior = prior.name;
  return method;
}

}  // namespace

std::vector<StudyMethod> standard_methods() {
  StudyMethod learnt =
      standard_method("learnt-groups", SamplerKind::kCollapsed, false, kSparseBlocks);
  learnt.learn_groups = GroupLearning::kFree;
  return {standard_method("collapsed", SamplerKind::kCollapsed, true),
          standard_method("collapsed-edges", SamplerKind::kCollapsed, false),
          standard_method("sparse", SamplerKind::kCollapsed, true, kSparseBlocks),
          learnt,
          standard_method("bdrj", SamplerKind::kBdrj, true),
          standard_method("drj", SamplerKind::kBdrj, false),
          standard_method("birth-death", SamplerKind::kBirthDeath, false)};
}

std::vector<StudyMethod> select_methods(const Study& study, const std::vector<std::string>& names) {
  const auto find_in = [](const std::vector<StudyMethod>& methods, const std::string& name) {
    return std::find_if(methods.begin(), methods.end(),
                        [&](const StudyMethod& method) { return method.name == name; });
  };
  std::vector<StudyMethod> choices = study.methods;
  for (const StudyMethod& method : standard_methods()) {
    if (find_in(choices, method.name) == choices.end()) choices.push_back(method);
  }
  std::vector<StudyMethod> selected;
  for (const std::string& name : names) {
    if (find_in(selected, name) != selected.end()) {
      throw InputError(fmt::format("the method '{}' is named twice", name));
    }
    const auto found = find_in(choices, name);
    if (found == choices.end()) {
      std::string known;
      for (const StudyMethod& method : choices) known += (known.empty() ? "" : ", ") + method.name;
      throw InputError(fmt::format("there is no method '{}'; choose from {}", name, known));
    }
    selected.push_back(*found);
  }
  return selected;
}

ProblemSpec study_spec(const Study& study, const StudyMethod& method, const Scenario& scenario) {
  ProblemSpec spec;
  spec.variables = numbered_variables(scenario.p());
  if (method.grouped) spec.groups = Partition::from_sizes(scenario.group_sizes);
  if (!scenario.curves) spec.model = method.model.name;
  const bool standardises = scenario.margins != Margins::kNormal;
  spec.preparation = {standardises, standardises, method.drop_incomplete, true};
  spec.block_prior = method.block_prior;
  spec.learn_groups = method.learn_groups;
  spec.max_groups = method.max_groups;
  spec.theta = study.graph_prior;
  spec.density = method.density;
  spec.shape = study.shape;
  spec.inverse_scale = study.inverse_scale * Matrix::Identity(scenario.p(), scenario.p());
  return spec;
}

Data study_data(const Scenario& scenario, const Matrix& table) {
  const auto& design = scenario.curves;
  if (!design) return rows_of(table);
  return make_curve_data(table, curve_grid(*design), scenario.p(), design->order);
}

}  // namespace blockggm
