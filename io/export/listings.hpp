#pragma once

#include <functional>
#include <string_view>

#include "io/result/read.hpp"

namespace blockggm {

/// A long table, for CSV and for data frames. docs/results.md lists the columns. It reads the fit
/// or the study that it was made from.
struct Listing {
  using Labels = std::vector<std::string_view>;
  using Visitor = std::function<void(const Labels&, const std::vector<double>&)>;

  std::vector<std::string> labels;   ///< The names of the first columns, which hold text.
  std::vector<std::string> numbers;  ///< The names of the others.
  std::function<void(const Visitor&)> visit_rows;
};

Listing edge_listing(const StoredFit& fit);
Listing block_listing(const StoredFit& fit);
/// `fit` must have its centralities.
Listing node_listing(const StoredFit& fit);
/// Throws Refusal unless `fit` has covariates.
Listing effect_listing(const StoredFit& fit);
Listing score_listing(const StoredStudy& study);

}  // namespace blockggm
