#pragma once

#include <span>
#include <unordered_set>

#include "core/analysis/prepare.hpp"

namespace blockggm {

/// Whether every cell is missing.
bool is_empty_row(std::span<const double> row);

/// What a spec asks of each row before it is fitted, in this order:
///
/// - It is left out if it is empty, or is an unwanted repeat.
/// - The parts of each composition become centred log-ratios: log x_j less the mean of their logs.
///   A zero is first replaced by half of their least positive value. Parts that sum to zero in the
///   first row are taken to be log-ratios already.
/// - The other variables become logs.
/// - The row becomes its difference from the one before.
class RowTransforms {
 public:
  /// `spec` must outlive this. Throws Refusal if the transforms do not suit it.
  explicit RowTransforms(const ProblemSpec& spec);

  /// Valid until the next call, and empty for a row that is left out or has none before it to
  /// differ from. Throws Refusal for a value that has no log, and for a gap beside compositions
  /// unless such rows are dropped.
  std::span<const double> of(std::span<const double> row, std::int64_t place);
  /// The next row does not follow on from the last.
  void restart() { before_.clear(); }
  /// Tells which rows were left out.
  void remark_on_rows(Findings& findings) const;
  /// Tells what else was done. Throws Refusal if a part was zero throughout.
  void remark(Findings& findings) const;

  bool has_compositions() const { return !compositions_.empty(); }
  /// Log-ratios sum to zero, which by itself would link all the parts. This gives their scatter the
  /// lost direction back: it becomes the expected scatter of the logs y = c + t·1, given the
  /// log-ratios c, if the y_j are independent with variances ω_j. Then t | c has the variance
  /// 1 / Σ ω_j⁻¹, and as its mean minus the ω⁻¹-weighted mean of c. ω is matched to the variances
  /// of c. Each composition has its own t.
  void restore_common_levels(Scatter& data) const;

 private:
  struct Composition {
    std::vector<int> parts;
    std::optional<bool> has_log_ratios{};  // As it is given.
  };

  /// The numbers of rows in which a part is zero, is not whole, and is the sum of the others.
  struct PartCensus {
    std::int64_t zeros = 0;
    std::int64_t fractions = 0;
    std::int64_t totals = 0;
  };

  bool leaves_out(std::span<const double> row);
  void take_log_ratios(Composition& composition, std::int64_t place);
  void take_log(int column, std::int64_t place);
  /// Of columns that seem to be no `parts`.
  void remark_on_strangers(const std::vector<int>& parts, Findings& findings) const;
  void remark_on_zeros(Findings& findings) const;
  /// Begins a message about a cell of the present row.
  std::string cell_at(int column, std::int64_t place) const;

  const ProblemSpec* spec_;
  std::string setting_;  // The one that asked for compositions.
  std::vector<Composition> compositions_;
  std::vector<int> logged_;
  std::vector<double> row_;
  std::vector<double> before_;
  std::vector<PartCensus> parts_;  // Of each column.
  std::int64_t rows_ = 0;
  std::int64_t empty_rows_ = 0;
  std::int64_t repeated_rows_ = 0;
  std::unordered_set<std::uint64_t> seen_;  // By row_hash(), if repeats are dropped.
};

}  // namespace blockggm
