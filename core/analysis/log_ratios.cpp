#include "core/analysis/log_ratios.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/base/words.hpp"

namespace blockggm {

LogRatios::LogRatios(const ProblemSpec& spec)
    : spec_(&spec), ratios_(spec.variables.size()), zeros_(spec.variables.size()) {
  if (ratios_.size() < 3) throw Refusal("bad-setting", "", "`clr` needs three or more variables");
  if (!spec.preparation.center) {
    throw Refusal("bad-setting", "", "`clr` needs the columns to be centred");
  }
}

std::span<const double> LogRatios::of(std::span<const double> parts, std::int64_t place) {
  const auto where = [&] { return spec_->source + ", " + spec_->places->name({place}); };
  double least = HUGE_VAL;
  for (int j = 0; j < count(parts); ++j) {
    if (parts[j] > 0) least = std::min(least, parts[j]);
    if (parts[j] >= 0) continue;
    const std::string& name = spec_->variables[j];
    if (parts[j] < 0) {
      throw Refusal("not-composition",
                    fmt::format("{}: {} is {}, and a negative value has no log-ratio", where(),
                                in_quotes(name), parts[j]),
                    "`clr` is for counts and proportions", {name});
    }
    if (spec_->preparation.drop_incomplete) return parts;
    throw Refusal(
        "not-composition",
        fmt::format("{}: {} is missing, and log-ratios need every part", where(), in_quotes(name)),
        "`drop-incomplete` leaves such rows out", {name});
  }
  if (least == HUGE_VAL) {
    throw Refusal("not-composition", where() + ": every part is zero, so there are no log-ratios",
                  spec_->places->removal({place}));
  }
  double sum = 0;
  for (int j = 0; j < count(parts); ++j) {
    zeros_[j] += parts[j] == 0 ? 1 : 0;
    ratios_[j] = parts[j] == 0 ? std::log(least) - std::log(2) : std::log(parts[j]);
    sum += ratios_[j];
  }
  for (double& ratio : ratios_) ratio -= sum / count(parts);
  ++rows_;
  return ratios_;
}

void LogRatios::remark(Findings& findings) const {
  std::int64_t zeros = 0;
  std::vector<std::string> absent;
  std::vector<std::string> rare;
  for (int j = 0; j < count(zeros_); ++j) {
    zeros += zeros_[j];
    if (2 * zeros_[j] > rows_) (zeros_[j] == rows_ ? absent : rare).push_back(spec_->variables[j]);
  }
  if (!absent.empty()) {
    throw Refusal("constant-column",
                  fmt::format("{}: {} zero throughout", spec_->source, columns_are(absent)),
                  "use `drop` to go on without", absent);
  }
  findings.push_back(
      note("log-ratios",
           "the values are replaced by their centred log-ratios" +
               (zeros == 0
                    ? ""
                    : fmt::format(", with {} taken as half of the least positive value of the row",
                                  counted(zeros, "zero")))));
  if (rare.empty()) return;
  findings.push_back(doubt(
      "mostly-zeros",
      columns_are(rare) + " zero in most rows, where the rule for zeros decides the log-ratio",
      "`drop` leaves rare parts out", rare));
}

void restore_common_level(Scatter& log_ratios) {
  Matrix& scatter = log_ratios.scatter;
  const auto p = static_cast<double>(scatter.rows());
  // Var c_j = ω_j (1 − 2/p) + Σω / p². Dependence can take the solution below zero, hence the
  // floor.
  const Vector own = ((scatter.diagonal().array() - scatter.trace() / (p * (p - 1))) * p / (p - 2))
                         .max(0.1 * scatter.diagonal().array());
  const double precision = own.cwiseInverse().sum();
  const Vector weights = own.cwiseInverse() / precision;
  const Vector shared = scatter.lazyProduct(weights);
  const double level = weights.dot(shared) + 1 / precision;
  for (int j = 0; j < scatter.cols(); ++j) {
    scatter.col(j).array() += level - (shared.array() + shared[j]);
  }
}

}  // namespace blockggm
