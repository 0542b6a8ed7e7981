#pragma once

#include "core/assess/plan.hpp"
#include "core/request/pose.hpp"

namespace blockggm {

/// Throws Refusal, with what to do instead, on an option of `fit` that it cannot take.
void check_assessment(const Request& request);

/// Reads the table, and plans the assessment that the request asks for. Throws Refusal.
AssessmentPlan plan_assessment(Request& request, DataTable& table, Findings& findings);

/// The request of `fit` for a candidate, with the user's own options for the data.
Request request_to_fit(const Request& assessed, const Candidate& candidate,
                       const AssessmentPlan& plan);

}  // namespace blockggm
