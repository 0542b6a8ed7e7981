#include "core/analysis/column_census.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/base/words.hpp"

namespace blockggm {
namespace {

constexpr std::size_t kFewLevels = 10;

}  // namespace

ColumnCensus::ColumnCensus(std::string file, const std::vector<std::string>& names)
    : file_(std::move(file)), columns_(names.size()) {
  for (std::size_t j = 0; j < names.size(); ++j) columns_[j].name = names[j];
}

void ColumnCensus::add(std::span<const double> row, bool is_used) {
  ++rows_;
  for (std::size_t j = 0; j < columns_.size(); ++j) {
    Column& column = columns_[j];
    const double value = row[j];
    column.missing += std::isnan(value) ? 1 : 0;
    if (std::isnan(value) || !is_used) continue;
    ++column.used;
    column.largest = std::max(column.largest, std::abs(value));
    // 0.1 + 0.2 is not a level apart from 0.3.
    const auto is_same = [value](double level) {
      return std::abs(level - value) <= 1e-15 * std::abs(level);
    };
    if (column.levels.size() <= kFewLevels &&
        std::none_of(column.levels.begin(), column.levels.end(), is_same)) {
      column.levels.push_back(value);
    }
  }
}

template <class Predicate>
std::vector<std::string> ColumnCensus::names_where(Predicate holds) const {
  std::vector<std::string> names;
  for (const Column& column : columns_) {
    if (holds(column)) names.push_back(column.name);
  }
  return names;
}

std::optional<Refusal> ColumnCensus::empty_columns() const {
  const auto names = names_where([this](const Column& column) { return column.missing == rows_; });
  if (names.empty()) return std::nullopt;
  return Refusal("empty-column",
                 fmt::format("{}: {} empty, with every cell missing", file_, columns_are(names)),
                 "use `drop` to go on without", names);
}

std::optional<Refusal> ColumnCensus::constant_columns() const {
  const auto names = names_where([](const Column& column) { return column.levels.size() < 2; });
  if (names.empty()) return std::nullopt;
  return Refusal(
      "constant-column",
      fmt::format("{}: {} constant, which says nothing of dependence", file_, columns_are(names)),
      "use `drop` to go on without", names);
}

std::optional<Refusal> ColumnCensus::extreme_columns() const {
  const auto names = names_where(
      [](const Column& column) { return column.largest > 1e120 || column.largest < 1e-120; });
  if (names.empty()) return std::nullopt;
  return Refusal("extreme-column",
                 fmt::format("{}: {} too large or too small to square", file_, columns_are(names)),
                 "change the unit", names);
}

std::string ColumnCensus::missing_cells() const {
  constexpr std::size_t kMostNamed = 60;
  constexpr std::size_t kOnOneLine = 6;
  std::int64_t total = 0;
  std::vector<const Column*> gapped;
  for (const Column& column : columns_) {
    if (column.missing > 0) gapped.push_back(&column);
    total += column.missing;
  }
  if (gapped.empty()) return "";
  if (gapped.size() > kMostNamed) {
    std::stable_sort(gapped.begin(), gapped.end(), [](const Column* one, const Column* other) {
      return one->missing > other->missing;
    });
  }
  std::string text = counted(total, "missing cell") + ":";
  for (std::size_t j = 0; j < std::min(gapped.size(), kMostNamed); ++j) {
    if (j > 0) text += j % kOnOneLine == 0 ? ",\n " : ",";
    text += fmt::format(" {} in {}", gapped[j]->missing, in_quotes(gapped[j]->name));
  }
  if (gapped.size() <= kMostNamed) return text;
  return text + fmt::format(",\n  and at most {} in each of {}", gapped[kMostNamed]->missing,
                            counted(std::ssize(gapped) - std::int64_t{kMostNamed}, "other column"));
}

void ColumnCensus::warn_if_discrete(Findings& findings) const {
  const auto names = names_where([](const Column& column) {
    const auto levels = static_cast<std::int64_t>(column.levels.size());
    return column.levels.size() <= kFewLevels && column.used >= 4 * levels;
  });
  if (names.empty()) return;
  findings.push_back(doubt("discrete-column",
                           fmt::format("{} far from Gaussian, with {} or fewer distinct values",
                                       columns_are(names), kFewLevels),
                           "`model=copula` suits such data", names));
}

}  // namespace blockggm
