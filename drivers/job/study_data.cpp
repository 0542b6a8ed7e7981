#include "drivers/job/study_data.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/model/scatter.hpp"
#include "drivers/cli/notices.hpp"
#include "drivers/input/graph_file.hpp"
#include "drivers/job/facts.hpp"
#include "io/table/table.hpp"

namespace blockggm {
namespace {

constexpr std::string_view kScatterSuffix = ".scatter.csv";

std::vector<std::string> labels_in(const std::filesystem::path& folder) {
  std::error_code error;
  std::vector<std::string> labels;
  for (const auto& file : std::filesystem::directory_iterator(folder, error)) {
    const std::string name = file.path().filename();
    if (!name.ends_with(kScatterSuffix) || name.starts_with('.')) continue;
    labels.push_back(name.substr(0, name.size() - kScatterSuffix.size()));
  }
  if (labels.empty()) {
    throw InputError(fmt::format("--data-dir {}: {}", folder.string(),
                                 error ? error.message() : "it has no NN.scatter.csv"));
  }
  std::sort(labels.begin(), labels.end(), [](const std::string& one, const std::string& other) {
    return one.size() == other.size() ? one < other : one.size() < other.size();
  });
  return labels;
}

}  // namespace

StudyData::StudyData(const Study& study, std::uint64_t seed, std::filesystem::path folder,
                     std::optional<int> replicates)
    : study_(study), seed_(seed), folder_(std::move(folder)) {
  if (replicates == 0) throw InputError("--replicates must be at least 1");
  if (!folder_.empty()) {
    list_folder(replicates);
    return;
  }
  const int last = replicates.value_or(study.replicates);
  check_task_count(static_cast<double>(last) * count(study.scenarios));
  for (int replicate = 1; replicate <= last; ++replicate) {
    for (const Scenario& scenario : study.scenarios) {
      std::string label =
          fmt::format("{}{}{:02}", scenario.name, scenario.name.empty() ? "" : " ", replicate);
      std::replace(label.begin(), label.end(), ' ', '_');
      sets_.push_back({label, scenario.name, ""});
    }
  }
}

void StudyData::list_folder(std::optional<int> replicates) {
  if (study_.scenarios.size() != 1) {
    throw InputError("--data-dir needs a study of one scenario, and this one sweeps several");
  }
  std::vector<std::string> labels = labels_in(folder_);
  if (replicates > count(labels)) {
    warn(fmt::format("{} holds only {}", folder_.string(), counted(count(labels), "data set")));
  }
  labels.resize(std::min(count(labels), replicates.value_or(count(labels))));
  for (const std::string& label : labels) {
    DataSet& set = sets_.emplace_back(DataSet{label, study_.scenarios.front().name, ""});
    const Simulation& data = contents(set);
    set.digest = digest_of(data.table) + digest_of(data.graph);
  }
}

std::vector<Fact> StudyData::facts() const {
  return {{"the data", folder_.empty() ? fmt::format("simulated with seed {}", seed_) : "files"},
          digest_fact("the study's scenarios", study_.scenarios),
          digest_fact("the study's graph prior (theta)", study_.graph_prior),
          {"the study's shape", fmt::format("{}", study_.shape)},
          {"the study's inverse-scale", fmt::format("{}", study_.inverse_scale)}};
}

const Scenario& StudyData::scenario_of(const DataSet& set) const {
  return *std::find_if(study_.scenarios.begin(), study_.scenarios.end(),
                       [&](const Scenario& scenario) { return scenario.name == set.scenario; });
}

const Simulation& StudyData::contents(const DataSet& set) {
  if (latest_.first == set.label) return latest_.second;
  const Scenario& scenario = scenario_of(set);
  if (folder_.empty()) {
    latest_ = {set.label, simulate(scenario, Rng(seed_).stream(set.label))};
    return latest_.second;
  }
  const std::string scatter = folder_ / (set.label + std::string(kScatterSuffix));
  Remarks remarks;
  Simulation data;
  const Table table = read_square_matrix(scatter, {}, remarks);
  data.table = symmetrised(table.values, scatter);
  data.graph = read_graph_file(folder_ / (set.label + ".graph.csv"), {}, remarks).graph;
  if (data.table.rows() != scenario.p() || data.graph.nodes() != scenario.p()) {
    throw InputError(fmt::format("{} has {} variables and its graph {}, but the study has p = {}",
                                 scatter, data.table.rows(), data.graph.nodes(), scenario.p()));
  }
  try {
    validate_variances({data.table, static_cast<double>(scenario.n)}, table.columns);
    validate_semidefinite(data.table, table.columns);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", scatter, error.what()));
  }
  latest_ = {set.label, std::move(data)};
  return latest_.second;
}

FitInput StudyData::input(const DataSet& set, const Method& method) {
  const Scenario& scenario = scenario_of(set);
  const Simulation& data = contents(set);
  if (!folder_.empty()) {
    return {study_problem_from_scatter(study_, method, scenario, data.table), data.graph, {}};
  }
  FitInput result{study_problem(study_, method, scenario, data.table), data.graph, {}};
  // Other fits estimate K on a scale that the true one does not share.
  if (scenario.margins == Margins::kNormal && method.treatment != Treatment::kCopula) {
    result.true_precision = data.precision;
  }
  return result;
}

}  // namespace blockggm
