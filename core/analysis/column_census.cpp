#include "core/analysis/column_census.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/base/words.hpp"

namespace blockggm {

void ColumnCensus::add(std::span<const double> row) {
  ++rows_;
  for (std::size_t j = 0; j < row.size(); ++j) missing_[j] += std::isnan(row[j]) ? 1 : 0;
}

int ColumnCensus::levels(int column) const {
  std::vector<ValueLevel> all = used_->ends(column).levels;
  // 0.1 + 0.2 is not a level apart from 0.3.
  const auto is_same = [](const ValueLevel& a, const ValueLevel& b) {
    return std::abs(a.value - b.value) <= 1e-15 * std::abs(a.value);
  };
  return static_cast<int>(std::unique(all.begin(), all.end(), is_same) - all.begin());
}

std::vector<std::string> ColumnCensus::names_where(
    const std::function<bool(int column)>& holds) const {
  std::vector<std::string> names;
  for (int j = 0; j < count(missing_); ++j) {
    if (holds(j)) names.push_back((*names_)[j]);
  }
  return names;
}

std::optional<Refusal> ColumnCensus::refusal(const char* code,
                                             const std::vector<std::string>& names,
                                             const char* fault, const char* remedy) const {
  if (names.empty()) return std::nullopt;
  return Refusal(code, fmt::format("{}: {} {}", file_, columns_are(names), fault), remedy, names);
}

std::optional<Refusal> ColumnCensus::empty_columns() const {
  return refusal("empty-column", names_where([&](int j) { return missing_[j] == rows_; }),
                 "empty, with every cell missing");
}

std::optional<Refusal> ColumnCensus::constant_columns() const {
  return refusal("constant-column", names_where([&](int j) { return levels(j) < 2; }),
                 "constant, which says nothing of dependence");
}

std::optional<Refusal> ColumnCensus::extreme_columns() const {
  const auto names = names_where([&](int j) {
    const std::vector<ValueLevel>& ends = used_->ends(j).levels;
    const double largest = ends.empty() ? 0 : std::max(-ends.front().value, ends.back().value);
    return largest > 1e120 || largest < 1e-120;
  });
  return refusal("extreme-column", names, "too large or too small to square", "change the unit");
}

std::string ColumnCensus::missing_cells() const {
  constexpr std::size_t kMostNamed = 60;
  constexpr std::size_t kOnOneLine = 6;
  std::int64_t total = 0;
  std::vector<int> gapped;
  for (int j = 0; j < count(missing_); ++j) {
    if (missing_[j] > 0) gapped.push_back(j);
    total += missing_[j];
  }
  if (gapped.size() > kMostNamed)
    std::ranges::stable_sort(gapped, std::greater(), [&](int j) { return missing_[j]; });
  std::string text = counted(total, "missing cell") + ":";
  for (std::size_t j = 0; j < std::min(gapped.size(), kMostNamed); ++j) {
    if (j > 0) text += j % kOnOneLine == 0 ? ",\n " : ",";
    text += fmt::format(" {} in {}", missing_[gapped[j]], in_quotes((*names_)[gapped[j]]));
  }
  if (gapped.size() <= kMostNamed) return text;
  return text + fmt::format(",\n  and at most {} in each of {}", missing_[gapped[kMostNamed]],
                            counted(std::ssize(gapped) - std::int64_t{kMostNamed}, "other column"));
}

void ColumnCensus::warn_if_discrete(Findings& findings) const {
  constexpr int kFewLevels = 10;
  const auto names = names_where(
      [&](int j) { return levels(j) <= kFewLevels && used_->ends(j).cells / 4 >= levels(j); });
  if (names.empty()) return;
  findings.push_back(doubt("discrete-column",
                           fmt::format("{} far from Gaussian, with {} or fewer distinct values",
                                       columns_are(names), kFewLevels),
                           "`model=copula` suits such data", names));
}

}  // namespace blockggm
