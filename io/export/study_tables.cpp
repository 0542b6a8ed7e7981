#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/posterior/diagnostics.hpp"
#include "io/export/tables.hpp"

namespace blockggm {
namespace {

/// Says how many values there are, if that is not one for each of the `replicates`.
std::string score_cell(const std::string& score, const std::vector<double>& values,
                       int replicates) {
  if (values.empty()) return "-";
  if (score == "converged") {
    return fmt::format("{} of {}", std::count(values.begin(), values.end(), 1.0), values.size());
  }
  const auto at = [&](double level) {
    const double value = quantile(values, level);
    return score == "cpu_seconds" ? short_number(value) : fixed_number(value);
  };
  return fmt::format("{} ({}, {}){}", at(0.5), at(0.25), at(0.75),
                     count(values) < replicates ? fmt::format(" of {}", values.size()) : "");
}

}  // namespace

std::string score_title(const std::string& score) {
  static const std::map<std::string, std::string> titles = {{"f1", "F1"},
                                                            {"std_shd", "Std-SHD"},
                                                            {"auc", "AUC"},
                                                            {"kl_loss", "KL loss"},
                                                            {"adjusted_rand", "adjusted Rand"},
                                                            {"between_f1", "F1 between"},
                                                            {"temporal_f1", "F1 temporal"},
                                                            {"cpu_seconds", "CPU seconds"}};
  const auto title = titles.find(score);
  return title == titles.end() ? score : title->second;
}

std::string describe_study(const StoredStudy& study) {
  const Matrix& converged = study.scores.at("converged");
  const auto missing = converged.array().isNaN().count();
  std::string text = fmt::format(
      "A study of {} on {}, with graphs selected by {}.", counted(converged.rows(), "method"),
      counted(converged.cols(), "replicate"), selection_name(study.selection));
  if (missing > 0) text += fmt::format(" Fits missing: {} of {}.", missing, converged.size());
  return text;
}

TextTable score_table(const StoredStudy& study, const std::vector<int>& replicates,
                      const std::vector<std::string>& scores) {
  TextTable table{{"method"}, 1, {}};
  for (const std::string& method : study.layout.methods) table.rows.push_back({method});
  for (const std::string& score : scores) {
    if (study.scores.at(score).array().isNaN().all()) continue;
    table.header.push_back(score_title(score));
    for (int method = 0; method < count(table.rows); ++method) {
      table.rows[method].push_back(
          score_cell(score, study.values(score, method, replicates), count(replicates)));
    }
  }
  return table;
}

}  // namespace blockggm
