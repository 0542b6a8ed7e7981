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

/// A named estimate with its interval.
struct IntervalRow {
  std::string name;
  double value = 0;
  double lower = 0;
  double upper = 0;
  bool is_marked = false;  ///< Whether it is drawn in colour.
};
/// One under another, with a rule at 0.
Svg interval_rows(const std::vector<IntervalRow>& rows, const std::string& title);

}  // namespace blockggm::report
