#include "io/report/pages/answer_sections.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/export/answers.hpp"
#include "io/report/figures/colours.hpp"
#include "io/report/figures/plot.hpp"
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

Svg interval_rows(const std::vector<IntervalRow>& rows, const std::string& title) {
  constexpr int kLongestName = 39;
  Range range{0, 0};
  double margin = 0;
  for (const IntervalRow& row : rows) {
    range.include({row.value, row.lower, row.upper});
    margin = std::max(margin, 16 + Svg::text_width(shorten_pair(row.name, kLongestName)));
  }
  Plot plot({std::max(540.0, margin + 280), 70 + 20.0 * count(rows)}, {title, range.padded()},
            {"", {}, std::vector<std::string>(rows.size())}, margin);
  plot.rule(0, stroke(kMuted));
  for (int k = 0; k < count(rows); ++k) {
    const IntervalRow& row = rows[k];
    const char* colour = row.is_marked ? kPositive : kMuted;
    plot.text({margin - 7, plot.at(0, k).y}, shorten_pair(row.name, kLongestName), Anchor::kEnd);
    plot.line({plot.at(row.lower, k), plot.at(row.upper, k)}, stroke(colour, 2.5, 0.55));
    plot.circle(plot.at(row.value, k), 3.6, fill(colour),
                fmt::format("{}: {:.3f}, from {:.3f} to {:.3f}", row.name, row.value, row.lower,
                            row.upper));
  }
  return plot;
}

}  // namespace blockggm::report
