#include "drivers/job/study_data.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <sstream>

#include "core/model/scatter.hpp"
#include "drivers/cli/notices.hpp"
#include "drivers/input/graph_file.hpp"
#include "drivers/input/shipped_study.hpp"
#include "drivers/job/facts.hpp"
#include "io/table/table.hpp"

namespace blockggm {
namespace {

constexpr std::string_view kScatterSuffix = ".scatter.csv";
constexpr std::string_view kRowsSuffix = ".data.csv";

std::vector<std::string> labels_in(const std::filesystem::path& folder, std::string_view suffix) {
  std::error_code error;
  std::vector<std::string> labels;
  for (const auto& file : std::filesystem::directory_iterator(folder, error)) {
    const std::string name = file.path().filename();
    if (!name.ends_with(suffix) || name.starts_with('.')) continue;
    labels.push_back(name.substr(0, name.size() - suffix.size()));
  }
  if (labels.empty()) {
    throw InputError(fmt::format("--data-dir {}: {}", folder.string(),
                                 error ? error.message() : fmt::format("it has no NN{}", suffix)));
  }
  std::sort(labels.begin(), labels.end(), [](const std::string& one, const std::string& other) {
    return one.size() == other.size() ? one < other : one.size() < other.size();
  });
  return labels;
}

Matrix read_study_rows(const std::string& source, const Scenario& scenario) {
  TableOptions options;
  options.row_names = false;
  Remarks remarks;
  Matrix rows = read_table(source, options, MissingCells::kAllow, remarks).values;
  const int columns = scenario.curves ? scenario.curves->points : scenario.p();
  if (rows.rows() != scenario.n || rows.cols() != columns) {
    throw InputError(fmt::format("{} is {} by {}, but the study's data are {} by {}", source,
                                 rows.rows(), rows.cols(), scenario.n, columns));
  }
  return rows;
}

Matrix read_study_scatter(const std::string& source, const Scenario& scenario) {
  Remarks remarks;
  const Table table = read_square_matrix(source, {}, remarks);
  Matrix scatter = symmetrised(table.values, source);
  if (scatter.rows() != scenario.p()) {
    throw InputError(fmt::format("{} has {} variables, but the study has p = {}", source,
                                 scatter.rows(), scenario.p()));
  }
  try {
    validate_variances({scatter, static_cast<double>(scenario.n)}, table.columns);
    validate_semidefinite(scatter, table.columns);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", source, error.what()));
  }
  return scatter;
}

}  // namespace

Study read_study(const std::filesystem::path& name) {
  const std::filesystem::path path = locate_study(name);
  std::ifstream file(path);
  if (!file || std::filesystem::is_directory(path)) {
    throw InputError(fmt::format("cannot read the study file {}", path.string()));
  }
  std::ostringstream text;
  text << file.rdbuf();
  return parse_study(text.str(), path);
}

std::string data_set_label(const Scenario& scenario, int replicate) {
  std::string label =
      fmt::format("{}{}{:02}", scenario.name, scenario.name.empty() ? "" : " ", replicate);
  std::replace(label.begin(), label.end(), ' ', '_');
  return label;
}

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
      sets_.push_back({data_set_label(scenario, replicate), scenario.name, ""});
    }
  }
}

void StudyData::list_folder(std::optional<int> replicates) {
  if (study_.scenarios.size() != 1) {
    throw InputError("--data-dir needs a study of one scenario, and this one sweeps several");
  }
  std::vector<std::string> labels = labels_in(folder_, needs_rows() ? kRowsSuffix : kScatterSuffix);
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

bool StudyData::needs_rows() const {
  return !study_.scenarios.front().is_gaussian() ||
         std::any_of(study_.methods.begin(), study_.methods.end(),
                     [](const Method& method) { return method.treatment == Treatment::kCopula; });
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
  const std::string stem = folder_ / set.label;
  Remarks remarks;
  Simulation data;
  data.table = needs_rows() ? read_study_rows(stem + std::string(kRowsSuffix), scenario)
                            : read_study_scatter(stem + std::string(kScatterSuffix), scenario);
  data.graph = read_graph_file(stem + ".graph.csv", {}, remarks).graph;
  if (data.graph.nodes() != scenario.p()) {
    throw InputError(fmt::format("{}.graph.csv has {} variables, but the study has p = {}", stem,
                                 data.graph.nodes(), scenario.p()));
  }
  latest_ = {set.label, std::move(data)};
  return latest_.second;
}

FitInput StudyData::input(const DataSet& set, const Method& method) {
  const Scenario& scenario = scenario_of(set);
  const Simulation& data = contents(set);
  if (!folder_.empty() && !needs_rows()) {
    return {study_problem_from_scatter(study_, method, scenario, data.table), data.graph, {}};
  }
  FitInput result{study_problem(study_, method, scenario, data.table), data.graph, {}};
  // Other fits estimate K on a scale that the true one does not share.
  if (folder_.empty() && scenario.margins == Margins::kNormal &&
      method.treatment != Treatment::kCopula) {
    result.true_precision = data.precision;
  }
  return result;
}

}  // namespace blockggm
