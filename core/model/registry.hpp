#pragma once

#include <string_view>
#include <variant>
#include <vector>

#include "core/model/copula/copula.hpp"
#include "core/model/curves/curves.hpp"
#include "core/model/gaussian/adjusted.hpp"
#include "core/model/gaussian/gaussian.hpp"
#include "core/model/gaussian/incomplete.hpp"
#include "core/model/student/student.hpp"

namespace blockggm {

/// Every observation model, by its data. New ones go last, for their numbers are stored. Each has
///
///     make_model(problem)          its ObservationModel at the start; the data must outlive that
///     update_work(p)               roughly the nanoseconds of an update, from the sizes alone
///     summarise(problem, totals)   its own arrays of the result, from each chain's totals()
///     transfer(archive)
///
/// and, if users can choose it for a table of rows, a static RowModel `kRowModel`.
using Observations =
    std::variant<GaussianData, IncompleteData, CopulaData, CurveData, StudentData, AdjustedData>;

/// Those that users can choose. The first is the default.
const std::vector<RowModel>& row_models();
/// Throws InputError, listing the choices, if there is none of that name.
const RowModel& find_row_model(std::string_view name);

}  // namespace blockggm
