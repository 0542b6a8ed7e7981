#include "io/result/assessment.hpp"

#include "core/base/numbers.hpp"

namespace blockggm {
namespace {

Axis setting_axis(const Assessment& assessment) {
  Axis axis{"setting", {}, {}};
  for (const Candidate& candidate : assessment.candidates) axis.labels.push_back(candidate.name());
  return axis;
}

/// Calls `visit` with the name, axes and place of each array of reals that is read back.
template <class Visit>
void for_each_assessed_array(auto& assessment, Visit visit) {
  const std::vector<Axis> settings{setting_axis(assessment)};
  visit("score", settings, assessment.score);
  visit("score_se", settings, assessment.score_se);
  visit("mcse", settings, assessment.mcse);
  visit("shortfall", settings, assessment.shortfall);
  visit("shortfall_se", settings, assessment.shortfall_se);
  visit("selected_edges", settings, assessment.selected_edges);
  visit("mean_edges", settings, assessment.mean_edges);
  visit("selected_links", settings, assessment.selected_links);
  const auto survival = [&](const std::string& unit, const std::vector<Axis>& axes, auto& own) {
    visit(unit + "_support", axes, own.support);
    visit(unit + "_probability_best", axes, own.best_probability);
    visit(unit + "_probability_least", axes, own.least_probability);
    visit(unit + "_probability_most", axes, own.most_probability);
  };
  survival("edge", square_axes("variable", assessment.variables), assessment.edges);
  survival("block", square_axes("group", assessment.groups.group_names()), assessment.links);
}

std::vector<Candidate> stored_candidates(const hdf5::Group& group) {
  const auto structures = group.dataset("structure").read<std::string>();
  const auto shapes = group.dataset("shape").read<double>({0}, {count(structures)});
  const auto scales = group.dataset("inverse_scale").read<double>({0}, {count(structures)});
  std::vector<std::string> factors(structures.size(), "0");
  if (group.has("factors")) factors = group.dataset("factors").read<std::string>();
  std::vector<Candidate> candidates;
  candidates.reserve(structures.size());
  for (int k = 0; k < count(structures); ++k)
    candidates.push_back(
        {find_structure(structures[k]), shapes[k], scales[k], whole_number<int>(factors.at(k))});
  return candidates;
}

}  // namespace

void write_assessment(const hdf5::Group& root, const StoredAssessment& assessment,
                      Wording wording) {
  NamedArrays arrays;
  const std::vector<Axis> settings{setting_axis(assessment)};
  arrays.set("folds", assessment.folds);
  if (assessment.best >= 0) {
    arrays.set("best", settings.front().labels[assessment.best]);
    arrays.set("best_command", assessment.command);
  }
  arrays.add_findings(assessment.findings, wording);
  std::vector<std::string> structures, factors;
  std::vector<double> shapes, scales;
  for (const Candidate& candidate : assessment.candidates) {
    structures.push_back(candidate.structure_name());
    factors.push_back(candidate.factors_name());
    shapes.push_back(candidate.shape);
    scales.push_back(candidate.inverse_scale);
  }
  arrays.add("structure", settings, structures);
  arrays.add("shape", settings, shapes);
  arrays.add("inverse_scale", settings, scales);
  arrays.add("factors", settings, factors);
  arrays.add_matrix("mean_factors", settings, assessment.mean_factors);
  for_each_assessed_array(assessment,
                          [&](const auto& name, const auto& axes, const Matrix& values) {
                            arrays.add_matrix(name, axes, values);
                          });
  arrays.add_matrix("good", settings, assessment.good, ValueKind::kFlag);
  arrays.add_matrix("edge_survives", square_axes("variable", assessment.variables),
                    assessment.edges.survives(), ValueKind::kFlag);
  arrays.add_matrix("block_survives", square_axes("group", assessment.groups.group_names()),
                    assessment.links.survives(), ValueKind::kFlag);
  arrays.add("variable_group", {variable_axis(assessment.variables)}, assessment.groups.labels());
  const Axis rows{"row", {}, {assessment.row_numbers.begin(), assessment.row_numbers.end()}};
  arrays.add_matrix("row_fold", {rows}, assessment.row_fold);
  arrays.add_matrix("row_score", {settings.front(), rows}, assessment.row_score);
  arrays.write_to(root.make_group("summary"));
}

StoredAssessment read_assessment(const ResultFile& file) {
  const hdf5::Group group = file.root().group("summary");
  StoredAssessment assessment;
  assessment.variables = read_texts(group, "variable");
  assessment.groups = read_partition(group, "variable_group", count(assessment.variables));
  assessment.candidates = stored_candidates(group);
  assessment.folds = static_cast<int>(group.integer("folds"));
  for (const double number : group.dataset("row").read<double>())
    assessment.row_numbers.push_back(static_cast<int>(number));
  assessment.findings = read_findings(group);
  const auto read = [&](const std::string& name, const std::vector<Axis>& axes, auto& values) {
    values = read_reals(group, name, axes);
  };
  for_each_assessed_array(assessment, read);
  read("good", {setting_axis(assessment)}, assessment.good);
  assessment.mean_factors.setZero(count(assessment.candidates));
  if (group.has("mean_factors"))
    read("mean_factors", {setting_axis(assessment)}, assessment.mean_factors);
  for (int k = 0; k < count(assessment.candidates) && group.has_attribute("best"); ++k) {
    if (assessment.candidates[k].name() == group.text("best")) assessment.best = k;
  }
  if (assessment.best >= 0) assessment.command = group.text("best_command");
  return assessment;
}

}  // namespace blockggm
