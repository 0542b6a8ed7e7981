#include "io/result/assessment.hpp"

#include "io/result/named_arrays.hpp"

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
  std::vector<Candidate> candidates;
  candidates.reserve(structures.size());
  for (int k = 0; k < count(structures); ++k)
    candidates.push_back({find_structure(structures[k]), shapes[k], scales[k]});
  return candidates;
}

}  // namespace

void write_assessment(const hdf5::Group& root, const StoredAssessment& assessment,
                      Wording wording) {
  hdf5::ArrayWriter writer(root.make_group("summary"));
  const std::vector<Axis> settings{setting_axis(assessment)};
  writer.group().set_integer("folds", assessment.folds);
  if (assessment.best >= 0) {
    writer.group().set_text("best", settings.front().labels[assessment.best]);
    writer.group().set_text("best_command", assessment.command);
  }
  write_findings(writer, assessment.findings, wording);
  std::vector<std::string> structures;
  std::vector<double> shapes, scales;
  for (const Candidate& candidate : assessment.candidates) {
    structures.push_back(candidate.structure_name());
    shapes.push_back(candidate.shape);
    scales.push_back(candidate.inverse_scale);
  }
  writer.write("structure", settings, structures);
  writer.write("shape", settings, shapes);
  writer.write("inverse_scale", settings, scales);
  for_each_assessed_array(assessment, std::bind_front(write_reals, std::ref(writer)));
  write_flags(writer, "good", settings, assessment.good);
  write_flags(writer, "edge_survives", square_axes("variable", assessment.variables),
              assessment.edges.survives());
  write_flags(writer, "block_survives", square_axes("group", assessment.groups.group_names()),
              assessment.links.survives());
  writer.write("variable_group", {variable_axis(assessment.variables)},
               variable_groups(assessment.groups));
  const Axis rows{"row", {}, {assessment.row_numbers.begin(), assessment.row_numbers.end()}};
  write_reals(writer, "row_fold", {rows}, assessment.row_fold);
  write_reals(writer, "row_score", {settings.front(), rows}, assessment.row_score);
}

StoredAssessment read_assessment(const ResultFile& file) {
  const hdf5::Group group = file.root().group("summary");
  StoredAssessment assessment;
  assessment.variables = group.dataset("variable").read<std::string>();
  assessment.groups = read_groups(group, count(assessment.variables));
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
  for (int k = 0; k < count(assessment.candidates) && group.has_attribute("best"); ++k) {
    if (assessment.candidates[k].name() == group.text("best")) assessment.best = k;
  }
  if (assessment.best >= 0) assessment.command = group.text("best_command");
  return assessment;
}

}  // namespace blockggm
