#pragma once

#include "core/analysis/held_rows.hpp"

// The part of prepare() for rows that are not independent: those of people, of time, or both.

namespace blockggm {

/// Throws Refusal if the settings of people and time do not suit each other, or the rest of `spec`.
void check_panel_settings(const ProblemSpec& spec);

/// Sets the observations, the scale, the terms and the further networks of `problem`. `rows` are
/// those that were used of `held`, in its order.
void set_series(Matrix rows, const HeldRows& held, const ProblemSpec& spec,
                const Preparation& preparation, Problem& problem, Findings& findings);

}  // namespace blockggm
