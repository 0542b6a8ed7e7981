#include <fmt/format.h>

#include <algorithm>

#include "drivers/commands/commands.hpp"
#include "drivers/input/study_data.hpp"
#include "drivers/run/execute.hpp"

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
SamplingSpec sampling_for(const Study& study, const StudyMethod& method,
                          const std::vector<StudyMethod>& methods, SamplingSpec options) {
  const auto is_collapsed = [](const StudyMethod& one) {
    return one.sampler() == SamplerKind::kCollapsed;
  };
  if (is_collapsed(method) && !std::all_of(methods.begin(), methods.end(), is_collapsed)) {
    options.gwishart.reset();
  }
  options = options.over(method.sampling);
  options.max_draws = options.max_draws.value_or(0);
  options.tallies_centralities = false;
  options.bfdr = options.bfdr.value_or(study.bfdr);
  return options;
}

/// What sets the method's problems apart from another's, in the form that format 1 gave it.
std::string treatment_of(const StudyMethod& method) {
  const int model = method.drop_incomplete ? 1 : method.model.number;
  std::string treatment = digest_of(method.grouped) + digest_of(model);
  if (method.block_prior == block_prior_kinds().front().name) return treatment;
  treatment += digest_of(method.density);
  if (method.learn_groups) treatment += digest_of(method.learn_groups);
  if (method.max_groups) treatment += digest_of(method.max_groups);
  return method.block_prior == kSparseBlocks.name ? treatment : treatment + method.block_prior;
}

/// One for each scenario and method, with the lengths that suit the scenario's first data set.
void add_study_methods(JobSetup& setup, const Study& study, const std::vector<StudyMethod>& methods,
                       StudyData& data, const SamplingSpec& options) {
  double tasks = 0;
  for (int scenario = 0; scenario < count(study.scenarios); ++scenario) {
    const DataSet& first = data.sets()[scenario];
    for (const StudyMethod& method : methods) {
      if (options.sampler && options.sampler != method.sampler()) {
        throw InputError(fmt::format(
            "--sampler would turn the method {} into another; choose samplers with --methods",
            method.name));
      }
      const Bytes input = data.input_chore(first, {method.name}).run().inputs.front();
      Method& added = add_method(setup, loaded<FitInput>(unpack(input)).problem,
                                 sampling_for(study, method, methods, options));
      added.scenario = first.scenario;
      added.name = method.name;
      added.treatment = treatment_of(method);
      tasks += added.tasks;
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
           "Some of the study's methods, or of collapsed, collapsed-edges, sparse, learnt-groups, "
           "bdrj, drj and birth-death");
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
  const std::vector<StudyMethod> methods =
      method_names.empty() ? study.methods : select_methods(study, method_names);
  if (!job.run.seed) job.run.seed = study.seed;
  JobSetup setup = begin_job(JobKind::kStudy, options.command(), job.run);
  StudyData data(study, setup.run().seed, data_folder, replicates);
  replicates = count(data.sets()) / count(study.scenarios);
  setup.job.facts = data.facts();
  setup.run().data_sets = data.sets();
  add_study_methods(setup, study, methods, data, job.sampling);
  setup.memory.task = std::max(setup.memory.task, setup.memory.pooling);  // Any rank pools.
  setup.inputs.chore = std::bind_front(&StudyData::input_chore, &data);
  return execute(setup, job.run, options);
}

}  // namespace blockggm
