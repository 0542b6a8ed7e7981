#include "io/table/layout/summary_rows.hpp"

#include <algorithm>
#include <set>

#include "core/table/unicode.hpp"

namespace blockggm {

int label_field(const TableRecord& record) {
  int field = 0;
  while (field + 1 < std::ssize(record.fields) && record.fields[field].empty()) ++field;
  return field;
}

SummaryName summary_name(const TableRecord& record) {
  return record.fields.empty() ? SummaryName::kNo
                               : summary_name(record.fields[label_field(record)]);
}

int observations_among(TableSample run, std::int64_t rows_above, const std::string& label_above,
                       bool is_at_end) {
  const auto all = static_cast<int>(run.size());
  std::set<std::string> labels;
  for (const TableRecord& row : run) labels.insert(loose_name(row.fields[label_field(row)]));
  const std::string first = loose_name(run.front().fields[label_field(run.front())]);
  if ((rows_above < 2 && (labels.size() == 1 || is_at_end))) return all;
  if (first == "max" && !labels.contains("min")) return 1;
  const auto is_sure = [](const TableRecord& row) {
    return summary_name(row) == SummaryName::kSurely;
  };
  if (std::ranges::any_of(run, is_sure)) return 0;
  const bool are_codes =
      !label_above.empty() && label_above.size() <= 3 &&
      label_above.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ") == label_above.npos;
  const bool is_telling = labels.size() > 1 || first == "sd" || first == "std" || first == "n" ||
                          first == "sem" || first == "count";
  return is_at_end && is_telling && !are_codes ? 0 : all;
}

}  // namespace blockggm
