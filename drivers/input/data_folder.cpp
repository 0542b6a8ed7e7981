#include "drivers/input/data_folder.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/linear_algebra.hpp"
#include "core/model/problem.hpp"
#include "core/request/grouping.hpp"
#include "core/rows/scatter.hpp"
#include "drivers/cli/notices.hpp"
#include "drivers/input/file_table.hpp"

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
  if (error)
    throw Refusal("bad-file", fmt::format("--data-dir {}: {}", folder.string(), error.message()));
  std::sort(labels.begin(), labels.end(), [](const std::string& one, const std::string& other) {
    return one.size() == other.size() ? one < other : one.size() < other.size();
  });
  return labels;
}

Table read_study_table(const std::string& source) {
  TableOptions options;
  options.row_names = false;
  Findings unheard;
  return read_table(source, options, unheard);
}

LabelledMatrix read_study_matrix(const std::string& source, const Scenario& scenario) {
  Findings unheard;
  LabelledMatrix matrix = FileTable(source, Request(use::kFit), unheard).square();
  if (matrix.values.rows() == scenario.p()) return matrix;
  throw Refusal("other-scenario", fmt::format("{} has {} variables, but the study has p = {}",
                                              source, matrix.values.rows(), scenario.p()));
}

Matrix read_study_rows(const std::string& source, const Scenario& scenario) {
  Matrix rows = read_study_table(source).values;
  const Matrix keys = series_keys(scenario);
  const auto columns = keys.cols() + (scenario.curves ? scenario.curves->points : scenario.p());
  if (rows.rows() != scenario.rows() || rows.cols() != columns) {
    throw Refusal("other-scenario",
                  fmt::format("{} is {} by {}, but the study's data are {} by {}", source,
                              rows.rows(), rows.cols(), scenario.rows(), columns));
  }
  if (rows.leftCols(keys.cols()) != keys) {
    throw Refusal("other-scenario", source +
                                        " does not begin with the subjects, days and times that "
                                        "the study's data have, in their order");
  }
  return rows.rightCols(columns - keys.cols());
}

std::optional<Matrix> read_true_network(const std::string& source, const Scenario& scenario) {
  if (!scenario.series || !std::filesystem::exists(source)) return std::nullopt;
  Matrix values = read_study_table(source).values;
  if (values.rows() == scenario.p() && values.cols() == scenario.p() && values.allFinite())
    return values;
  throw Refusal("other-scenario",
                fmt::format("{} is not a complete matrix of size {}", source, scenario.p()));
}

Matrix read_study_scatter(const std::string& source, const Scenario& scenario) {
  const LabelledMatrix matrix = read_study_matrix(source, scenario);
  Matrix scatter = matrix.symmetric();
  concerning(source, [&] {
    validate_variances({scatter, static_cast<double>(scenario.n)}, matrix.columns);
    validate_semidefinite(scatter, matrix.columns);
  });
  return scatter;
}

}  // namespace

DataFolder::DataFolder(std::filesystem::path path, const Scenario& scenario, bool has_rows)
    : path_(std::move(path)), scenario_(&scenario), has_rows_(has_rows) {
  const std::string_view suffix = has_rows ? kRowsSuffix : kScatterSuffix;
  labels_ = labels_in(path_, suffix);
  if (labels_.empty()) {
    throw Refusal("bad-file", fmt::format("--data-dir {}: it has no NN{}", path_.string(), suffix));
  }
  check_graphs_have_data(suffix);
  try {
    check_sample_size();
    check_groups();
  } catch (const Refusal& error) {
    tell(warning(
        "other-scenario",
        fmt::format("cannot compare the study with its folder's other files: {}", error.what())));
  }
}

std::string DataFolder::file(const std::string& label, std::string_view suffix) const {
  return path_ / (label + std::string(suffix));
}

void DataFolder::check_graphs_have_data(std::string_view suffix) const {
  for (const std::string& label : labels_in(path_, kGraphSuffix)) {
    if (std::filesystem::exists(file(label, suffix))) continue;
    tell(warning("incomplete-set",
                 fmt::format("{} is missing, so set {} is left out", file(label, suffix), label)));
  }
}

// A scatter matrix does not show its n, but the rows beside it do.
void DataFolder::check_sample_size() const {
  const std::string source = file(labels_.front(), kRowsSuffix);
  if (has_rows_ || !std::filesystem::exists(source)) return;
  const auto rows = read_study_table(source).values.rows();
  if (rows == scenario_->n) return;
  tell(warning(
      "other-scenario",
      fmt::format("{} has {} rows, but the scatter matrices are fitted with the study's n = {}",
                  source, rows, scenario_->n)));
}

void DataFolder::check_groups() const {
  const std::string source = path_ / "groups.csv";
  if (!std::filesystem::exists(source)) return;
  const Problem own = make_problem({}, Partition::from_sizes(scenario_->group_sizes));
  Findings unheard;
  const Request request = Request(use::kFit).write("groups", source);
  FileTable table(source, request, unheard);
  const Partition listed =
      Partition::from_labels(Grouping(request, table, unheard).labels(own.variables, {}));
  for (int j = 0; j < listed.variables(); ++j) {
    if (listed.group_of(j) == own.partition.group_of(j)) continue;
    return tell(warning(
        "other-scenario",
        fmt::format("{} groups {} otherwise than the study does; the study's groups are used",
                    source, own.variables[j])));
  }
}

// The fits do not need it, so a bad one costs only its score.
Matrix DataFolder::read_true_precision(const std::string& source) {
  if (!std::filesystem::exists(source)) return {};
  try {
    Findings unheard;
    Matrix precision = FileTable(source, Request(use::kFit), unheard).square().symmetric();
    if (precision.rows() == scenario_->p() && is_positive_definite(precision)) return precision;
    throw Refusal("bad-matrix", fmt::format("{} is not a positive definite matrix of size {}",
                                            source, scenario_->p()));
  } catch (const Refusal& error) {
    if (unusable_.insert(source).second)
      tell(warning("incomplete-set", fmt::format("{}; this set gets no KL loss", error.what())));
    return {};
  }
}

Simulation DataFolder::read(const std::string& label) {
  Simulation data;
  data.table = has_rows_ ? read_study_rows(file(label, kRowsSuffix), *scenario_)
                         : read_study_scatter(file(label, kScatterSuffix), *scenario_);
  data.graph = read_study_matrix(file(label, kGraphSuffix), *scenario_).graph();
  data.precision = read_true_precision(file(label, ".precision.csv"));
  data.between = read_true_network(file(label, ".between.csv"), *scenario_);
  data.temporal = read_true_network(file(label, ".temporal.csv"), *scenario_);
  return data;
}

}  // namespace blockggm
