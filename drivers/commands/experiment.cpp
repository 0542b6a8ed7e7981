#include <fmt/core.h>

#include <algorithm>

#include "drivers/commands/commands.hpp"
#include "drivers/job/execute.hpp"
#include "drivers/job/study_data.hpp"

namespace blockggm {
namespace {

/// The options that override a study's [prior].
struct PriorOverrides {
  std::optional<double> theta, shape, inverse_scale;

  void add_to(Options& options) {
    options.section("Prior")
        .add("theta", theta, "X", "The prior probability of each block")
        .add("shape", shape, "B", "The G-Wishart's shape b, above 2")
        .add("inverse-scale", inverse_scale, "X",
             "The G-Wishart's matrix D is X times the identity");
  }

  /// The options that were not given take the study's values, for the result to record.
  Study applied_to(Study study) {
    if (theta > 1) throw InputError("--theta must lie between 0 and 1");
    if (shape && *shape <= 2) throw InputError("--shape must be above 2");
    if (inverse_scale == 0) throw InputError("--inverse-scale must be above 0");
    if (theta) study.graph_prior = GraphPrior::bernoulli(*theta);
    if (digest_of(study.graph_prior) != digest_of(GraphPrior()))
      theta = study.graph_prior.inclusion(0);
    shape = study.shape = shape.value_or(study.shape);
    inverse_scale = study.inverse_scale = inverse_scale.value_or(study.inverse_scale);
    return study;
  }
};

/// --gwishart passes over the collapsed methods, as long as another method can use it.
SamplingOptions sampling_for(const Method& method, const std::vector<Method>& methods,
                             SamplingOptions options) {
  const auto is_collapsed = [](const Method& one) {
    return one.sampler.kind == SamplerKind::kCollapsed;
  };
  if (is_collapsed(method) && !std::all_of(methods.begin(), methods.end(), is_collapsed)) {
    options.gwishart.reset();
  }
  return options;
}

/// One arm for each scenario and method, with the lengths that suit the scenario's first data set.
void add_study_arms(Plan& plan, const Study& study, const std::vector<Method>& methods,
                    StudyData& data, const SamplingOptions& options) {
  double tasks = 0;
  for (int scenario = 0; scenario < count(study.scenarios); ++scenario) {
    const DataSet& first = data.sets()[scenario];
    for (const Method& method : methods) {
      if (options.sampler && options.sampler != method.sampler.kind) {
        throw InputError(fmt::format(
            "--sampler would turn the method {} into another; choose samplers with --methods",
            method.name));
      }
      const ArmBasis basis{method.sampler, method.chains, method.burn_in, method.iterations, 0};
      Arm& arm = add_chain_arm(plan, data.input(first, method).problem, basis,
                               sampling_for(method, methods, options));
      arm.scenario = first.scenario;
      arm.method = method.name;
      arm.treatment = digest_of(method.grouped) + digest_of(method.treatment);
      if (method.sparse) arm.treatment += digest_of(method.density);
      tasks += arm.tasks;
    }
  }
  check_task_count(tasks * count(data.sets()) / count(study.scenarios));
}

}  // namespace

int experiment_command(Options& options) {
  std::filesystem::path study_file, data_folder;
  std::optional<int> replicates;
  std::vector<std::string> method_names;
  PriorOverrides prior;
  JobOptions job;
  options.argument("STUDY", study_file, "A study file, such as experiments/complete-blocks.ini");
  options.section("Study")
      .add("data-dir", data_folder, "DIR",
           "Use the sets NN.scatter.csv and NN.graph.csv in DIR, and simulate none")
      .add("replicates", replicates, "N", "Data sets (default: the study's, or all those in DIR)")
      .add("methods", method_names, "A,B",
           "Some of the study's methods, or of collapsed, collapsed-edges, sparse, bdrj, drj and "
           "birth-death");
  prior.add_to(options);
  add_job_options(options, job);
  options.epilogue(
      "The options under Prior, Sampler and Chains override the study's settings for every "
      "method.\n\n"
      "Example:\n  mpirun -np 8 blockggm experiment complete-blocks.ini --methods collapsed -o "
      "e1.h5");
  options.parse();
  check_output(job.run);

  const Study study = prior.applied_to(read_study(study_file));
  const std::vector<Method> methods =
      method_names.empty() ? study.methods : select_methods(study, method_names);
  if (!job.run.seed) job.run.seed = study.seed;
  Plan plan = begin_plan(JobKind::kStudy, options.command(), job.run);
  StudyData data(study, plan.run().seed, data_folder, replicates);
  replicates = count(data.sets()) / count(study.scenarios);
  plan.job.facts = data.facts();
  plan.job.bfdr = study.bfdr;
  plan.run().data_sets = data.sets();
  add_study_arms(plan, study, methods, data, job.sampling);
  plan.make_input = [&](const Fit& fit) {
    const auto method = std::find_if(methods.begin(), methods.end(),
                                     [&](const Method& one) { return one.name == fit.method; });
    return save(data.input(*fit.data_set, *method));
  };
  return execute(plan, job.run, options);
}

}  // namespace blockggm
