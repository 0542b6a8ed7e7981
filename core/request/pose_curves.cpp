// Curves: their grid, the groups of their splines, and a graph that is held fixed.

#include "core/analysis/curve_bands.hpp"
#include "core/request/grouping.hpp"
#include "core/request/pose.hpp"
#include "core/request/settings.hpp"
#include "core/table/vocabulary.hpp"

namespace blockggm {
namespace {

bool runs_one_way(const std::vector<double>& points) {
  return std::is_sorted(points.begin(), points.end()) ||
         std::is_sorted(points.rbegin(), points.rend());
}

/// The columns that give grid points, and the others.
struct HeaderGrid {
  std::vector<double> points;
  std::vector<int> columns;
  std::vector<std::string> off_grid;

  /// Of those whose names start with `prefix`, if there is one.
  HeaderGrid(const CurveTable& table, const std::optional<std::string>& prefix) {
    for (int j = 0; j < count(table.points); ++j) {
      const std::optional<double>& point = table.points[j];
      if (!point || (prefix && prefix_of(table.columns[j]) != prefix)) {
        off_grid.push_back(table.columns[j]);
        continue;
      }
      points.push_back(*point);
      columns.push_back(j);
    }
  }

  static std::string prefix_of(const std::string& name) {
    return name.substr(0, name.find_first_of("0123456789+-."));
  }

