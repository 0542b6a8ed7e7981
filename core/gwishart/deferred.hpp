#pragma once

#include <array>
#include <atomic>
#include <span>
#include <vector>

#include "core/gwishart/precision.hpp"

namespace blockggm {

/// A long run of column updates of a Precision, whose changes to Σ are put off.
///
/// A column's update changes Σ by two terms ± v vᵀ. They wait in a list, and a reader of Σ adds in
/// those that concern it. Each full batch is folded into Σ by one matrix product, which is due
/// when the next batch is full. Other threads may do it meanwhile, into a second copy of Σ, and
/// change no number by that.
class DeferredPrecision {
 public:
  /// `base` is not to be read from now until end(). Only with `has_helpers` may help() be called.
  void begin(Precision& base, bool has_helpers);
  void end();

  /// Folds in a part of a batch, and returns false if none was waiting. For any thread.
  bool help();

  /// D.
  const Matrix& inverse_scale() const { return base_->inverse_scale(); }
  double shape() const { return base_->shape(); }
  double entry(int i, int j) const { return base_->matrix_(i, j); }
  void set_entry(int i, int j, double value) {
    base_->matrix_(i, j) = base_->matrix_(j, i) = value;
  }

  // These read the present Σ, or C while a column is out. Their outputs are padded vectors.
  const double* diagonal() const { return diagonal_.data(); }
  void read_columns(std::span<const int> nodes, double* columns, std::ptrdiff_t stride);
  /// Valid on and below the diagonal.
  void read_submatrix(std::span<const int> nodes, PaddedMatrix& part);

  /// Inverts K afresh, with K_jj doubled, if taking `node` out would cancel too many digits. That
  /// does not change C. No column may be out.
  void loosen_if_needed(int node);
  /// Turns Σ into C, the inverse of K without row and column `node`.
  void take_out(int node);
  /// Gives a column that is out the entries u = `values` at `neighbours`, and the Schur complement
  /// γ; `explained` is uᵀ C u. Its other entries must be zero already. `product` is C u, padded,
  /// and is overwritten; it is worked out if it is null.
  void put_in(int node, std::span<const int> neighbours, const double* values, double gamma,
              double explained, double* product = nullptr);
  /// Both of those, in less time.
  void replace(int node, std::span<const int> neighbours, const double* values, double gamma,
               double explained);

 private:
  static constexpr int kLongestBatch = 48;

  /// The waiting terms are the columns of `terms_` from here on.
  int first_waiting() const { return batch_ - (fills_upward_ ? folding_ : fresh_); }
  int waiting() const { return folding_ + fresh_; }
  /// Adds the term `sign` · v vᵀ, where v is `scale` · `vector`.
  void add_term(double sign, double scale, const double* vector);
  /// Takes out the column whose entries in Σ are `column`.
  void subtract(int node, const double* column);
  /// Starts column `k` of `products_` on Σ · `weights`, which stand at `nodes`.
  void begin_product(int k, std::span<const int> nodes, const double* weights);
  /// Adds the waiting terms' share to that many columns of it.
  void finish_products(int columns);
  /// Sets `left_` to the rows `nodes` of the waiting v, and `right_` to those of ± v.
  void gather_rows(std::span<const int> nodes);

  /// Finishes the batch that is being folded in, and starts on the fresh terms.
  void turn_over();
  void settle();

  Precision* base_ = nullptr;
  bool has_helpers_ = false;
  bool is_loosened_ = false;
  PaddedMatrix folded_;  // With helpers, becomes the base's Σ plus the batch being folded in.
  PaddedMatrix diagonal_;

  // Two batches, which fill outward from the middle so that the waiting terms stand together.
  int batch_ = 0;
  int folding_ = 0;
  int fresh_ = 0;
  bool fills_upward_ = true;
  PaddedMatrix terms_;  // v.
  std::vector<double> signs_;
  PaddedMatrix weights_;
  PaddedMatrix products_;
  PaddedMatrix left_;
  PaddedMatrix right_;

  // The parts of all folds so far are numbered in one sequence. Each counter has a cache line.
  struct alignas(64) Fold {
    Product product{};  // But for its B, which is A's transpose times `signs`.
    std::array<double, kLongestBatch> signs{};
    std::int64_t first_part = 0;
    std::atomic<std::int64_t> offered = 0;
  } fold_;
  alignas(64) std::atomic<std::int64_t> claimed_ = 0;
  alignas(64) std::atomic<std::int64_t> done_ = 0;
};

}  // namespace blockggm
