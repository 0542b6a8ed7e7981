#pragma once

#include "bindings/common/table_view.hpp"

namespace blockggm::bindings {

/// The covariates of a request that has some. Each language gives them as a list of `columns`, with
/// `rows` and `data_rows` if they are to be matched by those names. With `in_data` they are
/// columns of `table`, and leave the variables that it has chosen.
CovariateColumns covariates_of(const FitRequest& request, TableView& table);

}  // namespace blockggm::bindings
