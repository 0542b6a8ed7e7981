#include "io/report/report.hpp"

#include "io/export/draw_moments.hpp"
#include "io/export/tables.hpp"
#include "io/report/figures/heat_map.hpp"
#include "io/report/pages/sections.hpp"
#include "io/result/comparison.hpp"
#include "io/result/destination.hpp"

namespace blockggm {
namespace {

void add_draw_sections(report::Page& page, const DrawMoments& moments) {
  const Partition singles = Partition::from_labels(moments.variables);
  const auto map = [&](Matrix values) {
    values.diagonal().setZero();
    const double limit = values.allFinite() ? values.cwiseAbs().maxCoeff() : 0;
    return report::heat_map(values, singles,
                            {report::ColourScale::diverging(limit > 0 ? limit : 1)});
  };
  page.paragraph(moments.describe());
  page.section("Draws");
  page.figure("Mean", "Of the entries off the diagonal.", map(moments.mean));
  page.figure("Standard deviation", "Of the entries off the diagonal.", map(moments.deviation));
}

}  // namespace

std::string report_html(const ResultFile& file, const ResultView& view, const std::string& title) {
  report::Page page(title);
  if (!file.complete()) page.notice(kUnfinishedNotice);
  switch (file.kind(view)) {
    case ResultFile::Kind::kFit:
      report::add_fit_sections(page, file, file.fit(view));
      break;
    case ResultFile::Kind::kStudy:
      report::add_study_sections(page, file, file.study(view.selection));
      break;
    case ResultFile::Kind::kDraws:
      add_draw_sections(page, draw_moments(file));
      break;
    case ResultFile::Kind::kComparison:
      report::add_comparison_sections(page, read_comparison(file));
      break;
    case ResultFile::Kind::kAssessment:
      report::add_assessment_sections(page, read_assessment(file));
      break;
    case ResultFile::Kind::kEmpty:
      page.paragraph("No chain has left burn-in, so there is nothing to show.");
      break;
  }
  TextTable settings{{"setting", "value"}, 2, {}};
  for (const auto& [name, value] : file.settings()) settings.rows.push_back({name, value});
  page.section("Settings");
  page.table(settings);
  return page.html();
}

void check_report_path(const std::string& path) {
  check_destination(path);
  if (hdf5::File::recognises(path))
    throw Refusal("bad-file", path + " exists and is not a report", "choose another name");
}

void write_report(const std::string& path, const ResultFile& file, const ResultView& view,
                  const std::string& name) {
  write_whole_file(path, report_html(file, view, view.fit.empty() ? name : name + ", " + view.fit));
}

}  // namespace blockggm
