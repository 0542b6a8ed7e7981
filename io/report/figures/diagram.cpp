#include "io/report/figures/diagram.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

#include "core/base/matrix.hpp"
#include "core/posterior/selection.hpp"
#include "io/export/text.hpp"
#include "io/report/figures/colours.hpp"
#include "io/report/figures/force_layout.hpp"
#include "io/report/figures/node_labels.hpp"

namespace blockggm::report {
namespace {

constexpr const char* kHiddenShape = R"( display="none")";
constexpr const char* kDottedShape = R"( stroke-dasharray="1 3")";

/// The highest stop of the slider at which a link is shown.
int whole_percent(double probability) {
  return static_cast<int>(std::fmin(std::fmax(100 * probability + 1e-6, 0), 100));
}

/// What the script needs to say how many links there are, counting those that are not drawn.
std::string link_census(const Diagram& diagram) {
  std::vector<int> at_least(101);
  int selected = 0;
  int cut = 100;
  for (const Diagram::Link& link : diagram.links) {
    const int percent = whole_percent(link.probability);
    ++at_least[percent];
    selected += link.is_selected ? 1 : 0;
    if (link.is_selected) cut = std::min(cut, percent);
  }
  std::partial_sum(at_least.rbegin(), at_least.rend(), at_least.rbegin());
  return fmt::format(
      R"(data-unit="{}" data-selected="{}" data-cut="{}" data-least="{}" data-counts="{}" )"
      R"(data-join="{}")",
      diagram.unit, selected, cut, whole_percent(kLeastLinkProbability), fmt::join(at_least, " "),
      diagram.is_directed ? "→" : "–");
}

/// Two thirds of the way along, where no node covers it and the opposite arrow's lies elsewhere.
std::string arrow_head(Point from, Point to) {
  const double length = std::fmax(std::hypot(to.x - from.x, to.y - from.y), 1);
  const double x = 5 * (to.x - from.x) / length;
  const double y = 5 * (to.y - from.y) / length;
  return fmt::format("M{:.1f} {:.1f}m{:.1f} {:.1f}l{:.1f} {:.1f}l{:.1f} {:.1f}",
                     std::lerp(from.x, to.x, 0.67), std::lerp(from.y, to.y, 0.67), -2 * x - y,
                     x - 2 * y, 2 * x + y, 2 * y - x, y - 2 * x, -x - 2 * y);
}

class DiagramDrawing {
 public:
  explicit DiagramDrawing(Diagram diagram)
      : census_(link_census(diagram)), diagram_(std::move(diagram)) {
    const int nodes = count(diagram_.nodes);
    font_ = nodes <= 40 ? Svg::kFontSize : nodes <= 120 ? 11 : 9;
    keep_best_links();
    measure_nodes();
    place_nodes();
  }

  Svg draw() const {
    Svg svg(size_.x, size_.y);
    svg.open("svg",
             fmt::format(R"(class="diagram" width="{0}" height="{1}" viewBox="0 0 {0} {1}" {2})",
                         size_.x, size_.y, census_));
    draw_links(svg);
    draw_nodes(svg);
    svg.close("svg");
    svg.legend(diagram_.legend);
    return svg;
  }

 private:
  void keep_best_links() {
    const auto rank = [](const Diagram::Link& link) {
      return std::tuple(link.is_selected, link.is_selected ? 0 : link.probability, link.strength);
    };
    std::vector<Diagram::Link>& links = diagram_.links;
    std::stable_sort(links.begin(), links.end(),
                     [&](const auto& a, const auto& b) { return rank(a) > rank(b); });
    links.resize(std::min(count(links), diagram_.most_links));
    for (const Diagram::Link& link : links) strongest_ = std::fmax(strongest_, link.strength);
  }

  void measure_nodes() {
    const int nodes = count(diagram_.nodes);
    const double typical = std::clamp(64 / std::sqrt(nodes), 3.0, 9.0);
    double area = 0;
    for (const Diagram::Node& node : diagram_.nodes) {
      const double radius = typical * std::clamp(std::sqrt(node.size), 0.6, 2.5);
      const double outer = radius + (node.is_ringed ? 4 : 1);
      const double name = Svg::label_width({node.name}) * font_ / Svg::kFontSize;
      radii_.push_back(radius);
      boxes_.push_back({{}, outer + 1, outer + name + 3, std::max(outer + 1, 0.62 * font_)});
      area += 2 * boxes_.back().half_height * (2 * outer + name);
    }
    const bool is_small = nodes <= 40 && area < 0.2 * 540 * 500;
    size_ = is_small ? Point{540, 500} : Point{1120, nodes <= 60 ? 620.0 : 800.0};
  }

