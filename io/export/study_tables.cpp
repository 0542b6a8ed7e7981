#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "core/posterior/diagnostics.hpp"
#include "io/export/tables.hpp"

namespace blockggm {
namespace {

constexpr const char* kAdviceToFinish = "Let the run go on, or resume it.";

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

Verdict study_verdict(const StoredStudy& study) {
  const Matrix& converged = study.scores.at("converged");
  const auto fits = converged.size() - converged.array().isNaN().count();
  const auto failed = (converged.array() == 0).count();
  const auto missing = converged.size() - fits;
  if (fits == 0) return {false, {"No fit has left burn-in."}, kAdviceToFinish};
  if (!study.complete) {
    return {false,
            {fmt::format("The run is unfinished. So far {} of {} pass the diagnostics.",
                         fits - failed, counted(converged.size(), "fit"))},
            kAdviceToFinish};
  }
  if (failed == 0 && missing > 0) {
    return {true,
            {"Every fit that this result holds passed its diagnostics."},
            fmt::format("The scores leave out {}, so compare the methods with care.",
                        counted(missing, "missing fit"))};
  }
  if (failed == 0)
    return {true, {"Every fit passed its diagnostics."}, "The scores are ready to use."};
  std::string example;
  for (int i = 0; example.empty(); ++i) {
    const int method = i % count(study.layout.methods);
    const int replicate = i / count(study.layout.methods);
    if (converged(method, replicate) == 0) example = study.fit_name(method, replicate);
  }
  return {false,
          {fmt::format("The diagnostics flag {} of {}, whose scores reflect the length of the run "
                       "as well as the method.",
                       failed, counted(fits, "fit"))},
          fmt::format("See why, and what to do, with summary --fit {}.", example)};
}

}  // namespace blockggm
