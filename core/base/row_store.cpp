#include "core/base/row_store.hpp"

#include <fmt/format.h>

#include "core/base/finding.hpp"

namespace blockggm {

void RowStore::add(std::span<const double> row) {
  if (cells_.size() + row.size() > most_cells_) {
    throw Refusal("too-many-cells",
                  fmt::format("{}: this table must be held in memory, which is limited to {} "
                              "million cells",
                              name_, most_cells_ / 1'000'000));
  }
  cells_.insert(cells_.end(), row.begin(), row.end());
}

Matrix RowStore::take() {
  Matrix rows(static_cast<Eigen::Index>(cells_.size()) / columns_, columns_);
  for (Eigen::Index i = 0; i < rows.rows(); ++i) {
    for (int j = 0; j < columns_; ++j) {
      rows(i, j) = cells_.front();
      cells_.pop_front();
    }
  }
  return rows;
}

}  // namespace blockggm
