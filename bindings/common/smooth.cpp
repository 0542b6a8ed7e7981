#include <fmt/format.h>

#include "bindings/common/commands.hpp"
#include "bindings/common/groups.hpp"
#include "bindings/common/sampling.hpp"
#include "bindings/common/wording.hpp"
#include "core/analysis/curve_bands.hpp"
#include "core/analysis/given_forms.hpp"
#include "core/table/limits.hpp"

namespace blockggm::bindings {
namespace {

std::vector<double> grid_of(const SmoothRequest& request, const TableView& table,
                            Findings& findings) {
  std::vector<double> grid = request.grid;
  const int points = count(table.chosen());
  if (!grid.empty()) {
    if (count(grid) == points) return grid;
    throw Refusal("bad-setting", "",
                  fmt::format("`grid` has {}, but the curves have {}",
                              counted(count(grid), "point"), counted(points, "value")));
  }
  if (!table.has_names()) {
    findings.push_back(
        note("numbered-grid", "the grid is taken to be 1, 2, 3, ...", "`grid` gives another"));
    for (const int j : table.chosen()) grid.push_back(j + 1);
    return grid;
  }
  std::vector<std::string> unread;
  for (const int j : table.chosen()) {
    const auto point = number_in_name(table.all_names()[j]);
    point ? grid.push_back(*point) : unread.push_back(table.all_names()[j]);
  }
  if (unread.empty()) return grid;
  throw Refusal("no-grid", columns_are(unread) + " not named by a grid point",
                "give `grid`, or use `drop` to go on without", unread);
}

/// In the program's form, NAME=FROM:TO.
std::vector<std::string> interval_texts(const Argument& intervals) {
  std::vector<std::string> texts;
  const std::vector<std::string>& names = intervals.value->names;
  for (const Argument& item : intervals.items()) {
    std::string text;
    if (item.value->is_text()) {
      item.read(text);
    } else {
      std::vector<double> ends;
      item.read(ends);
      if (ends.size() != 2) item.expect("made of pairs, each with the two ends of an interval");
      text = fmt::format("{}{}{}", ends[0], ends[0] < 0 || ends[1] < 0 ? ":" : "-", ends[1]);
    }
    const bool has_name = !names.empty() && !names[texts.size()].empty();
    texts.push_back(has_name ? names[texts.size()] + "=" + text : text);
  }
  return texts;
}

Partition groups_of_splines(const Call& call, const SmoothRequest& request,
                            const SplineBasis& basis, const std::vector<std::string>& splines,
                            Findings& findings) {
  const GroupOptions& options = request.groups;
  require_at_most_one({{"group-intervals", static_cast<bool>(request.intervals)},
                       {"groups", static_cast<bool>(options.groups)},
                       {"group-sizes", !options.sizes.empty()},
                       {"group-size", options.size.has_value()}});
  if (request.intervals)
    return partition_by_intervals(interval_texts(request.intervals), basis, findings);
  const Call heading{
      call.language, call.host, "", {}, {1, std::vector<Column>(splines.size()), splines, {}}};
  TableView table(heading);
  Partition groups = groups_of(options, std::nullopt, table, wording_of(call.language), findings);
  if (groups.variables() != basis.size()) options.groups.fail("no spline may be left out");
  return options.size || !options.sizes.empty() ? named_by_bands(groups, basis) : groups;
}

GraphPrior fixed_graph_of(const Argument& graph, const Partition& groups,
                          const std::vector<std::string>& splines) {
  if (graph.value->is_text()) {
    const std::string& word = graph.value->texts.front();
    if (word != "empty" && word != "full") graph.expect(R"("empty", "full" or a matrix)");
    return GraphPrior::per_block(
        std::vector<double>(groups.blocks().size(), word == "full" ? 1 : 0));
  }
  const Matrix matrix = graph.rows() == groups.groups() && groups.groups() < count(splines)
                            ? graph.matrix_over(groups.group_names(), "group")
                            : graph.matrix_over(splines, "spline");
  try {
    return GraphPrior::per_block(fixed_blocks(matrix, groups));
  } catch (const InputError& error) {
    graph.fail(error.what());
  }
}

}  // namespace

Value smooth(const Call& call) {
  auto request = read_request<SmoothRequest>(call.arguments);
  check_count("basis", request.basis, 2, kMaxVariables);
  const TableView table(call, request.table);
  Findings findings;
  std::vector<double> grid = grid_of(request, table, findings);
  CurveData data = make_curve_data(table.matrix(), std::move(grid), request.basis, request.order);
  if (auto names = table.row_names(); !names.empty()) data.names = std::move(names);
  data.priors = request.curve_priors;
  request.spec.problem.places = table.places();
  if (!request.table.transpose && !request.table.no_transpose && looks_transposed(data.values)) {
    request.spec.problem.doubts.push_back(
        doubt("curves-in-columns",
              fmt::format("the table is read as {}, but looks transposed",
                          counted(data.values.rows(), "curve")),
              "give `transpose` if each curve is a column, or `no-transpose` if not"));
  }

  std::vector<std::string> splines(request.basis);
  for (int j = 0; j < request.basis; ++j) splines[j] = band_name(data.basis, j, j);
  const Partition groups = groups_of_splines(call, request, data.basis, splines, findings);
  set_variables(request, splines, groups);
  if (request.graph) request.spec.problem.theta = fixed_graph_of(request.graph, groups, splines);
  Value settled = Value::list();
  settled.set("basis", Value::whole(request.basis)).set("order", Value::whole(request.order));
  return run_fit(call, request, std::move(data), std::move(findings), settled);
}

}  // namespace blockggm::bindings
