#include "core/analysis/transforms.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/analysis/values/row_hash.hpp"
#include "core/base/words.hpp"

namespace blockggm {

bool is_empty_row(std::span<const double> row) {
  return std::ranges::all_of(row, [](double x) { return std::isnan(x); });
}

RowTransforms::RowTransforms(const ProblemSpec& spec)
    : spec_(&spec),
      setting_(spec.compositions.empty() ? "`clr`" : "`composition`"),
      parts_(spec.variables.size()) {
  std::vector<int> others = counting(count(spec.variables));
  for (const std::vector<int>& parts : spec.compositions) compositions_.push_back({parts});
  if (spec.log_ratios && compositions_.empty()) compositions_.push_back({others});
  for (const Composition& composition : compositions_) {
    if (composition.parts.size() < 3)
      throw Refusal("bad-setting", "", setting_ + " needs three or more variables");
    if (!spec.preparation.center)
      throw Refusal("bad-setting", "", setting_ + " needs the columns to be centred");
    std::erase_if(others, [&](int j) { return std::ranges::binary_search(composition.parts, j); });
  }
  if (!spec.logs) return;
  if (others.empty())
    throw Refusal("bad-setting", "", setting_ + " takes logs itself, so leave out `log`");
  logged_ = std::move(others);
}

std::string RowTransforms::cell_at(int column, std::int64_t place) const {
  return fmt::format("{}, {}: {} is {}", spec_->source, spec_->places->name({place}),
                     in_quotes(spec_->variables[column]),
                     std::isnan(row_[column]) ? "missing" : fmt::to_string(row_[column]));
}

bool RowTransforms::leaves_out(std::span<const double> row) {
  if (is_empty_row(row)) {
    if (!spec_->preparation.skips_empty_rows()) return false;
    ++empty_rows_;
    restart();
    return true;
  }
  const bool is_repeat = spec_->drops_repeated_rows && !seen_.insert(row_hash(row)).second;
  repeated_rows_ += is_repeat ? 1 : 0;
  return is_repeat;
}

std::span<const double> RowTransforms::of(std::span<const double> row, std::int64_t place) {
  if (leaves_out(row)) return {};
  if (compositions_.empty() && logged_.empty() && !spec_->differences) return row;
  row_.assign(row.begin(), row.end());
  const auto gap = static_cast<int>(
      std::ranges::find_if(row, [](double x) { return std::isnan(x); }) - row.begin());
  if (gap == count(row)) {
    for (Composition& composition : compositions_) take_log_ratios(composition, place);
    ++rows_;
  } else if (has_compositions() && !spec_->preparation.drop_incomplete) {
    throw Refusal("not-composition", cell_at(gap, place) + ", and log-ratios need whole rows",
                  "`drop-incomplete` leaves such rows out", {spec_->variables[gap]});
  }
  for (const int column : logged_) take_log(column, place);
  if (!spec_->differences) return row_;
  row_.swap(before_);
  for (int j = 0; j < count(row_); ++j) row_[j] = before_[j] - row_[j];
  return row_;
}

void RowTransforms::take_log(int column, std::int64_t place) {
  if (row_[column] <= 0) {
    throw Refusal("no-log", cell_at(column, place) + ", which has no log",
                  row_[column] < 0 ? "`log` is for positive values"
                                   : "if a zero means that nothing was measured, give `na=0`; for "
                                     "counts, give `clr` in place of `log`",
                  {spec_->variables[column]});
  }
  row_[column] = std::log(row_[column]);
}

void RowTransforms::take_log_ratios(Composition& composition, std::int64_t place) {
  const std::vector<int>& parts = composition.parts;
  double least = HUGE_VAL;
  double sum = 0;
  double size = 0;
  for (const int j : parts) {
    if (row_[j] > 0) least = std::min(least, row_[j]);
    sum += row_[j];
    size += std::abs(row_[j]);
  }
  // Such as two decimals leave of it.
  const bool sums_to_zero = std::abs(sum) <= 0.01 * size + 0.005 * std::sqrt(count(parts));
  const auto negative = std::ranges::find_if(parts, [this](int j) { return row_[j] < 0; });
  if (!composition.has_log_ratios)
    composition.has_log_ratios = sums_to_zero && negative != parts.end();
  const auto where = [&] { return spec_->source + ", " + spec_->places->name({place}); };
  if (*composition.has_log_ratios) {
    if (!sums_to_zero) {
      throw Refusal("not-composition",
                    fmt::format("{}: the parts sum to {:.3g}, though in the first row they are "
                                "log-ratios, which sum to zero",
                                where(), sum),
                    setting_ + " is for counts, proportions, or all their centred log-ratios");
    }
  } else if (negative != parts.end()) {
    throw Refusal("not-composition",
                  cell_at(*negative, place) + ", and a negative value has no log-ratio",
                  "give only counts, proportions, or all their centred log-ratios, to "
                  "`composition=PATTERN`, and other variables will stand beside them",
                  {spec_->variables[*negative]});
  } else if (least == HUGE_VAL) {
    throw Refusal("not-composition", where() + ": every part is zero, so there are no log-ratios",
                  spec_->places->removal({place}));
  } else {
    sum = 0;
    for (const int j : parts) {
      parts_[j].zeros += row_[j] == 0 ? 1 : 0;
      parts_[j].fractions += row_[j] == std::floor(row_[j]) ? 0 : 1;
      parts_[j].totals += std::abs(2 * row_[j] - size) <= 1e-3 * size ? 1 : 0;
      row_[j] = row_[j] == 0 ? std::log(least) - std::log(2) : std::log(row_[j]);
      sum += row_[j];
    }
  }
  for (const int j : parts) row_[j] -= sum / count(parts);
}

void RowTransforms::remark_on_rows(Findings& findings) const {
  if (empty_rows_ > 0) {
    findings.push_back(note("empty-rows", fmt::format("left out {} with no value in any variable",
                                                      counted(empty_rows_, "row"))));
  }
  if (repeated_rows_ > 0)
    findings.push_back(note("dropped-rows", "dropped " + counted(repeated_rows_, "repeated row")));
}

void RowTransforms::remark(Findings& findings) const {
  for (const Composition& composition : compositions_) {
    std::int64_t zeros = 0;
    for (const int j : composition.parts) zeros += parts_[j].zeros;
    std::string text = spec_->compositions.empty()
                           ? "the values are"
                           : columns_are(picked(spec_->variables, composition.parts));
    text += composition.has_log_ratios == true
                ? " taken to be centred log-ratios already, as they sum to zero"
                : " replaced by their centred log-ratios";
    if (zeros > 0)
      text += fmt::format(", with {} taken as half of the least positive value of the row",
                          counted(zeros, "zero"));
    findings.push_back(note("log-ratios", text));
    if (composition.has_log_ratios == false) remark_on_strangers(composition.parts, findings);
  }
  remark_on_zeros(findings);
  if (spec_->logs)
    findings.push_back(note("transformed", has_compositions()
                                               ? "the other values are replaced by their logs"
                                               : "the values are replaced by their logs"));
  if (spec_->differences)
    findings.push_back(
        note("transformed", "each row is replaced by its difference from the one before"));
}

void RowTransforms::remark_on_strangers(const std::vector<int>& parts, Findings& findings) const {
  std::vector<std::string> measured;
  for (const int j : parts) {
    const std::string& name = spec_->variables[j];
    if (2 * parts_[j].fractions > rows_) measured.push_back(name);
    if (parts_[j].totals < rows_) continue;
    findings.push_back(doubt(
        "not-a-part", columns_are({name}) + " the total of the other parts, yet is taken as one",
        "`drop` leaves it out", {name}));
  }
  if (measured.empty() || 2 * measured.size() > parts.size() || !spec_->compositions.empty())
    return;
  findings.push_back(
      doubt("not-a-part",
            columns_are(measured) + " taken into a composition of counts, despite having fractions",
            "give only the parts to `composition=PATTERN`, in place of `clr`", measured));
}

void RowTransforms::remark_on_zeros(Findings& findings) const {
  std::vector<std::string> absent;
  std::vector<std::string> rare;
  for (int j = 0; j < count(parts_); ++j) {
    if (2 * parts_[j].zeros > rows_)
      (parts_[j].zeros == rows_ ? absent : rare).push_back(spec_->variables[j]);
  }
  if (!absent.empty()) {
    throw Refusal(
        "constant-column",
        fmt::format("{}: {} zero throughout", spec_->source, columns_are(absent)),
        "`min-prevalence=0.5` keeps only the parts that most rows have, and `drop` leaves out any",
        absent);
  }
  if (rare.empty()) return;
  findings.push_back(doubt(
      "mostly-zeros",
      columns_are(rare) + " zero in most rows, where the rule for zeros decides the log-ratio",
      "`min-prevalence=0.5` leaves those parts out", rare));
}

void RowTransforms::restore_common_levels(Scatter& data) const {
  Matrix& scatter = data.scatter;
  for (const Composition& composition : compositions_) {
    const std::vector<int>& parts = composition.parts;
    const Matrix among = scatter(parts, parts);
    const auto p = static_cast<double>(parts.size());
    // Var c_j = ω_j (1 − 2/p) + Σω / p². Dependence can take the solution below zero, hence the
    // floor.
    const Vector own = ((among.diagonal().array() - among.trace() / (p * (p - 1))) * p / (p - 2))
                           .max(0.1 * among.diagonal().array());
    const double precision = own.cwiseInverse().sum();
    Vector weights = Vector::Zero(scatter.rows());
    Vector is_part = weights;
    weights(parts) = own.cwiseInverse() / precision;
    is_part(parts).setOnes();
    const Vector shared = scatter.lazyProduct(weights);
    const double level = weights.dot(shared) + 1 / precision;
    for (int j = 0; j < scatter.cols(); ++j)
      scatter.col(j) += level * is_part[j] * is_part - (is_part[j] * shared + shared[j] * is_part);
  }
}

}  // namespace blockggm
