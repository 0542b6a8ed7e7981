#pragma once

#include "core/analysis/panel/timeline.hpp"
#include "core/model/panel/panel.hpp"

namespace blockggm {

/// The panel of rows that stand at the moments of `timeline`, in that order, before any first fit.
/// `covariates` have no absorbed levels.
Panel make_panel(const PanelSpec& spec, const Timeline& timeline,
                 std::optional<Covariates> covariates, bool has_constant);

/// Takes a first fit of the constant, the covariates and the subjects' means out of `rows`, and
/// notes it in `panel`. It is by least squares, or `is_robust` to outliers. Returns each column's
/// variance about it. Throws Refusal if a column does not vary within subjects.
Vector remove_first_fit(Panel& panel, Matrix& rows, bool is_robust,
                        const std::vector<std::string>& variables);

/// Puts the rows that open a run first, in `panel` and in `rows`, and links the others to their
/// predecessors.
void link_rows(Panel& panel, const std::vector<Moment>& moments, Matrix& rows);

}  // namespace blockggm
