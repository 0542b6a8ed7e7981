#include "core/table/labelled_codes.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "core/base/words.hpp"

namespace blockggm {

std::optional<Finding> doubt_of_codes(const std::vector<LabelledCode>& found,
                                      const std::function<bool(const std::string&)>& holds_for_all,
                                      const std::string& source) {
  if (found.empty()) return std::nullopt;
  std::vector<std::string> columns;
  std::set<std::string> codes;
  std::set<std::string> meanings;
  std::int64_t cells = 0;
  for (const LabelledCode& one : found) {
    if (columns.empty() || columns.back() != one.column) columns.push_back(one.column);
    codes.insert(one.code);
    meanings.insert((one.code.empty() ? "" : one.code + " is ") + in_quotes(one.label));
    cells += one.cells;
  }
  std::string remedy = "give each such label to `na`, to read it as missing";
  if (!codes.contains("")) {
    // In another column the same number may be a value like any other.
    remedy = std::ranges::all_of(codes, holds_for_all)
                 ? fmt::format("give `na={}` to read them as missing", fmt::join(codes, ","))
                 : fmt::format("mark each as missing in its own column, as in `na=COLUMN={}`",
                               *codes.begin());
  }
  return doubt("labelled-code",
               fmt::format("{}: {} read with codes that are no answer, in {}: {}", source,
                           columns_are(columns), counted(cells, "cell"),
                           listed({meanings.begin(), meanings.end()})),
               remedy, columns);
}

}  // namespace blockggm
