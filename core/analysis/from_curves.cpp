#include <fmt/format.h>

#include "core/analysis/prepare.hpp"
#include "core/analysis/values/checks.hpp"

namespace blockggm {

void set_data(CurveData curves, const ProblemSpec& spec, Problem& problem, Findings& findings) {
  if (!spec.preparation.is_lenient) {
    TableSketch sketch(count(curves.grid));
    const RowSource rows = rows_of(curves.values);
    for (int i = 0; i < curves.values.rows(); ++i) sketch.add(rows(), spec.places->of(i));
    std::vector<std::string> points;
    points.reserve(curves.grid.size());
    for (const double point : curves.grid) points.push_back(fmt::format("{}", point));
    ValueReview review{sketch,  spec.source, points, *spec.places, ValueReview::Model::kCurves,
                       findings};
    check_for_stray_values(review);
  }
  check_curves(problem, curves, findings);
  problem.observations = std::move(curves);
}

}  // namespace blockggm
