#pragma once

#include <deque>
#include <span>
#include <string>

#include "core/base/matrix.hpp"

namespace blockggm {

/// Collects rows whose number is not known beforehand.
class RowStore {
 public:
  /// `name` is that of the table.
  RowStore(std::string name, int columns, std::size_t most_cells)
      : name_(std::move(name)), columns_(columns), most_cells_(most_cells) {}

  /// Throws Refusal beyond `most_cells`.
  void add(std::span<const double> row);
  /// The rows so far, which the store gives up.
  Matrix take();

 private:
  std::string name_;
  int columns_;
  std::size_t most_cells_;
  std::deque<double> cells_;
};

}  // namespace blockggm
