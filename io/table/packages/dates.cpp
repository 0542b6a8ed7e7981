#include "io/table/packages/dates.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <initializer_list>

#include "core/table/unicode.hpp"
#include "io/table/text/date.hpp"

namespace blockggm {
namespace {

constexpr double kYear1960 = -3653;
constexpr double kSecondsInDay = 86'400;

using FormatNames = std::initializer_list<std::string_view>;

bool starts_with_any(std::string_view format, FormatNames starts) {
  return std::ranges::any_of(starts, [&](auto start) { return format.starts_with(start); });
}

/// %ty, which is the year itself, stays a number.
std::optional<DateScale> stata_scale(std::string format) {
  std::erase(format, '-');
  if (starts_with_any(format, {"%td", "%d"})) return DateScale{kYear1960, 1};
  if (format.starts_with("%tc")) return DateScale{kYear1960, 1000 * kSecondsInDay};
  for (const auto& [start, periods] : {std::pair{"%tw", 52}, {"%tm", 12}, {"%tq", 4}, {"%th", 2}}) {
    if (format.starts_with(start)) return DateScale{.periods_in_year = periods};
  }
  return std::nullopt;
}

/// Users name formats of their own, such as YEARGRP, so short names must match in whole.
std::optional<DateScale> sas_scale(std::string format) {
  format.erase(format.find_last_not_of("0123456789.") + 1);
  if (starts_with_any(format, {"datetime", "dateampm", "mdyampm",  "nldatm",   "dtdate",  "dtmonyy",
                               "dtwkdatx", "dtyear",   "dtyyqc",   "eurdfdt",  "e8601dt", "e8601dn",
                               "e8601dx",  "e8601dz",  "e8601lx",  "b8601dt",  "b8601dn", "b8601dx",
                               "b8601dz",  "b8601lx",  "is8601dt", "is8601dn", "is8601dz"})) {
    return DateScale{kYear1960, kSecondsInDay};
  }
  const FormatNames whole{"date",   "day",     "downame", "hdate", "hebdate", "julday",
                          "julian", "minguo",  "monname", "month", "nengo",   "qtr",
                          "qtrr",   "weekday", "weeku",   "weekv", "weekw",   "year"};
  const bool is_date =
      std::ranges::count(whole, format) > 0 ||
      starts_with_any(
          format, {"ddmmyy", "mmddyy", "yymm", "mmyy", "yymon", "monyy", "yyq", "yyweek", "weekdat",
                   "worddat", "nldate", "eurdf", "pdjul", "e8601da", "b8601da", "is8601da"});
  return is_date ? std::optional(DateScale{kYear1960, 1}) : std::nullopt;
}

}  // namespace

std::string DateScale::spell(double value) const {
  if (periods_in_year == 0 || !(std::abs(value) < 8000 * periods_in_year))
    return spell_date(first_day + value / units_in_day);
  const double years = std::floor(value / periods_in_year);
  const auto period = static_cast<int>(value - years * periods_in_year);
  const bool is_weekly = periods_in_year > 12;
  const std::chrono::sys_days start = std::chrono::year(1960 + static_cast<int>(years)) /
                                      (is_weekly ? 1 : 1 + period * 12 / periods_in_year) / 1;
  return spell_date(
      static_cast<double>(start.time_since_epoch().count() + (is_weekly ? 7 * period : 0)));
}

std::optional<DateScale> date_scale(BinaryFormat package, std::string_view display) {
  constexpr double kGregorianReform = -141'428;
  const std::string format = folded(display);
  if (package == BinaryFormat::kStata) return stata_scale(format);
  if (package != BinaryFormat::kSpss && package != BinaryFormat::kSpssPortable)
    return sas_scale(format);
  const bool is_date = starts_with_any(
      format, {"date", "adate", "edate", "jdate", "sdate", "ymdhms", "moyr", "qyr", "wkyr"});
  return is_date ? std::optional(DateScale{kGregorianReform, kSecondsInDay}) : std::nullopt;
}

}  // namespace blockggm
