#include "io/export/answers.hpp"

#include <fmt/format.h>

#include "io/export/assessment.hpp"
#include "io/export/comparison.hpp"
#include "io/result/comparison.hpp"

namespace blockggm {
namespace {

std::string terminal_findings(const Findings& findings) {
  std::string text;
  for (const Finding& finding : findings) text += "\n" + wrap_text(finding_sentence(finding));
  return text;
}

}  // namespace

bool is_answer(const ResultFile& file) {
  return file.kind() == ResultFile::Kind::kComparison ||
         file.kind() == ResultFile::Kind::kAssessment;
}

void check_answer_view(const ResultView& view) {
  if (!view.selection && view.fit.empty()) return;
  throw Refusal(
      "bad-setting",
      worded("this result is not a fit or a study, so it takes no `bfdr`, `median` or `fit`",
             view.wording));
}

std::string answer_text(const ResultFile& file, const ResultView& view) {
  check_answer_view(view);
  if (file.kind() == ResultFile::Kind::kAssessment) {
    const StoredAssessment assessment = read_assessment(file);
    return terminal_assessment(assessment, view.wording) + terminal_findings(assessment.findings);
  }
  const Comparison comparison = read_comparison(file);
  return terminal_comparison(comparison, view.wording) + terminal_findings(comparison.findings);
}

Listing answer_listing(const ResultFile& file, const ResultView& view, const std::string& what) {
  check_answer_view(view);
  return file.kind() == ResultFile::Kind::kAssessment
             ? assessment_listing(read_assessment(file), what)
             : comparison_listing(read_comparison(file), what);
}

std::string finding_sentence(const Finding& finding) {
  const char* level = finding.level == Finding::Level::kNote      ? "Note"
                      : finding.level == Finding::Level::kWarning ? "Warning"
                                                                  : "Doubt";
  return fmt::format("{}: {}{}", level, finding.text, finding.text.ends_with('.') ? "" : ".");
}

std::string terminal_section(const std::string& heading, TextTable table, int most) {
  if (table.rows.empty()) return "";
  if (const int others = count(table.rows) - most; others > 1) {
    table.rows.resize(most);
    table.rows.push_back({fmt::format("... {} more", others)});
  }
  return "\n" + wrap_text(heading) + terminal_table(table);
}

}  // namespace blockggm
