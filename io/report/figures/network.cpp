#include "io/report/figures/network.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "io/export/text.hpp"
#include "io/report/figures/colours.hpp"
#include "io/report/figures/plot.hpp"

namespace blockggm::report {
namespace {

constexpr double kRingRadius = 195;
constexpr int kMostNamedNodes = 70;

/// Places on the circle, as shares of a turn clockwise from the top.
struct Ring {
  Ring(const Partition& partition, double margin)
      : centre(kRingRadius + margin), turns(partition.variables()) {
    const int p = partition.variables();
    const double gap = partition.groups() < p ? 0.8 : 0;
    slot = 1 / (p + gap * partition.groups());
    double turn = (gap + 1) * slot / 2;
    for (int group = 0; group < partition.groups(); ++group, turn += gap * slot) {
      for (const int variable : partition.members(group)) {
        turns[variable] = turn;
        turn += slot;
      }
    }
  }

  Point at(double turn, double radius = kRingRadius) const {
    const double angle = 2 * std::numbers::pi * turn;
    return {centre + radius * std::sin(angle), centre - radius * std::cos(angle)};
  }

  /// Outward from the circle, and never upside down.
  void label(Svg& svg, double turn, const std::string& text) const {
    const bool right = turn <= 0.5;
    svg.label(at(turn, kRingRadius + 13), text, right ? Anchor::kStart : Anchor::kEnd,
              360 * turn + (right ? -90 : 90));
  }

  double centre;
  double slot = 0;
  std::vector<double> turns;
};

std::string edge_tip(const PosteriorSummary& posterior, int i, int j) {
  std::string tip = fmt::format("{} – {}: {}", posterior.variables[i], posterior.variables[j],
                                fixed_number(posterior.partial_correlation(i, j)));
  const MatrixInterval& interval = posterior.partial_correlation_interval;
  if (interval.lower.size() == 0) return tip;
  return fmt::format("{} ({}, {})", tip, fixed_number(interval.lower(i, j)),
                     fixed_number(interval.upper(i, j)));
}

void draw_ring_edges(Svg& svg, const Ring& ring, const PosteriorSummary& posterior,
                     const Graph& graph) {
  const auto edges = strongest_edges(graph, posterior.partial_correlation, kMostNetworkEdges);
  const double crowding = std::clamp(std::sqrt(120.0 / std::max(count(edges), 1)), 0.35, 1.6);
  for (auto edge = edges.rbegin(); edge != edges.rend(); ++edge) {
    const auto [i, j] = *edge;
    const double value = posterior.partial_correlation(i, j);
    const Point from = ring.at(ring.turns[i]);
    const Point to = ring.at(ring.turns[j]);
    // Longer chords bend further toward the centre.
    const double length = std::hypot(from.x - to.x, from.y - to.y) / (2 * kRingRadius);
    const double pull = 0.12 + 0.75 * length;
    svg.path(fmt::format("M{:.1f} {:.1f}Q{:.1f} {:.1f} {:.1f} {:.1f}", from.x, from.y,
                         std::lerp((from.x + to.x) / 2, ring.centre, pull),
                         std::lerp((from.y + to.y) / 2, ring.centre, pull), to.x, to.y),
             stroke(value < 0 ? kNegative : kPositive, crowding * (0.6 + 4 * std::abs(value)),
                    std::min(0.25 + std::abs(value), 0.85)),
             edge_tip(posterior, i, j));
  }
  if (edges.empty())
    svg.text({ring.centre, ring.centre}, "no edges", Anchor::kMiddle, 0, fill(kMuted));
}

}  // namespace

std::vector<std::pair<int, int>> strongest_edges(const Graph& graph, const Matrix& weights,
                                                 int most) {
  std::vector<std::pair<int, int>> edges;
  for (int i = 0; i < graph.nodes(); ++i) {
    for (const int j : graph.neighbours(i)) {
      if (i < j) edges.emplace_back(i, j);
    }
  }
  std::stable_sort(edges.begin(), edges.end(), [&](const auto& a, const auto& b) {
    return std::abs(weights(a.first, a.second)) > std::abs(weights(b.first, b.second));
  });
  edges.resize(std::min(most, count(edges)));
  return edges;
}

Svg network(const PosteriorSummary& posterior, const Graph& graph) {
  const Partition& partition = posterior.partition;
  const std::vector<std::string>& groups = partition.group_names();
  const bool names_nodes = partition.variables() <= kMostNamedNodes;
  const Ring ring(partition, 20 + Svg::label_width(names_nodes ? posterior.variables : groups));
  Svg svg(2 * ring.centre, 2 * ring.centre);
  draw_ring_edges(svg, ring, posterior, graph);

  const double circumference = 2 * std::numbers::pi * kRingRadius;
  const double radius = std::clamp(0.42 * ring.slot * circumference, 2.0, 8.0);
  std::vector<LegendEntry> legend;
  double last_label = -1;
  for (int group = 0; group < partition.groups(); ++group) {
    const std::span<const int> members = partition.members(group);
    for (const int i : members) {
      svg.circle(ring.at(ring.turns[i]), radius, fill(category_colour(group)),
                 fmt::format("{} ({})", posterior.variables[i], groups[group]));
      if (names_nodes) ring.label(svg, ring.turns[i], posterior.variables[i]);
    }
    legend.push_back({groups[group], category_colour(group)});
    const double middle = (ring.turns[members.front()] + ring.turns[members.back()]) / 2;
    if (names_nodes || (middle - last_label) * circumference < Svg::kFontSize + 2) continue;
    ring.label(svg, middle, groups[group]);
    last_label = middle;
  }
  if (names_nodes && partition.groups() < partition.variables()) svg.legend(legend);
  return svg;
}

Svg interval_plot(const PosteriorSummary& posterior,
                  const std::vector<std::pair<int, int>>& edges) {
  const MatrixInterval& interval = posterior.partial_correlation_interval;
  const bool has_intervals = interval.lower.size() > 0;
  PlotAxis x{"partial correlation", {0, 0}};
  std::vector<std::string> names;
  for (const auto& [i, j] : edges) {
    x.range.include({posterior.partial_correlation(i, j)});
    if (has_intervals) x.range.include({interval.lower(i, j), interval.upper(i, j)});
    names.push_back(shorten_pair(posterior.variables[i] + " – " + posterior.variables[j], 39));
  }
  x.range = x.range.padded();
  // A pair of names needs more room than an axis gives a label.
  double margin = 0;
  for (const std::string& name : names) margin = std::max(margin, 16 + Svg::text_width(name));
  Plot plot({std::max(540.0, margin + 280),
             54 + std::clamp(420.0 / count(edges), 17.0, 30.0) * count(edges)},
            x, {"", {}, std::vector<std::string>(edges.size())}, margin);
  plot.rule(0, stroke(kMuted));
  for (int row = 0; row < count(edges); ++row) {
    const auto [i, j] = edges[row];
    const double value = posterior.partial_correlation(i, j);
    const char* colour = value < 0 ? kNegative : kPositive;
    plot.text({margin - 7, plot.at(0, row).y}, names[row], Anchor::kEnd);
    if (has_intervals) {
      plot.line({plot.at(interval.lower(i, j), row), plot.at(interval.upper(i, j), row)},
                stroke(colour, 2.5, 0.55));
    }
    plot.circle(plot.at(value, row), 3.6, fill(colour), edge_tip(posterior, i, j));
  }
  return plot;
}

}  // namespace blockggm::report
