#pragma once

#include <functional>
#include <memory>

#include "core/analysis/values/row_places.hpp"
#include "io/table/reader.hpp"

namespace blockggm {

/// Observations by the lines of the reader's file. `line_of` is as RowPlaces::of().
std::shared_ptr<const RowPlaces> line_places(const TableReader& reader,
                                             std::function<std::int64_t(std::int64_t)> line_of);

/// Observations by the columns of a transposed file.
std::shared_ptr<const RowPlaces> column_places(const TableReader& reader);

}  // namespace blockggm
