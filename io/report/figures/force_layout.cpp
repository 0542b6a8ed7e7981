#include "io/report/figures/force_layout.hpp"

#include <algorithm>
#include <boost/graph/fruchterman_reingold.hpp>
#include <cmath>
#include <numbers>
#include <numeric>

#include "io/report/figures/plot.hpp"

namespace blockggm::report {
namespace {

/// All that the layout asks of a graph. Boost's own graphs would bring in several times the
/// headers, which the R package has to carry.
struct SpringGraph {
  using vertex_descriptor = int;
  using edge_descriptor = Spring;
  using vertex_iterator = std::vector<int>::const_iterator;
  using edge_iterator = std::vector<Spring>::const_iterator;
  using directed_category = boost::undirected_tag;
  using edge_parallel_category = boost::allow_parallel_edge_tag;
  using traversal_category = boost::edge_list_graph_tag;

  friend auto vertices(const SpringGraph& graph) {
    return std::pair(graph.nodes.begin(), graph.nodes.end());
  }
  friend auto edges(const SpringGraph& graph) {
    return std::pair(graph.springs.begin(), graph.springs.end());
  }
  friend double num_vertices(const SpringGraph& graph) {
    return static_cast<double>(graph.nodes.size());
  }
  friend int source(const Spring& spring, const SpringGraph& /*graph*/) { return spring.from; }
  friend int target(const Spring& spring, const SpringGraph& /*graph*/) { return spring.to; }

  std::vector<int> nodes;
  std::vector<Spring> springs;
};

/// Boost's square, with lengths that are quicker to compute and never 0, since it divides by them.
struct LayoutPlane : boost::square_topology<> {
  using square_topology::square_topology;

  static double norm(const point_difference_type& step) {
    return std::sqrt(dot(step, step) + 1e-18);
  }
  double distance(const point_type& a, const point_type& b) const { return norm(difference(a, b)); }
};

std::vector<Point> fill_unit_square(const std::vector<LayoutPlane::point_type>& places) {
  Range x;
  Range y;
  for (const auto& place : places) {
    x.include({place[0]});
    y.include({place[1]});
  }
  const auto share = [](double value, const Range& range) {
    return range.high > range.low ? (value - range.low) / (range.high - range.low) : 0.5;
  };
  std::vector<Point> points;
  points.reserve(places.size());
  for (const auto& place : places) points.push_back({share(place[0], x), share(place[1], y)});
  return points;
}

}  // namespace

std::vector<Point> force_layout(int nodes, const std::vector<Spring>& springs) {
  if (nodes == 0) return {};
  SpringGraph graph{std::vector<int>(nodes), springs};
  std::iota(graph.nodes.begin(), graph.nodes.end(), 0);
  constexpr double kPullOnNode = 4;  // The mean, at unit length.
  double total = 0;
  for (const Spring& spring : springs) total += spring.weight;
  const double stiffness = total > 0 ? kPullOnNode * nodes / (2 * total) : 0;

  // With no springs, the nodes would fill a disc of this radius.
  const double radius = std::sqrt(nodes);
  std::vector<LayoutPlane::point_type> places(nodes);
  for (const int node : graph.nodes) {
    const double angle = 2 * std::numbers::pi * node / nodes;
    const double reach = radius * (0.5 + std::fmod(node * std::numbers::phi, 1) / 2);
    places[node][0] = reach * std::cos(angle);
    places[node][1] = reach * std::sin(angle);
  }

  const LayoutPlane plane(2 * radius);
  std::vector<LayoutPlane::point_difference_type> steps(nodes);
  const auto attraction = [&](const Spring& spring, double, double length, const SpringGraph&) {
    return stiffness * spring.weight * length * length;
  };
  const auto repulsion = [](int, int, double, double length, const SpringGraph&) {
    return 1 / length;
  };
  // A pull toward the centre keeps parts that are not connected from drifting to the walls.
  const auto all_forces = [&](const SpringGraph&, auto repel) {
    boost::all_force_pairs()(graph, repel);
    for (const int node : graph.nodes)
      steps[node] -= plane.difference(places[node], plane.origin());
  };
  // A round visits every pair of nodes, so large graphs get fewer.
  const auto rounds = static_cast<std::size_t>(std::clamp(1e8 / nodes / nodes, 30.0, 500.0));
  boost::fruchterman_reingold_force_directed_layout(
      graph, places.data(), plane, attraction, repulsion, all_forces,
      boost::linear_cooling<double>(rounds, radius / 5), steps.data());
  return fill_unit_square(places);
}

}  // namespace blockggm::report