  /// Names such as 0, 1, 2 or sample1, sample2 may merely count the columns.
  bool is_telling() const {
    return points.size() > off_grid.size() && runs_one_way(points) &&
           !(points.front() <= 1 && points.back() - points.front() == count(points) - 1);
  }
};

/// A name such as Brix2 has a number too. It is off the grid if it is spelt unlike most, and breaks
/// their order.
HeaderGrid header_grid(const CurveTable& table) {
  HeaderGrid all(table, std::nullopt);
  if (runs_one_way(all.points) || table.columns.empty()) return all;
  HeaderGrid alike(table, HeaderGrid::prefix_of(table.columns[table.columns.size() / 2]));
  return runs_one_way(alike.points) && 5 * alike.points.size() >= 4 * all.points.size() ? alike
                                                                                        : all;
}

/// Whether the curves seem to run down the columns, leaving aside a column such as a sorted
/// response.
bool seem_to_be_columns(const CurveTable& table, const HeaderGrid& header) {
  if (!header.is_telling()) return !table.grid_column.empty() || looks_transposed(table.values);
  return is_spectral_heading(table.grid_column) ||
         looks_transposed(table.values(counting(table.values.rows()), header.columns));
}

std::vector<double> grid_of(const Request& request, DataTable& source, const CurveTable& table,
                            Findings& findings) {
  const HeaderGrid header = header_grid(table);
  const bool may_hint = !request.either("transpose").has_value() && !table.is_transposed;
  const bool is_hinted = may_hint && seem_to_be_columns(table, header);
  const std::string hint =
      "the table looks transposed: if each curve is a column, give `transpose`";
  const char* unit = table.is_transposed ? "row" : "column";
  std::vector<std::string> off_grid = table.text_columns;
  if (!request.has("grid"))
    off_grid.insert(off_grid.end(), header.off_grid.begin(), header.off_grid.end());
  if (const bool is_one = off_grid.size() == 1; !off_grid.empty()) {
    throw Refusal(
        "no-grid",
        fmt::format("{}: the {} {} {} {} not give a grid point", source.name(), unit,
                    is_one ? "name" : "names", listed_in_quotes(off_grid), is_one ? "does" : "do"),
        fmt::format("leave {} out with `drop`, or give `grid`{}", is_one ? "it" : "them",
                    is_hinted ? "; " + hint : ""),
        off_grid);
  }

  std::vector<double> grid = request.has("grid") ? source.numbers(request["grid"]) : header.points;
  if (count(grid) != table.values.cols()) {
    throw Refusal(
        "bad-setting",
        fmt::format("{} has {}, but {} has {}", request["grid"].name, counted(count(grid), "point"),
                    source.name(), counted(table.values.cols(), unit)),
        is_hinted || (may_hint && count(grid) == table.values.rows()) ? hint : "");
  }
  if (!request.has("grid") && table.columns.empty()) {
    findings.push_back(
        note("numbered-grid", "the grid is taken to be 1, 2, 3, ...", "`grid` gives another"));
  }
  if (is_hinted) {
    findings.push_back(
        doubt("curves-in-columns",
              fmt::format("{} is read as {}, but the table looks transposed", source.name(),
                          counted(table.values.rows(), "curve")),
              "give `transpose` if each curve is a column, or `no-transpose` if not"));
  }
  if (!runs_one_way(grid)) {
    findings.push_back(warning("unordered-grid",
                               "the grid neither increases nor decreases, and is used as it is"));
  }
  return grid;
}

/// Each as NAME=FROM:TO, from that or from a pair of ends.
std::vector<std::string> interval_texts(const Argument& intervals) {
  std::vector<std::string> texts;
  const std::vector<std::string>& names = intervals.value->names;
  for (const Argument& item : intervals.items()) {
    const bool has_name = !names.empty() && !names[texts.size()].empty();
    std::string text = has_name ? names[texts.size()] + "=" : "";
    if (item.value->is_text()) {
      text += item.label();
    } else {
      const auto ends = item.as<std::vector<double>>();
      if (ends.size() != 2) item.expect("made of pairs, each with the two ends of an interval");
      text += fmt::format("{}{}{}", ends[0], ends[0] < 0 || ends[1] < 0 ? ":" : "-", ends[1]);
    }
    texts.push_back(std::move(text));
  }
  return texts;
}

GraphPrior fixed_graph(const Argument& graph, DataTable& table, const Partition& groups,
                       const std::vector<std::string>& splines, Findings& findings) {
  findings.push_back(note("fixed-graph", "the graph is held fixed, so its prior plays no part"));
  if (const std::string word = text_of(*graph.value); word == "empty" || word == "full") {
    return GraphPrior::per_block(
        std::vector<double>(groups.blocks().size(), word == "full" ? 1 : 0));
  }
  const LabelledMatrix matrix = table.matrix(graph);
  const bool is_over_groups = matrix.values.rows() == groups.groups() &&
                              (groups.groups() < count(splines) ||
                               NameOrder(groups.group_names(), matrix.names()).absent.empty());
  const Matrix cells = is_over_groups ? matrix.over(groups.group_names(), "group", findings)
                                      : matrix.over(splines, "spline", findings);
  return GraphPrior::per_block(
      concerning(matrix.source, [&] { return fixed_blocks(cells, groups); }));
}

}  // namespace

PosedProblem pose_curves(Request& request, DataTable& table, Findings& findings,
                         std::vector<std::string> splines) {
  CurveTable curves = table.curves();
  std::vector<double> grid = grid_of(request, table, curves, findings);
  CurveData data = make_curve_data(std::move(curves.values), std::move(grid),
                                   request.get<int>("basis"), request.get<int>("order"));
  if (count(curves.names) == data.values.rows() && repeated_among(curves.names).empty())
    data.names = std::move(curves.names);
  data.priors = request.filled<CurvePriors>();

  const bool are_bands = splines.empty();
  for (int j = 0; are_bands && j < data.basis.size(); ++j)
    splines.push_back(band_name(data.basis, j, j));
  std::optional<Partition> groups;
  if (const Argument intervals = request["group-intervals"]) {
    groups = partition_by_intervals(interval_texts(intervals), data.basis, findings);
  } else if (const auto labels = Grouping(request, table, findings, splines).labels(splines, {});
             !labels.empty()) {
    if (std::ranges::count(labels, "") > 0) request["groups"].fail("no spline may be left out");
    groups = Partition::from_labels(labels);
    if (are_bands && !request.has("groups")) groups = named_by_bands(*groups, data.basis);
  }

  Spec spec = spec_over(request, table, splines, groups, findings);
  spec.problem.places = table.places();
  if (const Argument graph = request["graph"]) {
    const Partition blocks = groups.value_or(Partition::singletons(splines));
    spec.problem.theta = fixed_graph(graph, table, blocks, splines, findings);
    request.settle("theta-value", theta_digest(spec.problem.theta, blocks, splines));
  }
  return {std::move(spec), std::move(data)};
}

}  // namespace blockggm