  void place_nodes() {
    std::vector<Spring> springs;
    springs.reserve(diagram_.links.size());
    for (const Diagram::Link& link : diagram_.links) {
      // Squares let the few strong links shape the picture, and not the many weak ones.
      springs.push_back({link.from, link.to, std::pow(share(link), 2)});
    }
    const std::vector<Point> places = force_layout(count(boxes_), springs);
    constexpr double kBorder = 24;
    double width = size_.x - 2 * kBorder;
    for (int node = 0; node < count(boxes_); ++node) {
      const double room = size_.x - kBorder - boxes_[node].right;
      if (places[node].x * width > room) width = room / places[node].x;
    }
    for (int node = 0; node < count(boxes_); ++node) {
      boxes_[node].centre = {kBorder + width * places[node].x,
                             std::lerp(kBorder, size_.y - kBorder, places[node].y)};
    }
    part_boxes(boxes_, size_);
  }

  double share(const Diagram::Link& link) const {
    return strongest_ > 0 ? std::fmax(link.strength / strongest_, 0) : 1;
  }

  void draw_links(Svg& svg) const {
    const auto selected = std::ranges::count(diagram_.links, true, &Diagram::Link::is_selected);
    const double room = size_.x / 4 / std::fmax(static_cast<double>(selected), 1);
    const double weight = std::clamp(std::sqrt(room), 0.7, 1.3);
    svg.open("g", R"(class="links" fill="none")");
    for (auto link = diagram_.links.rbegin(); link != diagram_.links.rend(); ++link) {
      const Point from = boxes_[link->from].centre;
      const Point to = boxes_[link->to].centre;
      svg.path(fmt::format("M{:.1f} {:.1f}L{:.1f} {:.1f}", from.x, from.y, to.x, to.y) +
                   (diagram_.is_directed ? arrow_head(from, to) : ""),
               fmt::format(R"(stroke="{}" stroke-width="{:.2g}" stroke-opacity="{:.2g}" )"
                           R"(data-link="{} {} {}"{})",
                           link->colour, weight * (0.7 + 4 * share(*link)),
                           std::min(0.28 * weight + 0.8 * share(*link), 0.85), link->from, link->to,
                           whole_percent(link->probability),
                           !link->is_selected                 ? kHiddenShape
                           : is_under_half(link->probability) ? kDottedShape
                                                              : ""),
               fmt::format("probability {:.3f}, {}", link->probability, link->note));
    }
    svg.close("g");
  }

  /// The nodes with the strongest links have the first claim to a name, and are drawn on top.
  void draw_nodes(Svg& svg) const {
    std::vector<double> pull(boxes_.size());
    for (const Diagram::Link& link : diagram_.links) {
      for (const int end : {link.from, link.to}) pull[end] += link.is_selected ? share(link) : 0;
    }
    std::vector<int> ranked(boxes_.size());
    std::iota(ranked.begin(), ranked.end(), 0);
    std::stable_sort(ranked.begin(), ranked.end(), [&](int a, int b) { return pull[a] > pull[b]; });
    std::vector<NodeBox> claims;
    claims.reserve(ranked.size());
    for (const int node : ranked) claims.push_back(boxes_[node]);
    const std::vector<double> zooms = zoom_to_show(claims);
    svg.open("g", fmt::format(R"(class="nodes" font-size="{}" stroke="#fff" paint-order="stroke" )"
                              R"(stroke-width="3")",
                              font_));
    for (int rank = count(ranked) - 1; rank >= 0; --rank) draw_node(svg, ranked[rank], zooms[rank]);
    svg.close("g");
  }

  void draw_node(Svg& svg, int number, double zoom) const {
    const Diagram::Node& node = diagram_.nodes[number];
    const NodeBox& box = boxes_[number];
    svg.open("g",
             fmt::format(R"svg(transform="translate({:.1f} {:.1f})" data-node="{}" )svg"
                         R"(data-zoom="{:.2f}" data-name="{}" data-group="{}")",
                         box.centre.x, box.centre.y, number, std::ceil(100 * zoom) / 100,
                         escape_markup(node.name), escape_markup(node.group)),
             node.name + node.note);
    if (node.is_ringed) svg.circle({}, radii_[number] + 3, stroke(kInk, 1.4));
    svg.circle({}, radii_[number], fill(node.colour));
    svg.label({box.left, 0}, node.name, Anchor::kStart, 0, zoom > 1 ? kHiddenShape : "");
    svg.close("g");
  }

  std::string census_;
  Diagram diagram_;
  double font_ = 0;
  double strongest_ = 0;
  Point size_;
  std::vector<double> radii_;
  std::vector<NodeBox> boxes_;
};

}  // namespace

Svg draw_diagram(Diagram diagram) {
  return DiagramDrawing(std::move(diagram)).draw();
}

}  // namespace blockggm::report
