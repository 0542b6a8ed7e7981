#include "tests/drivers/input/planted.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/base/ini.hpp"
#include "core/base/random.hpp"
#include "core/request/pose.hpp"
#include "drivers/cli/command_line.hpp"
#include "drivers/input/file_table.hpp"
#include "tests/support/program.hpp"

namespace blockggm::test {
namespace {

/// What a command finds, down to any refusal, and with `is_run` its result.
std::optional<Result> carry_out(const std::string& command, int most_variables, bool is_run,
                                Findings& findings) {
  Words arguments = words(command + " --chains 1 --burn-in 100 --iterations 300 -o out.h5");
  const bool has_curves = arguments.front() == "smooth";
  std::erase(arguments, "smooth");
  try {
    CommandLine line(has_curves ? "smooth" : "fit", has_curves ? use::kSmooth : use::kFit,
                     arguments);
    FileTable table(line.get<std::string>(has_curves ? "curves" : "data"), line, findings);
    table.most_variables = most_variables;
    auto [spec, data] =
        has_curves ? pose_curves(line, table, findings) : pose(line, table, findings);
    if (!is_run) {
      review(spec.sampling, prepare(spec.problem, std::move(data), findings), findings);
      return std::nullopt;
    }
    Result result = analyse(spec, std::move(data));
    findings.insert(findings.end(), result.findings.begin(), result.findings.end());
    return result;
  } catch (const Refusal& refusal) {
    findings.push_back(refusal.finding());
    return std::nullopt;
  }
}

std::string all_told(const Findings& findings) {
  std::string text;
  for (const Finding& finding : findings)
    text += fmt::format("\n[{}] {}", finding.code, worded(finding, as_flag));
  return text;
}

std::vector<std::pair<int, int>> probable_edges(const PosteriorSummary& summary) {
  const BlockEvidence& evidence = summary.sparse_edges ? *summary.sparse_edges : summary;
  const Matrix probability = evidence.partition.variable_matrix(evidence.inclusion.probability);
  std::vector<std::pair<int, int>> edges;
  for (int i = 0; i < probability.rows(); ++i) {
    for (int j = i + 1; j < probability.rows(); ++j) {
      if (probability(i, j) > 0.5) edges.emplace_back(i, j);
    }
  }
  return edges;
}

/// Where the remedy gives an option a value, rather than a PLACEHOLDER, that must be the one tried.
void expect_advised(const Finding& finding, const Words& advised) {
  for (int k = 0; k < count(advised); ++k) {
    if (!advised[k].starts_with("--")) continue;
    EXPECT_THAT(worded(finding, as_flag), testing::HasSubstr(advised[k]));
    const std::string setting = "`" + advised[k].substr(2) + "=";
    const std::size_t place = finding.remedy.find(setting);
    if (place == std::string::npos || std::isupper(finding.remedy[place + setting.size()]) != 0)
      continue;
    EXPECT_THAT(finding.remedy, testing::HasSubstr(setting + advised.at(k + 1) + "`"));
  }
}

}  // namespace

Sheet::Sheet(const Matrix& values, const std::string& header) : lines{split_list(header)} {
  lines[0].resize(values.cols());
  for (int j = 0; header.empty() && j < values.cols(); ++j)
    lines[0][j] = static_cast<char>('a' + j);
  for (const auto& row : values.rowwise()) {
    Line& line = lines.emplace_back();
    for (const double value : row) line.push_back(std::isnan(value) ? "" : fmt::to_string(value));
  }
}

Sheet Sheet::with_cell(int row, int column, const std::string& text) const {
  Sheet sheet = *this;
  sheet.lines.at(row + 1).at(column) = text;
  return sheet;
}

Sheet Sheet::with_column(const std::string& name, const std::function<std::string(int row)>& cell,
                         bool is_first) const {
  Sheet sheet = *this;
  for (int row = -1; Line & line : sheet.lines) {
    line.insert(is_first ? line.begin() : line.end(), row < 0 ? name : cell(row));
    ++row;
  }
  return sheet;
}

Sheet Sheet::with_column(const std::string& name, const Vector& values, bool is_first) const {
  return with_column(
      name, [&](int row) { return std::isnan(values[row]) ? "" : fmt::to_string(values[row]); },
      is_first);
}

Sheet Sheet::without_header() const {
  Sheet sheet = *this;
  sheet.lines.erase(sheet.lines.begin());
  return sheet;
}

Sheet Sheet::turned(const std::string& heading) const {
  const Sheet named = with_column(
      heading, [](int row) { return fmt::format("s{}", row); }, true);
  Sheet sheet = named;
  sheet.lines.assign(named.lines[0].size(), {});
  for (const Line& line : named.lines) {
    for (int j = 0; j < count(line); ++j) sheet.lines[j].push_back(line[j]);
  }
  return sheet;
}

Sheet Sheet::lengthened() const {
  Sheet sheet = *this;
  sheet.lines = {{"day", "item", "value"}};
  for (int i = 1; i < count(lines); ++i) {
    for (int j = 0; j < count(lines[i]); ++j)
      sheet.lines.push_back({std::to_string(i), lines[0][j], lines[i][j]});
  }
  return sheet;
}

std::string Sheet::text(char delimiter, char decimal) const {
  std::string all;
  for (const Line& line : lines)
    all += fmt::format("{}\n", fmt::join(line, std::string(1, delimiter)));
  std::ranges::replace(all, '.', decimal);
  return all;
}

Matrix planted_rows(int n, int p) {
  Matrix rows(n, p);
  Rng(1).fill_normal(rows.data(), rows.size());
  for (int j = 0; j < p; ++j) {
    rows.col(j).array() -= rows.col(j).mean();
    for (int k = 0; k < j; ++k) rows.col(j) -= rows.col(j).dot(rows.col(k)) * rows.col(k);
    rows.col(j).normalize();
  }
  for (const int j : {1, 3, 5}) rows.col(j) = 0.6 * rows.col(j - 1) + 0.8 * rows.col(j);
  return rows * std::sqrt(n - 1.0);
}

Advice::Advice() {
  std::filesystem::current_path(folder.path());
  save("plain.csv", plain);
}

Advice::~Advice() {
  std::error_code ignored;
  std::filesystem::current_path(home_, ignored);
}

void Advice::follow(const std::string& code, const std::string& command, const std::string& advised,
                    const std::string& withdrawn) {
  SCOPED_TRACE(fmt::format("[{}] {}, then {}", code, command, advised));
  Findings before;
  carry_out(command, most_variables, false, before);
  const auto finding = std::find_if(before.rbegin(), before.rend(),
                                    [&](const Finding& found) { return found.code == code; });
  ASSERT_NE(finding, before.rend()) << all_told(before);
  message = worded(*finding, as_flag);
  expect_advised(*finding, words(advised));

  std::string rest = command;
  rest.erase(rest.find(withdrawn), withdrawn.size());
  Findings after;
  const std::optional<Result> result = carry_out(rest + " " + advised, most_variables, true, after);
  ASSERT_TRUE(result) << all_told(after);
  EXPECT_EQ(probable_edges(result.value().summary), edges);
  std::vector<std::string> doubts;
  for (const Finding& found : after) {
    if (found.level == Finding::Level::kDoubt) doubts.push_back(found.code);
  }
  EXPECT_THAT(doubts, testing::UnorderedElementsAreArray(standing)) << all_told(after);
}

}  // namespace blockggm::test
