#include "io/table/packages/dates.hpp"

#include <algorithm>
#include <initializer_list>

namespace blockggm {

std::optional<DateScale> date_scale(BinaryFormat package, std::string_view display) {
  constexpr double kYear1960 = -3653;
  constexpr double kGregorianReform = -141'428;
  const auto is_any = [display](std::initializer_list<std::string_view> starts) {
    return std::ranges::any_of(starts, [&](auto start) { return display.starts_with(start); });
  };
  if (package == BinaryFormat::kStata) {
    if (is_any({"%td", "%-td", "%d", "%-d"})) return DateScale{kYear1960, 1};
    if (is_any({"%tc", "%-tc", "%tC", "%-tC"})) return DateScale{kYear1960, 86'400'000};
  } else if (package == BinaryFormat::kSpss || package == BinaryFormat::kSpssPortable) {
    if (is_any({"DATE", "ADATE", "EDATE", "JDATE", "SDATE", "YMDHMS", "MOYR", "QYR", "WKYR"})) {
      return DateScale{kGregorianReform, 86'400};
    }
  } else if (is_any({"DATETIME", "DATEAMPM", "E8601DT", "B8601DT", "IS8601DT"})) {
    return DateScale{kYear1960, 86'400};
  } else if (is_any({"DATE", "DDMMYY", "MMDDYY", "YYMMDD", "E8601DA", "B8601DA", "IS8601DA",
                     "MONYY", "WEEKDATE", "WORDDATE"})) {
    return DateScale{kYear1960, 1};
  }
  return std::nullopt;
}

}  // namespace blockggm
