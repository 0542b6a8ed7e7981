#include "io/table/packages/value_labels.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "core/base/matrix.hpp"
#include "core/table/vocabulary.hpp"

namespace blockggm {

void NonAnswers::add_label(const std::string& set, const std::string& code,
                           const std::string& label) {
  if (means_no_answer(label)) labels_[set][code] = label;
}

const std::string* NonAnswers::label_of(int field, const std::string& code) const {
  const auto set = labels_.find(sets_[field]);
  return set != labels_.end() && set->second.contains(code) ? &set->second.at(code) : nullptr;
}

void NonAnswers::look_at(const TableRecord& row) {
  for (int field = 0; field < count(sets_) && !labels_.empty(); ++field) {
    if (label_of(field, row.fields[field]) != nullptr) ++cells_[field][row.fields[field]];
  }
}

void NonAnswers::review(const std::string& file, const ColumnPlan& plan,
                        const std::vector<CellParser>& parsers, Findings& findings) const {
  std::vector<std::string> columns;
  std::set<std::string> codes;
  std::set<std::string> meanings;
  std::int64_t cells = 0;
  for (int j = 0; j < count(plan.fields); ++j) {
    if (!cells_.contains(plan.fields[j])) continue;
    const std::int64_t before = cells;
    for (const auto& [code, times] : cells_.at(plan.fields[j])) {
      if (parsers[j].parse(code).kind != CellKind::kNumber) continue;
      codes.insert(code);
      meanings.insert(code + " is " + in_quotes(*label_of(plan.fields[j], code)));
      cells += times;
    }
    if (cells > before) columns.push_back(plan.names[j]);
  }
  if (columns.empty()) return;
  // In another column the same number may be a value like any other.
  const bool holds_for_all = std::ranges::all_of(plan.fields, [&](int field) {
    return std::ranges::all_of(
        codes, [&](const std::string& code) { return label_of(field, code) != nullptr; });
  });
  findings.push_back(doubt(
      "labelled-code",
      fmt::format("{}: {} read with codes that are no answer, in {}: {}", file,
                  columns_are(columns), counted(cells, "cell"),
                  listed({meanings.begin(), meanings.end()})),
      holds_for_all ? fmt::format("give `na={}` to read them as missing", fmt::join(codes, ","))
                    : fmt::format("mark each as missing in its own column, as in `na=COLUMN={}`",
                                  *codes.begin()),
      columns));
}

}  // namespace blockggm
