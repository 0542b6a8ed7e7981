#include "core/analysis/panel/timeline.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>

#include "core/analysis/panel/dates.hpp"
#include "core/base/matrix.hpp"
#include "core/base/words.hpp"

namespace blockggm {
namespace {

using KeyCell = CovariateColumn::Cell;

constexpr double kLongestStep = 1.5;

std::string key_text(const KeyCell& cell) {
  const auto* text = std::get_if<std::string>(&cell);
  return text != nullptr ? *text : fmt::format("{}", std::get<double>(cell));
}

/// The shortest gap that a tenth of all share or, if none is so common, their median.
double usual_step(std::vector<double> gaps) {
  if (gaps.empty()) return 1;
  std::ranges::sort(gaps);
  const auto enough = std::max<std::ptrdiff_t>(std::ssize(gaps) / 10, gaps.size() > 1 ? 2 : 1);
  for (auto first = gaps.begin(); gaps.end() - first >= enough; ++first) {
    if (first[enough - 1] <= *first * (1 + 1e-6)) return *first;
  }
  return gaps[gaps.size() / 2];
}

class TimelineMaker {
 public:
  TimelineMaker(const PanelSpec& spec, const CovariateColumns& keys, const TableRows& table,
                Findings& findings)
      : spec_(&spec), table_(&table), findings_(&findings), follows_unplaced_(table.places.size()) {
    auto next = keys.begin();
    const auto take = [&](const std::string& name) { return name.empty() ? nullptr : &*next++; };
    subject_ = take(spec.subject);
    day_ = take(spec.day);
    time_ = take(spec.time);
    note_skipped_lines();
    place_rows(keys);
    read_times();
    std::ranges::stable_sort(rows_, [this](int a, int b) {
      for (const CovariateColumn* key : {subject_, day_}) {
        if (key != nullptr && key->cells[a] != key->cells[b]) return key->cells[a] < key->cells[b];
      }
      return time_ != nullptr && times_[a] < times_[b];
    });
  }

  Timeline make() {
    const double step = find_step();
    Timeline timeline;
    double origin = 0;
    int position = 0;
    int last = -1;  // The row that the next may follow.
    int subject_row = -1;
    for (auto first = rows_.begin(); first != rows_.end(); ++position) {
      const auto end =
          std::find_if(first + 1, rows_.end(), [&](int row) { return !share_keys(*first, row); });
      std::vector<int> answered;
      std::copy_if(first, end, std::back_inserter(answered),
                   [this](int row) { return !table_->is_empty[row]; });
      note_repeats({first, end}, count(answered));
      if (subject_row < 0 || !agree(subject_, subject_row, *first)) {
        subject_row = *first;
        timeline.subjects.push_back(subject_ != nullptr ? subject_name(*first) : "");
        origin = clock_of(*first, position);
      }
      for (const int row : answered) {
        timeline.moments.push_back({row, count(timeline.subjects) - 1,
                                    answered.size() == 1 && last >= 0 && follows(last, row, step),
                                    clock_of(row, position) - origin});
      }
      last = answered.size() == 1 ? answered.front() : -1;
      first = end;
    }
    if (table_->uses_steps && time_ != nullptr) remark(step, count(timeline.moments));
    return timeline;
  }

 private:
  static bool agree(const CovariateColumn* key, int a, int b) {
    return key == nullptr || key->cells[a] == key->cells[b];
  }
  bool share_day(int a, int b) const { return agree(subject_, a, b) && agree(day_, a, b); }
  bool share_keys(int a, int b) const {
    return time_ != nullptr && share_day(a, b) && times_[a] == times_[b];
  }

  [[noreturn]] void refuse(const CovariateColumn& key, int row, const std::string& fault,
                           std::string remedy) const {
    throw Refusal(
        "bad-key",
        fmt::format("{}, {}: column {} {}", table_->source,
                    table_->naming.name({table_->places[row]}), in_quotes(key.name), fault),
        std::move(remedy), {key.name});
  }

  /// A reader passes over a line with no values at all, which then shows only in the places.
  void note_skipped_lines() {
    const RowPlaces::Places& places = table_->places;
    std::int64_t spacing = std::numeric_limits<std::int64_t>::max();
    for (int row = 1; row < count(places); ++row)
      spacing = std::min(spacing, places[row] - places[row - 1]);
    for (int row = 1; row < count(places); ++row)
      follows_unplaced_[row] = places[row] - places[row - 1] > spacing;
  }

  void place_rows(const CovariateColumns& keys) {
    int dropped = 0;
    for (int row = 0; row < count(table_->places); ++row) {
      const auto lacking = std::ranges::find_if(
          keys, [row](const CovariateColumn& key) { return key.is_missing(row); });
      if (lacking == keys.end()) {
        rows_.push_back(row);
        continue;
      }
      if (row + 1 < count(table_->places)) follows_unplaced_[row + 1] = true;
      if (table_->is_empty[row]) continue;
      if (!table_->drops_incomplete) {
        refuse(*lacking, row, "is missing, so the row cannot be placed",
               "fill it in, or give `drop-incomplete`, which leaves out every row with a gap");
      }
      ++dropped;
    }
    if (dropped == 0) return;
    findings_->push_back(note("dropped-rows", fmt::format("dropped {} for want of a subject, a "
                                                          "day or a time",
                                                          counted(dropped, "row"))));
  }

