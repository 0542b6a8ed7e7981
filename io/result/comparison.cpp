#include "io/result/comparison.hpp"

#include <algorithm>

#include "core/base/words.hpp"
#include "io/result/stored_draws.hpp"

namespace blockggm {
namespace {

/// Calls `visit` with the name, axes, place and kind of each array that is read back.
template <class Visit>
void for_each_compared_array(auto& comparison, bool has_links, Visit visit) {
  const auto reals = [&](const std::string& name, const std::vector<Axis>& axes, auto& values) {
    visit(name, axes, values, ValueKind::kReal);
  };
  const std::vector<Axis> pairs = square_axes("variable", comparison.variables);
  const std::vector<Axis> blocks = square_axes("group", comparison.groups.group_names());
  const std::vector<Axis> nodes{variable_axis(comparison.variables)};
  const auto sides = [&](const std::string& name, const std::vector<Axis>& axes, auto& both) {
    reals(name + "_a", axes, both[0]);
    reals(name + "_b", axes, both[1]);
  };
  const auto values = [&](const std::string& name, const std::vector<Axis>& axes, auto& contrast) {
    sides(name, axes, contrast.mean);
    reals(name + "_difference_lower", axes, contrast.lower);
    reals(name + "_difference_upper", axes, contrast.upper);
  };
  const auto tests = [&](const std::string& unit, const std::vector<Axis>& axes, auto& found) {
    reals(unit + "_q_value", axes, found.q_value);
    visit(unit + "_differs", axes, found.differs, ValueKind::kFlag);
  };
  sides("edge_probability", pairs, comparison.edges.probability);
  sides("block_probability", blocks, comparison.blocks.probability);
  values("partial_correlation", pairs, comparison.partial_correlation);
  values("strength", nodes, comparison.strength);
  if (has_links) {
    values("block_information", blocks, comparison.link_information);
    values("block_correlation", blocks, comparison.link_correlation);
  }
  tests("edge", pairs, comparison.edge_tests);
  tests("block", blocks, comparison.block_tests);
  tests("strength", nodes, comparison.strength_tests);
}

}  // namespace

Population read_population(const ResultFile& file, const std::string& name) {
  if (file.kind() != ResultFile::Kind::kFit) {
    throw Refusal("not-a-fit", name + (file.kind() == ResultFile::Kind::kEmpty
                                           ? " has no chain that has left burn-in"
                                           : " is not the result of one fit"));
  }
  const hdf5::Group& root = file.root();
  StoredFit stored = file.fit();
  Population fit;
  fit.name = name;
  fit.converged = stored.verdict().converged;
  fit.posterior = std::move(stored.posterior);
  fit.doubts = stored.doubts();
  if (!file.complete()) fit.doubts.push_back(doubt("unfinished", "its run is unfinished"));
  fit.learnt_groups = root.has("summary/coclustering");
  for (auto [key, value] : file.settings()) {
    std::ranges::replace(key, '_', '-');
    fit.settings[key] = value;
  }
  fit.settings["covariates"] =
      root.has("summary/covariate") ? listed(read_texts(root, "summary/covariate")) : "";
  for (const std::string key : {"center", "scale"}) {  // As the packages also have them.
    if (fit.settings[key] == "false") fit.settings["no-" + key] = "true";
  }
  if (root.has("data/correlation")) {
    const hdf5::Group data = root.group("data");
    fit.data = {read_reals(data, "correlation", square_axes("variable", fit.posterior.variables)),
                data.real("degrees")};
  }
  if (!StoredDraws::are_in(root)) return fit;
  const StoredDraws draws(root, count(fit.posterior.variables));
  fit.draw_weights = draws.weights();
  fit.precision = std::bind_front(&StoredDraws::precision, draws);
  return fit;
}

void write_comparison(const hdf5::Group& root, const Comparison& comparison, Wording wording) {
  NamedArrays arrays;
  arrays.set("converged", comparison.converged ? 1 : 0);
  arrays.set("fdr", comparison.false_discovery_rate);
  arrays.set("inflation", comparison.inflation);
  arrays.add_findings(comparison.findings, wording);
  const std::vector<Axis> pairs = square_axes("variable", comparison.variables);
  const std::vector<Axis> blocks = square_axes("group", comparison.groups.group_names());
  arrays.add_matrix("partial_correlation_difference", pairs,
                    comparison.partial_correlation.difference());
  arrays.add_matrix("strength_difference", {pairs.front()}, comparison.strength.difference());
  for (const int side : {0, 1}) {
    const std::string letter = side == 0 ? "a" : "b";
    arrays.set("name_" + letter, comparison.names.at(side));
    arrays.set("degrees_" + letter, comparison.degrees.at(side));
    arrays.add_matrix("edge_only_" + letter, pairs, comparison.edges.only_in(side));
    arrays.add_matrix("block_only_" + letter, blocks, comparison.blocks.only_in(side));
  }
  for_each_compared_array(comparison, comparison.link_correlation.lower.size() > 0,
                          std::bind_front(&NamedArrays::add_matrix, &arrays));
  arrays.add("variable_group", {variable_axis(comparison.variables)}, comparison.groups.labels());
  arrays.write_to(root.make_group("summary"));
}

Comparison read_comparison(const ResultFile& file) {
  const hdf5::Group group = file.root().group("summary");
  Comparison comparison;
  comparison.names = {group.text("name_a"), group.text("name_b")};
  comparison.degrees = {group.real("degrees_a"), group.real("degrees_b")};
  comparison.variables = read_texts(group, "variable");
  comparison.groups = read_partition(group, "variable_group", count(comparison.variables));
  comparison.converged = group.integer("converged") != 0;
  comparison.false_discovery_rate = group.real("fdr");
  comparison.inflation = group.real("inflation");
  comparison.findings = read_findings(group);
  for_each_compared_array(comparison, group.has("block_correlation_a"),
                          [&](const auto& name, const auto& axes, Matrix& values, ValueKind) {
                            values = read_reals(group, name, axes);
                          });
  return comparison;
}

}  // namespace blockggm
