#pragma once

#include "io/result/read.hpp"

namespace blockggm {

/// Rows and columns of matrices.
using Places = std::vector<std::pair<int, int>>;

/// Each block's two groups.
Places places_of_blocks(const Partition& partition);
/// (0, 0), (1, 0), ... for the entries of a column.
Places places_down(int size);

/// A long table, for CSV and for data frames: a row for each of `places` in the matrices that are
/// its columns. docs/reference/results.md lists them.
struct Listing {
  struct Label {
    std::string name;
    std::vector<std::string> texts;
    bool is_of_row = true;  ///< Or else it goes with the place's column.

    const std::string& at(std::pair<int, int> place) const {
      return texts[is_of_row ? place.first : place.second];
    }
  };

  Places places;
  std::vector<Label> labels;  ///< The first columns, which hold text.
  std::vector<std::pair<std::string, Matrix>> numbers{};

  static Listing of_pairs(Places places, const std::vector<std::string>& variables,
                          const Partition& groups);
  static Listing of_blocks(Places places, const Partition& groups);
  static Listing of_variables(Places places, const std::vector<std::string>& variables,
                              const Partition& groups);

  Listing& add(std::string name, Matrix values) {
    numbers.emplace_back(std::move(name), std::move(values));
    return *this;
  }
};

/// `what` is one of fit_listings(), or "scores". Throws Refusal if the result has none such.
Listing make_listing(const ResultFile& file, const ResultView& view, const std::string& what);

}  // namespace blockggm
