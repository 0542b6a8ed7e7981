#include "core/request/pose.hpp"
#include "drivers/cli/notices.hpp"
#include "drivers/commands/commands.hpp"
#include "drivers/input/study_data.hpp"
#include "drivers/job/facts.hpp"
#include "drivers/run/execute.hpp"

namespace blockggm {
namespace {

/// The options that a study file could give too. `sampler` may only agree with the methods, and
/// `gwishart` suits only some.
Settings overrides_of(const CommandLine& line) {
  Settings overrides = line.given();
  std::erase_if(overrides, [of_study = Request(use::kStudy)](const auto& setting) {
    return of_study.takes(setting.first) == nullptr || setting.first == "gwishart";
  });
  return overrides;
}

/// --gwishart passes over the collapsed methods, as long as another method can use it.
SamplingSpec sampling_for(const StudyMethod& method, const std::vector<StudyMethod>& methods,
                          const SamplingSpec& of_line) {
  const auto is_collapsed = [](const StudyMethod& one) {
    return one.sampler() == SamplerKind::kCollapsed;
  };
  if (of_line.sampler && of_line.sampler != method.sampler()) {
    throw Refusal("bad-setting",
                  fmt::format("--sampler would turn the method {} into another", method.name),
                  "choose samplers with `methods`");
  }
  auto spec = method.request.filled<SamplingSpec>();
  if (of_line.gwishart && (!is_collapsed(method) || std::ranges::all_of(methods, is_collapsed)))
    spec.gwishart = of_line.gwishart;
  spec.max_draws = spec.max_draws.value_or(0);
  spec.tallies_centralities = false;
  return spec;
}

/// What sets the method's problems apart from another's. Formats 1 to 3 fixed how it begins.
std::string treatment_of(const StudyMethod& method, const Study& study) {
  const Request& request = method.request;
  const bool is_complete_rows = request.has("drop-incomplete") && method.model().number == 0;
  std::string treatment =
      digest_of(method.is_grouped()) + digest_of(is_complete_rows ? 1 : method.model().number);
  Settings rest = posterior_settings(request);
  if (const auto prior = rest.extract("block-prior")) {
    const auto spec = request.filled(ProblemSpec());
    treatment += digest_of(block_density(request));
    if (spec.learn_groups) treatment += digest_of(spec.learn_groups);
    if (spec.max_groups) treatment += digest_of(spec.max_groups);
    if (prior.mapped() != kSparseBlocks.name) treatment += prior.mapped();
  }
  for (const char* name : {"model", "density-beta", "learn-groups", "max-groups"}) rest.erase(name);
  if (is_complete_rows) rest.erase("drop-incomplete");
  for (const char* name : {"theta", "theta-beta", "shape", "inverse-scale"}) {
    // The job's own facts have the study's.
    if (request.settings()[name] == study.request.settings()[name]) {
      rest.erase(name);
    } else {
      rest[name] = request.settings()[name];
    }
  }
  for (const auto& [name, value] : rest) treatment += fmt::format(" {}={}", name, value);
  return treatment;
}

/// One for each scenario and method, with the lengths that suit the scenario's first data set.
void add_study_methods(JobSetup& setup, const Study& study, StudyData& data,
                       const CommandLine& line) {
  const std::vector<StudyMethod> methods =
      line.has("methods") ? select_methods(study, line["methods"].labels()) : study.methods;
  ToldFindings findings;
  double tasks = 0;
  for (int scenario = 0; scenario < count(study.scenarios); ++scenario) {
    const DataSet& first = data.sets()[scenario];
    for (const StudyMethod& method : methods) {
      const SamplingSpec sampling = sampling_for(method, methods, line.filled<SamplingSpec>());
      Method& added = *concerning("the method " + method.name, [&] {
        const Bytes input = data.input_chore(first, {method.name}).run().inputs.front();
        return &add_method(setup, loaded<FitInput>(unpack(input)).problem, sampling, findings);
      });
      added.scenario = first.scenario;
      added.name = method.name;
      added.treatment = treatment_of(method, study);
      tasks += added.tasks;
    }
  }
  check_task_count(tasks * count(data.sets()) / count(study.scenarios));
}

}  // namespace

int experiment_command(CommandLine& line) {
  JobSetup setup = begin_job(JobKind::kStudy, line);
  const Study study = read_study(line.get<std::string>("study"), overrides_of(line));
  setup.run().seed = study.request.get<std::uint64_t>("seed");
  StudyData data(study, setup.run().seed, line.get<std::string>("data-dir"),
                 line.get<std::optional<int>>("replicates"));
  setup.job.facts = data.facts();
  setup.run().data_sets = data.sets();
  add_study_methods(setup, study, data, line);
  setup.memory.task = std::max(setup.memory.task, setup.memory.pooling);  // Any rank pools.
  setup.inputs.chore = std::bind_front(&StudyData::input_chore, &data);
  line.fill_from(study.request);  // For the result to record.
  line.settle("replicates", std::to_string(count(data.sets()) / count(study.scenarios)));
  return execute(setup, line);
}

}  // namespace blockggm
