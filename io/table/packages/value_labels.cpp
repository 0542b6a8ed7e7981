#include "io/table/packages/value_labels.hpp"

#include <algorithm>

#include "core/base/matrix.hpp"
#include "core/table/labelled_codes.hpp"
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
  std::vector<LabelledCode> found;
  for (int j = 0; j < count(plan.fields); ++j) {
    if (!cells_.contains(plan.fields[j])) continue;
    for (const auto& [code, times] : cells_.at(plan.fields[j])) {
      if (parsers[j].parse(code).kind == CellKind::kNumber)
        found.push_back({plan.names[j], code, *label_of(plan.fields[j], code), times});
    }
  }
  const auto holds_for_all = [&](const std::string& code) {
    return std::ranges::all_of(plan.fields,
                               [&](int field) { return label_of(field, code) != nullptr; });
  };
  if (const auto finding = doubt_of_codes(found, holds_for_all, file)) findings.push_back(*finding);
}

}  // namespace blockggm
