#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/analysis/values/checks.hpp"
#include "core/base/special.hpp"
#include "core/base/words.hpp"

namespace blockggm {
namespace {

/// 9, −99, 999.9, 888, 997, −1, the ends of the integer types, and fill values such as 1e20.
bool looks_like_code(double value) {
  const double size = std::abs(value);
  for (const double end : {32767.0, 32768.0, 65535.0, 2147483647.0, 2147483648.0, 4294967295.0}) {
    if (size == end) return true;
  }
  if (value == -1 || (size >= 1e20 && fmt::format("{:.6g}", size).size() <= 5) ||
      value == 9.969209968386869e36) {
    return true;
  }
  std::string digits = fmt::format("{:.7g}", size);  // As many as single precision keeps.
  if (std::erase(digits, '.') > 0) return size > 99 && digits.find_first_not_of('9') == digits.npos;
  if (digits[0] < '7' || digits.back() < '6') return false;
  return digits.find_first_not_of(digits[0]) == digits.npos ||
         digits.find_first_not_of('9') == digits.size() - 1;
}

struct CodeSighting {
  int column = 0;
  const ValueLevel* level = nullptr;
  bool is_certain = false;  ///< Chance is out of the question.
};

/// The values at the ends of the columns that stand apart, by value.
class CodeSearch {
 public:
  explicit CodeSearch(const ValueReview& review) : review_(review) {
    for (int column = 0; column < review.sketch.columns(); ++column) search(column);
  }

  /// Those that are seen more often than chance would have it.
  std::map<double, std::vector<CodeSighting>> codes() const {
    auto found = sightings_;
    std::erase_if(found, [this](const auto& entry) { return !is_code(entry.first, entry.second); });
    return found;
  }

 private:
  void search(int column) {
    const ColumnEnds& ends = review_.sketch.ends(column);
    const std::vector<ValueLevel>& levels = ends.levels;
    int low = 0;
    int high = count(levels) - 1;
    const int most = ColumnEnds::kAtEachEnd - 1;
    while (low < std::min(high, most) && looks_like_code(levels[low].value)) ++low;
    while (high > std::max(low, count(levels) - 1 - most) && looks_like_code(levels[high].value)) {
      --high;
    }
    if (high <= low) return;
    const auto is_apart = [&](int outer, int inner) {
      const double gap = std::abs(levels[outer].value - levels[inner].value);
      const bool is_alone_in_sign = levels[outer].value <= -99 && levels[inner].value >= 0;
      const bool is_spike = ends.has_more && ends.has_fractions && levels[outer].cells > 1 &&
                            std::abs(levels[outer].value) >= 999;
      return (gap > 1 && 2 * gap >= levels[high].value - levels[low].value) || is_alone_in_sign ||
             is_spike;
    };
    while (low > 0 && !is_apart(low - 1, low)) --low;
    while (high + 1 < count(levels) && !is_apart(high + 1, high)) ++high;
    for (int k = 0; k < count(levels); ++k) {
      if (k < low || k > high) sightings_[levels[k].value].push_back({column, &levels[k]});
    }
    if (high - low < 2) return;
    note_end(column, levels[low], levels[low + 1].value, levels[high].value);
    note_end(column, levels[high], levels[high - 1].value, levels[low].value);
  }

  /// An end that looks like no code: `next` and `last` bound the rest of the column.
  void note_end(int column, const ValueLevel& end, double next, double last) {
    const double gap = std::abs(end.value - next) / std::abs(next - last);
    if (gap >= 1 && end.cells >= 3 && 2 * end.cells < review_.sketch.rows() &&
        review_.sketch.ends(column).has_more && review_.model != ValueReview::Model::kRanks) {
      sightings_[end.value].push_back({column, &end, true});
    } else if (gap >= 0.5) {
      ++other_ends_;
    }
  }

  /// An honest end that stands apart is a given whole number x with a chance of about 1 / |x|.
  bool is_code(double value, const std::vector<CodeSighting>& sightings) const {
    double cells = 0;
    bool among_fractions = true;
    for (const CodeSighting& sighting : sightings) {
      if (sighting.is_certain) return true;
      cells += static_cast<double>(sighting.level->cells);
      among_fractions = among_fractions && review_.sketch.ends(sighting.column).has_fractions;
    }
    const double expected = (other_ends_ + 1) / std::abs(value) * (among_fractions ? 0.1 : 1);
    const double log_chance = cells * std::log(expected) - log_gamma(cells + 1);
    return cells > 3 * expected && log_chance < std::log(0.0105);
  }

  const ValueReview& review_;
  std::map<double, std::vector<CodeSighting>> sightings_;
  int other_ends_ = 0;
};

}  // namespace

void check_missing_codes(ValueReview& review) {
  constexpr int kFewestRows = 5;
  constexpr std::size_t kMostNamed = 6;
  if (review.sketch.rows() < kFewestRows) return;
  const auto codes = CodeSearch(review).codes();
  if (codes.empty()) return;
  std::string values;
  std::string text;
  std::vector<std::string> variables;
  std::size_t named = 0;
  for (const auto& [value, sightings] : codes) {
    std::int64_t cells = 0;
    std::vector<std::string> places;
    for (const auto& [column, level, is_certain] : sightings) {
      review.odd_values.emplace(column, value);
      cells += level->cells;
      if (places.size() < kMostNamed) places.push_back(review.cells_of(*level, column));
      if (std::ranges::count(variables, review.names[column]) == 0) {
        variables.push_back(review.names[column]);
      }
    }
    if (++named > kMostNamed) continue;
    values += fmt::format("{}{}", values.empty() ? "" : ",", value);
    text += fmt::format("{}{} stands apart from the other values in {}: {}{}",
                        text.empty() ? "" : "; ", value, counted(cells, "cell"), listed(places),
                        sightings.size() > kMostNamed ? " and more" : "");
  }
  review.findings.push_back(doubt("missing-code", review.source + ": " + text,
                                  fmt::format("if such cells are missing, give `na={}`", values),
                                  variables));
}

}  // namespace blockggm
