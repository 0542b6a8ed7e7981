#pragma once

#include "core/compare/comparison.hpp"
#include "io/report/pages/page.hpp"
#include "io/result/assessment.hpp"

namespace blockggm::report {

/// The page of a comparison or an assessment.
void add_answer_sections(Page& page, const ResultFile& file, const ResultView& view);

void add_comparison_sections(Page& page, const Comparison& comparison);
void add_assessment_sections(Page& page, const StoredAssessment& assessment);

/// Notes as paragraphs, and the others as notices.
void add_findings(Page& page, const Findings& findings);

}  // namespace blockggm::report
