#include "io/report/pages/answer_sections.hpp"

#include "io/export/answers.hpp"
#include "io/result/comparison.hpp"

namespace blockggm::report {

void add_answer_sections(Page& page, const ResultFile& file, const ResultView& view) {
  check_answer_view(view);
  file.kind() == ResultFile::Kind::kAssessment
      ? add_assessment_sections(page, read_assessment(file))
      : add_comparison_sections(page, read_comparison(file));
}

void add_findings(Page& page, const Findings& findings) {
  for (const Finding& finding : findings) {
    const std::string sentence = finding_sentence(finding);
    finding.level == Finding::Level::kNote ? page.paragraph(sentence) : page.notice(sentence);
  }
}

}  // namespace blockggm::report
