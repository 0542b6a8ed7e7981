#include "drivers/input/data_folder.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/linear_algebra.hpp"
#include "core/model/problem.hpp"
#include "core/model/scatter.hpp"
#include "drivers/cli/notices.hpp"
#include "drivers/input/graph_file.hpp"
#include "io/table/groups/groups.hpp"
#include "io/table/table.hpp"

namespace blockggm {
namespace {

constexpr std::string_view kScatterSuffix = ".scatter.csv";
constexpr std::string_view kRowsSuffix = ".data.csv";
constexpr std::string_view kGraphSuffix = ".graph.csv";

std::vector<std::string> labels_in(const std::filesystem::path& folder, std::string_view suffix) {
  std::error_code error;
  std::vector<std::string> labels;
  for (const auto& file : std::filesystem::directory_iterator(folder, error)) {
    const std::string name = file.path().filename();
    if (!name.ends_with(suffix) || name.starts_with('.')) continue;
    labels.push_back(name.substr(0, name.size() - suffix.size()));
  }
  if (error) throw InputError(fmt::format("--data-dir {}: {}", folder.string(), error.message()));
  std::sort(labels.begin(), labels.end(), [](const std::string& one, const std::string& other) {
    return one.size() == other.size() ? one < other : one.size() < other.size();
  });
  return labels;
}

Table read_study_table(const std::string& source) {
  TableOptions options;
  options.row_names = false;
  Remarks remarks;
  return read_table(source, options, MissingCells::kAllow, remarks);
}

Matrix read_study_rows(const std::string& source, const Scenario& scenario) {
  Matrix rows = read_study_table(source).values;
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

DataFolder::DataFolder(std::filesystem::path path, const Scenario& scenario, bool has_rows)
    : path_(std::move(path)), scenario_(&scenario), has_rows_(has_rows) {
  const std::string_view suffix = has_rows ? kRowsSuffix : kScatterSuffix;
  labels_ = labels_in(path_, suffix);
  if (labels_.empty()) {
    throw InputError(fmt::format("--data-dir {}: it has no NN{}", path_.string(), suffix));
  }
  check_graphs_have_data(suffix);
  try {
    check_sample_size();
    check_groups();
  } catch (const InputError& error) {
    warn(fmt::format("cannot compare the study with its folder's other files: {}", error.what()));
  }
}

std::string DataFolder::file(const std::string& label, std::string_view suffix) const {
  return path_ / (label + std::string(suffix));
}

void DataFolder::check_graphs_have_data(std::string_view suffix) const {
  for (const std::string& label : labels_in(path_, kGraphSuffix)) {
    if (std::filesystem::exists(file(label, suffix))) continue;
    warn(fmt::format("{} is missing, so set {} is left out", file(label, suffix), label));
  }
}

// A scatter matrix does not show its n, but the rows beside it do.
void DataFolder::check_sample_size() const {
  const std::string source = file(labels_.front(), kRowsSuffix);
  if (has_rows_ || !std::filesystem::exists(source)) return;
  const auto rows = read_study_table(source).values.rows();
  if (rows == scenario_->n) return;
  warn(fmt::format("{} has {} rows, but the scatter matrices are fitted with the study's n = {}",
                   source, rows, scenario_->n));
}

void DataFolder::check_groups() const {
  const std::string source = path_ / "groups.csv";
  if (!std::filesystem::exists(source)) return;
  const Problem own = make_problem({}, Partition::from_sizes(scenario_->group_sizes));
  Remarks remarks;
  const Partition listed =
      Partition::from_labels(read_groups(source, {}, own.variables, {}, remarks));
  for (int j = 0; j < listed.variables(); ++j) {
    if (listed.group_of(j) == own.partition.group_of(j)) continue;
    return warn(
        fmt::format("{} groups {} otherwise than the study does; the study's groups are used",
                    source, own.variables[j]));
  }
}

// The fits do not need it, so a bad one costs only its score.
Matrix DataFolder::read_true_precision(const std::string& source) {
  if (!std::filesystem::exists(source)) return {};
  try {
    Remarks remarks;
    Matrix precision = symmetrised(read_square_matrix(source, {}, remarks).values, source);
    if (precision.rows() == scenario_->p() && is_positive_definite(precision)) return precision;
    throw InputError(
        fmt::format("{} is not a positive definite matrix of size {}", source, scenario_->p()));
  } catch (const InputError& error) {
    if (unusable_.insert(source).second)
      warn(fmt::format("{}; this set gets no KL loss", error.what()));
    return {};
  }
}

Simulation DataFolder::read(const std::string& label) {
  Remarks remarks;
  Simulation data;
  data.table = has_rows_ ? read_study_rows(file(label, kRowsSuffix), *scenario_)
                         : read_study_scatter(file(label, kScatterSuffix), *scenario_);
  data.graph = read_graph_file(file(label, kGraphSuffix), {}, remarks).graph;
  if (data.graph.nodes() != scenario_->p()) {
    throw InputError(fmt::format("{} has {} variables, but the study has p = {}",
                                 file(label, kGraphSuffix), data.graph.nodes(), scenario_->p()));
  }
  data.precision = read_true_precision(file(label, ".precision.csv"));
  return data;
}

}  // namespace blockggm
