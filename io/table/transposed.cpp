#include "io/table/transposed.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>
#include <set>

#include "core/analysis/most_variable.hpp"
#include "core/table/limits.hpp"
#include "core/table/names.hpp"
#include "core/table/unicode.hpp"

namespace blockggm {
namespace {

/// The names of --select or --drop that are not those of columns, and so must label rows.
class RowNameList {
 public:
  explicit RowNameList(const std::vector<std::string>& names) : unseen_(names), index_(names) {
    for (int k = 0; k < count(names); ++k) {
      if (names[k].find('*') != std::string::npos) patterns_.emplace_back(composed(names[k]), k);
    }
  }

  bool is_empty() const { return unseen_.empty(); }
  std::optional<int> find(const std::string& label) {
    std::vector<int> found = is_empty() ? std::vector<int>() : index_.find_all(label);
    for (const auto& [pattern, position] : patterns_) {
      if (fits_pattern(label, pattern)) found.push_back(position);
    }
    for (const int position : found) unseen_[position].clear();
    return found.empty() ? std::nullopt : std::optional(std::ranges::min(found));
  }
  void refuse_unseen(std::string_view setting, const std::string& file) {
    std::erase(unseen_, "");
    if (unseen_.empty()) return;
    throw Refusal("unknown-name", file + " has no row or column " + listed_in_quotes(unseen_),
                  fmt::format("correct `{}`", setting));
  }

 private:
  std::vector<std::string> unseen_;  // Empty where a row has the name.
  std::vector<std::pair<std::string, int>> patterns_;
  NameIndex index_;
};

double prevalence_of(std::span<const double> values) {
  return static_cast<double>(std::ranges::count_if(values, is_present)) / count(values);
}

struct HeldRow {
  int order = 0;  // Its place in --select.
  std::int64_t line = 0;
  std::string label;
  Vector values;
};

Table table_of_held_rows(std::map<std::int64_t, HeldRow>& held, Table table) {
  std::vector<HeldRow*> rows;
  rows.reserve(held.size());
  for (auto& entry : held) rows.push_back(&entry.second);
  std::ranges::stable_sort(rows, {}, &HeldRow::order);
  table.values.resize(count(table.rows), count(rows));
  for (HeldRow* row : rows) {
    table.values.col(count(table.columns)) = std::exchange(row->values, {});
    table.columns.push_back(std::move(row->label));
    table.lines.push_back(row->line);
  }
  return table;
}

}  // namespace

Table read_transposed(TableReader& reader, const VariableChoice& choice, int most,
                      Findings& findings) {
  RowNameList selected(reader.plan().selected_rows);
  RowNameList dropped(reader.plan().dropped_rows);
  std::optional<MostVariable> ranking;
  if (choice.most_variable) ranking.emplace(*choice.most_variable);
  Table table;
  table.rows = reader.columns();
  table.has_header = reader.has_row_names();
  std::map<std::int64_t, HeldRow> held;
  std::int64_t beyond = 0;
  while (reader.next()) {
    std::string label = reader.has_row_names() ? composed(reader.row_name()) : "";
    if (label.empty()) label = fmt::format("x{}", reader.rows());
    const std::optional<int> order = selected.is_empty() ? 0 : selected.find(label);
    if (dropped.find(label) || !order || (choice.is_wanted && !choice.is_wanted(label)) ||
        (choice.is_prevalent && !choice.is_prevalent(label, prevalence_of(reader.row())))) {
      if (table.unused.size() < kMaxGroupCells) table.unused.push_back(std::move(label));
      continue;
    }
    if (count(held) > most) {
      ++beyond;
      continue;
    }
    const std::span<const double> row = reader.row();
    if (held.size() * row.size() > kMaxCellsInMemory) {
      throw Refusal(
          "too-large",
          reader.name() +
              ": its variables must be held in memory, which is limited to 200 million cells",
          "choose fewer");
    }
    held[reader.rows()] = {*order, reader.line(), std::move(label),
                           Eigen::Map<const Vector>(row.data(), count(row))};
    if (!ranking) continue;
    FittedSpread spread = choice.spread;
    for (const double value : row) spread.add(value);
    if (const auto loser = ranking->offer(reader.rows(), spread, count(row))) {
      std::string lost = std::move(held.extract(*loser).mapped().label);
      if (table.unused.size() < kMaxGroupCells) table.unused.push_back(std::move(lost));
    }
  }
  selected.refuse_unseen("select", reader.name());
  dropped.refuse_unseen("drop", reader.name());
  check_variable_count(count(held) + beyond, reader.name(), most);
  findings.push_back(note(
      "transposed",
      fmt::format("{}: read as {} in rows, and {} in columns", reader.name(),
                  counted(reader.rows(), "variable"), counted(count(table.rows), "observation"))));
  return table_of_held_rows(held, std::move(table));
}

std::vector<std::string> distinct_labels(const std::vector<std::string>& labels,
                                         const std::vector<std::int64_t>& lines, bool may_number,
                                         const std::string& file, Findings& findings) {
  std::set<std::string> taken(labels.begin(), labels.end());
  std::map<std::string, std::vector<std::int64_t>> by_label;
  std::vector<std::string> names = labels;
  for (int j = 0; j < count(names); ++j) {
    std::vector<std::int64_t>& earlier = by_label[labels[j]];
    for (std::size_t number = earlier.size(); number > 0; ++number) {
      names[j] = fmt::format("{}.{}", labels[j], number);
      if (taken.insert(names[j]).second) break;
    }
    earlier.push_back(lines[j]);
  }
  std::vector<std::string> repeated;
  for (auto& [label, places] : by_label) {
    if (places.size() < 2) continue;
    places.resize(std::min<std::size_t>(places.size(), 5));
    repeated.push_back(fmt::format("{} (lines {})", in_quotes(label), fmt::join(places, ", ")));
  }
  if (repeated.empty()) return names;
  if (!may_number) {
    throw Refusal("repeated-name", file + ": these row labels are repeated: " + listed(repeated),
                  "give `row-names` to keep every row, with the later ones numbered as in a, a.1; "
                  "or leave some out with `skip-lines`");
  }
  findings.push_back(warning(
      "numbered-labels",
      fmt::format("{}: repeated labels are numbered, as in a, a.1: {}", file, listed(repeated))));
  return names;
}

}  // namespace blockggm
