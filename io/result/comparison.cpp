#include "io/result/comparison.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/words.hpp"
#include "io/result/named_arrays.hpp"

namespace blockggm {
namespace {

/// Calls `reals` or `flags` with the name, axes and place of each array that is read back.
template <class Reals, class Flags>
void for_each_compared_array(auto& comparison, Reals reals, Flags flags) {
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
    flags(unit + "_differs", axes, found.differs);
  };
  sides("edge_probability", pairs, comparison.edges.probability);
  sides("block_probability", blocks, comparison.blocks.probability);
  values("partial_correlation", pairs, comparison.partial_correlation);
  values("strength", nodes, comparison.strength);
  tests("edge", pairs, comparison.edge_tests);
  tests("block", blocks, comparison.block_tests);
  tests("strength", nodes, comparison.strength_tests);
}

void read_stored_draws(const hdf5::Group& root, Population& fit) {
  if (!root.has("posterior/precision")) return;
  const hdf5::Dataset draws = root.dataset("posterior/precision");
  const hdf5::Shape shape = draws.shape();
  const std::int64_t p = count(fit.posterior.variables);
  if (shape.size() != 4 || shape[2] != p || shape[3] != p)
    throw InputError(fit.name + ": /posterior/precision is damaged");
  fit.draw_weights =
      root.has("posterior/weight")
          ? root.dataset("posterior/weight").read<double>({0, 0}, {shape[0], shape[1]})
          : std::vector<double>(shape[0] * shape[1], 1);
  // A chunk of the file holds many draws, and would be unpacked again for each that is read alone.
  const std::int64_t batch = std::max<std::int64_t>(1, (1 << 19) / (p * p));
  fit.precision = [=, first = std::int64_t{-1}, cells = std::vector<double>()](int draw) mutable {
    const std::int64_t chain = draw / shape[1];
    const std::int64_t start = draw % shape[1] / batch * batch;
    if (std::exchange(first, chain * shape[1] + start) != chain * shape[1] + start)
      cells =
          draws.read<double>({chain, start, 0, 0}, {1, std::min(batch, shape[1] - start), p, p});
    return Matrix(Eigen::Map<const Matrix>(cells.data() + (draw - first) * p * p, p, p));
  };
}

}  // namespace

void write_data_correlation(const hdf5::Group& root, const Problem& problem) {
  const auto data = data_correlation(problem);
  if (!data) return;
  hdf5::ArrayWriter writer(root.make_group("data"));
  writer.group().set_real("degrees", data->degrees);
  write_reals(writer, "correlation", square_axes("variable", problem.variables), data->values);
}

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
  fit.doubts = std::move(stored.doubts);
  if (!file.complete()) fit.doubts.push_back(doubt("unfinished", "its run is unfinished"));
  fit.learnt_groups = root.has("summary/coclustering");
  for (auto [key, value] : file.settings()) {
    std::ranges::replace(key, '_', '-');
    fit.settings[key] = value;
  }
  fit.settings["covariates"] = stored.effects ? listed(stored.effects->names) : "";
  for (const std::string key : {"center", "scale"}) {  // As the packages also have them.
    if (fit.settings[key] == "false") fit.settings["no-" + key] = "true";
  }
  if (root.has("data/correlation")) {
    const hdf5::Group data = root.group("data");
    fit.data = {read_reals(data, "correlation", square_axes("variable", fit.posterior.variables)),
                data.real("degrees")};
  }
  read_stored_draws(root, fit);
  return fit;
}

void write_comparison(const hdf5::Group& root, const Comparison& comparison, Wording wording) {
  hdf5::ArrayWriter writer(root.make_group("summary"));
  writer.group().set_integer("converged", comparison.converged ? 1 : 0);
  writer.group().set_real("fdr", comparison.false_discovery_rate);
  writer.group().set_real("inflation", comparison.inflation);
  write_findings(writer, comparison.findings, wording);
  const std::vector<Axis> pairs = square_axes("variable", comparison.variables);
  const std::vector<Axis> blocks = square_axes("group", comparison.groups.group_names());
  write_reals(writer, "partial_correlation_difference", pairs,
              comparison.partial_correlation.difference());
  write_reals(writer, "strength_difference", {pairs.front()}, comparison.strength.difference());
  for (const int side : {0, 1}) {
    const std::string letter = side == 0 ? "a" : "b";
    writer.group().set_text("name_" + letter, comparison.names.at(side));
    writer.group().set_real("degrees_" + letter, comparison.degrees.at(side));
    write_reals(writer, "edge_only_" + letter, pairs, comparison.edges.only_in(side));
    write_reals(writer, "block_only_" + letter, blocks, comparison.blocks.only_in(side));
  }
  for_each_compared_array(comparison, std::bind_front(write_reals, std::ref(writer)),
                          std::bind_front(write_flags, std::ref(writer)));
  writer.write("variable_group", {pairs.front()}, variable_groups(comparison.groups));
}

Comparison read_comparison(const ResultFile& file) {
  const hdf5::Group group = file.root().group("summary");
  Comparison comparison;
  comparison.names = {group.text("name_a"), group.text("name_b")};
  comparison.degrees = {group.real("degrees_a"), group.real("degrees_b")};
  comparison.variables = group.dataset("variable").read<std::string>();
  comparison.groups = read_groups(group, count(comparison.variables));
  comparison.converged = group.integer("converged") != 0;
  comparison.false_discovery_rate = group.real("fdr");
  comparison.inflation = group.real("inflation");
  comparison.findings = read_findings(group);
  const auto read = [&](const std::string& name, const std::vector<Axis>& axes, Matrix& values) {
    values = read_reals(group, name, axes);
  };
  for_each_compared_array(comparison, read, read);
  return comparison;
}

}  // namespace blockggm