  /// As numbers, or else as dates, in days. Returns the first row that is unlike the others, or −1.
  int read_key(const CovariateColumn& key, std::vector<double>& values) const {
    values.resize(key.cells.size());
    for (const int row : rows_) {
      const auto* text = std::get_if<std::string>(&key.cells[row]);
      const auto value = text != nullptr ? seconds_in(*text) : std::get<double>(key.cells[row]);
      if (!value || !std::isfinite(*value) ||
          key.cells[row].index() != key.cells[rows_.front()].index()) {
        values.clear();
        return row;
      }
      values[row] = text != nullptr ? *value / kSecondsInDay : *value;
    }
    return -1;
  }

  void read_times() {
    constexpr const char* kForms =
        "write all as numbers, or all as dates or times such as 2020-03-16, 2020-03-16 09:30 or "
        "09:30";
    if (const int row = time_ != nullptr ? read_key(*time_, times_) : -1; row >= 0) {
      refuse(*time_, row, "has " + in_quotes(key_text(time_->cells[row])) + " as a time", kForms);
    }
    if (const int row = day_ != nullptr ? read_key(*day_, days_) : -1;
        row >= 0 && spec_->has_trend) {
      refuse(*day_, row,
             "has " + in_quotes(key_text(day_->cells[row])) + ", and a trend needs days in order",
             kForms);
    }
  }

  std::string subject_name(int row) const {
    const auto* number = std::get_if<double>(&subject_->cells[row]);
    if (number != nullptr && !(std::abs(*number) < 0x1p53)) {
      refuse(*subject_, row, "has a number with too many digits to tell it from its neighbours",
             "put a letter before each");
    }
    return key_text(subject_->cells[row]);
  }

  double clock_of(int row, int position) const {
    if (!days_.empty()) return days_[row];
    return time_ != nullptr && day_ == nullptr ? times_[row] : position;
  }

  double find_step() const {
    std::vector<double> gaps;
    for (int k = 1; time_ != nullptr && k < count(rows_); ++k) {
      const double gap = times_[rows_[k]] - times_[rows_[k - 1]];
      if (share_day(rows_[k - 1], rows_[k]) && gap > 0) gaps.push_back(gap);
    }
    return usual_step(std::move(gaps));
  }

  bool follows(int last, int row, double step) {
    if (!share_day(last, row)) return false;
    if (time_ == nullptr) return !follows_unplaced_[row];
    const double steps = (times_[row] - times_[last]) / step;
    ++gaps_;
    uneven_ += steps < 0.75 || (steps > 1.25 && steps < 1.75) ? 1 : 0;
    return steps <= kLongestStep;
  }

  void note_repeats(std::span<const int> alike, int answered) {
    if (alike.size() < 2) return;
    if (repeats_ == 0) first_repeat_ = {table_->places[alike[0]], table_->places[alike[1]]};
    repeats_ += count(alike) - 1;
    rivals_ += answered > 1 ? answered : 0;
  }

  std::string step_text(double step) const {
    if (!std::holds_alternative<std::string>(time_->cells[rows_.front()]))
      return fmt::format("{:.4g}", step);
    if (step >= 1) return fmt::format("{:.4g} day{}", step, step < 1.0005 ? "" : "s");
    return fmt::format("{:.4g} minutes", step * kSecondsInDay / 60);
  }

  void remark(double step, int answered) const {
    if (repeats_ > 0) {
      const std::string text =
          fmt::format("{}: {} the {} of another, as in {}", table_->source,
                      counted(repeats_, "row") + (repeats_ == 1 ? " repeats" : " repeat"),
                      listed_in_quotes(spec_->keys()), table_->naming.name(first_repeat_));
      if (2 * rivals_ > answered) {
        throw Refusal("repeated-keys", text + ", so the rows have no order",
                      "give `subject` if there are several people, and `day` if the times begin "
                      "again each day");
      }
      findings_->push_back(warning(
          "repeated-keys",
          fmt::format("{}. An empty one is passed over. Where several have values, as {} do, all "
                      "are kept, but none follows or is followed by another row",
                      text, counted(rivals_, "row")),
          "to choose among them, take the others out of the table"));
    }
    findings_->push_back(
        note("time-step", fmt::format("a step is {} in {}, and a gap of over {} steps ends a run "
                                      "of rows",
                                      step_text(step), in_quotes(time_->name), kLongestStep)));
    if (10 * uneven_ <= gaps_) return;
    findings_->push_back(warning(
        "uneven-spacing",
        fmt::format("the times in {} are unevenly spaced: {} of {} gaps are far from a whole step. "
                    "Each of up to {} steps is taken as one, so effects are averages over those "
                    "lengths",
                    in_quotes(time_->name), uneven_, gaps_, kLongestStep),
        "if the prompts are numbered, give that column as `time`", {time_->name}));
  }

  const PanelSpec* spec_;
  const TableRows* table_;
  Findings* findings_;
  const CovariateColumn* subject_ = nullptr;
  const CovariateColumn* day_ = nullptr;
  const CovariateColumn* time_ = nullptr;

  std::vector<int> rows_;  // Those that have their keys, in order.
  // By row of the table.
  std::vector<bool> follows_unplaced_;
  std::vector<double> times_;
  std::vector<double> days_;  // Empty unless they have an order.

  int repeats_ = 0;
  int rivals_ = 0;
  RowPlaces::Places first_repeat_;
  int gaps_ = 0;
  int uneven_ = 0;
};

}  // namespace

Timeline make_timeline(const PanelSpec& spec, const CovariateColumns& keys, const TableRows& table,
                       Findings& findings) {
  return TimelineMaker(spec, keys, table, findings).make();
}

}  // namespace blockggm
