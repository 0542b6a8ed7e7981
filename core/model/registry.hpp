#pragma once

#include <string_view>
#include <variant>
#include <vector>

#include "core/model/copula/copula.hpp"
#include "core/model/covariates/covariates.hpp"
#include "core/model/curves/curves.hpp"
#include "core/model/factors/factors.hpp"
#include "core/model/gaussian/adjusted.hpp"
#include "core/model/gaussian/gaussian.hpp"
#include "core/model/gaussian/incomplete.hpp"
#include "core/model/panel/panel.hpp"
#include "core/model/student/student.hpp"

namespace blockggm {

/// Every noise, by its data. New ones go last, for their numbers are stored. Each has
///
///     make_model(frame, mean)    its Noise at the start; the data and `frame` must outlive that
///     update_work(p)             roughly the nanoseconds of an update, from the sizes alone
///     summarise(frame, totals)   its own arrays of the result, from the chains' pooled ModelTotals
///     transfer(archive)
///
/// and, if users can choose it for a table of rows, a static `kRowModel` and prepare(). Curves have
/// a mean of their own, and take no terms.
using Observations =
    std::variant<GaussianData, IncompleteData, CopulaData, CurveData, StudentData, AdjustedData>;

/// Every mean term that a problem can have, by its data. Each has make_term(frame), which gives its
/// MeanTerm or LinkingTerm at the start, and summarise() and transfer() as above.
struct MeanTerms {
  std::optional<Covariates> covariates;
  std::optional<Factors> factors;
  std::optional<Panel> panel;  ///< It holds any covariates, in place of `covariates`.

  /// Calls `visit(name, term)` for each, set or not, in the order of their regressors. The names
  /// are stored.
  template <class Self, class Visit>
  static void list(Self& terms, Visit visit) {
    visit("panel", terms.panel);
    visit("covariates", terms.covariates);
    visit("factors", terms.factors);  // Last, for its update leaves the flat coefficients stale.
  }

  /// The same for those that are set.
  template <class Visit>
  void for_each_term(Visit visit) const {
    list(*this, [&](const char* name, const auto& term) {
      if (term) visit(name, *term);
    });
  }
};

/// The noises that users can choose. The first is the default.
const std::vector<RowModel>& row_models();
/// Throws Refusal, listing the choices, if there is none of that name.
const RowModel& find_row_model(std::string_view name);
/// The data of `model`, from `rows`. It sets the scale of `frame`.
Observations prepare_rows(const RowModel& model, GatheredRows& rows, const Preparation& preparation,
                          RowFrame& frame, Findings& findings);

}  // namespace blockggm
