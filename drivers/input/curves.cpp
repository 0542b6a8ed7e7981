#include "drivers/input/curves.hpp"

#include <fmt/format.h>

#include <set>

#include "core/analysis/curve_bands.hpp"
#include "drivers/cli/notices.hpp"
#include "drivers/input/curve_grid.hpp"
#include "drivers/input/exclusive.hpp"
#include "drivers/input/options.hpp"
#include "drivers/input/places.hpp"
#include "io/table/transposed.hpp"

namespace blockggm {
namespace {

void check_curve_options(const CurveInputOptions& options) {
  require_at_most_one({{"--group-intervals", !options.intervals.empty()},
                       {"--groups", !options.groups.file.empty()},
                       {"--group-sizes", !options.groups.sizes.empty()},
                       {"--group-size", options.groups.size.has_value()}});
  require_at_most_one(
      {{"--graph", !options.graph.empty()}, {"--theta-file", !options.prior.theta_file.empty()}});
  if (options.groups.rules.unlisted == GroupRules::Unlisted::kDrop ||
      options.groups.rules.overlap == GroupRules::Overlap::kDrop) {
    throw InputError("--unlisted and --overlap cannot drop a spline; choose another rule");
  }
  if (options.basis < 2 || options.basis > kMaxVariables) {
    throw InputError(fmt::format("--basis must be from 2 to {}", kMaxVariables));
  }
}

Partition partition_of_splines(const std::vector<std::string>& variables, const SplineBasis& basis,
                               const CurveInputOptions& options, Remarks& remarks) {
  Partition partition;
  if (options.intervals.empty()) {
    Remarks by_number;
    const bool by_sizes = options.groups.size || !options.groups.sizes.empty();
    const Grouping grouping(options.groups, options.table, remarks);
    partition = grouping.apply(variables, {}, by_sizes ? by_number : remarks).partition;
    if (!by_sizes) return partition;
    partition = named_by_bands(partition, basis);
  } else {
    Findings findings;
    partition = partition_by_intervals(options.intervals, basis, findings);
    add_findings(remarks, findings);
  }
  remarks.notes.push_back(describe_groups(partition));
  return partition;
}

std::vector<double> read_fixed_blocks(const Partition& partition, const CurveInputOptions& options,
                                      Remarks& remarks) {
  const Matrix matrix = symmetrised(
      read_square_matrix(options.graph, options.table.companion(), remarks).values, options.graph);
  try {
    return fixed_blocks(matrix, partition);
  } catch (const InputError& error) {
    throw InputError(fmt::format("--graph {}: {}", options.graph, error.what()));
  }
}

GraphPrior fixed_graph(const Partition& partition, const CurveInputOptions& options,
                       Remarks& remarks) {
  remarks.notes.emplace_back("the graph is held fixed, so its prior plays no part");
  if (options.graph != "empty" && options.graph != "full") {
    return GraphPrior::per_block(read_fixed_blocks(partition, options, remarks));
  }
  return GraphPrior::per_block(
      std::vector<double>(partition.blocks().size(), options.graph == "full" ? 1 : 0));
}

}  // namespace

void add_curve_options(Options& options, CurveInputOptions& curves) {
  options.section("Curves")
      .add("basis", curves.basis, "N", "The number of B-splines")
      .add("order", curves.order, "K", "Their order: 3 is quadratic, 4 cubic")
      .add("grid", curves.grid, "FILE", "The grid points, if the header does not give them")
      .add("mean-variance", curves.curve_priors.mean_variance, "X",
           "The prior variance of each mean coefficient")
      .add("noise-shape", curves.curve_priors.noise_shape, "A",
           "The shape of the noise variance's inverse gamma prior")
      .add("noise-rate", curves.curve_priors.noise_rate, "B", "Its rate");
  add_table_options(options, curves.table);
  add_group_options(options, curves.groups);
  options.add("group-intervals", curves.intervals, "A-B,...",
              "Groups as intervals of the domain, such as 899-970,sugars=970-1160");
  add_prior_options(options, curves.prior);
  options.add("graph", curves.graph, "empty|full|FILE",
              "Hold the graph fixed. FILE is a 0/1 matrix over the splines or the groups");
}

Problem read_curve_problem(const std::string& source, const CurveInputOptions& options,
                           Remarks& remarks) {
  check_curve_options(options);
  TableReader reader(source, options.table, TableKind::kCurves, MissingCells::kAllow, remarks);
  Table table = reader.is_transposed() ? read_transposed(reader, {}, kMaxColumns, remarks)
                                       : read_all_rows(reader);
  if (table.columns.empty()) throw InputError(reader.name() + " has no grid points left to read");
  ProblemSpec spec;
  spec.source = source;
  spec.places = reader.is_transposed()
                    ? column_places(reader)
                    : line_places(reader, [&table](std::int64_t row) { return table.lines[row]; });
  std::vector<double> grid =
      find_grid(table, reader, options.grid, options.table, spec.doubts, remarks);
  CurveData data =
      make_curve_data(std::move(table.values), std::move(grid), options.basis, options.order);
  if (count(std::set<std::string>(table.rows.begin(), table.rows.end())) == data.values.rows()) {
    data.names = std::move(table.rows);
  }
  data.priors = options.curve_priors;

  for (int j = 0; j < options.basis; ++j) spec.variables.push_back(band_name(data.basis, j, j));
  const Partition groups = partition_of_splines(spec.variables, data.basis, options, remarks);
  set_priors(spec, groups, options.prior, options.table, remarks);
  if (!options.graph.empty()) spec.theta = fixed_graph(groups, options, remarks);
  return prepare_with_remarks(spec, std::move(data), remarks);
}

}  // namespace blockggm
