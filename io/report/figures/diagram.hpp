#pragma once

#include <string>
#include <vector>

#include "io/report/figures/svg.hpp"

namespace blockggm::report {

/// A link that is neither selected nor this probable is left out.
inline constexpr double kLeastLinkProbability = 0.05;

/// Nodes and the links between them, before they have places.
struct Diagram {
  struct Node {
    std::string name;
    std::string group;  ///< Searched with the name. May be empty.
    std::string note;   ///< Follows the name in the node's tip.
    std::string colour;
    double size = 1;  ///< Its area, relative to the others'.
    bool is_ringed = false;
  };
  struct Link {
    int from = 0;
    int to = 0;
    double probability = 0;
    bool is_selected = false;
    double strength = 0;  ///< Decides its width and its pull. Not negative.
    const char* colour = "";
    std::string note;  ///< Follows the two names and the probability in the link's tip.
  };

  std::string unit;         ///< What a link is called, in the singular.
  std::vector<Node> nodes;  ///< Those that belong together should be near each other.
  std::vector<Link> links;
  std::vector<LegendEntry> legend;
  int most_links = 0;        ///< To be drawn.
  bool is_directed = false;  ///< Whether the links are arrows.
};

/// A force-directed drawing of the selected links, as large as its nodes need. The other links, and
/// names that have no room, are in it but hidden, for the page's script to show. Of too many links
/// it keeps the strongest that are selected, and then the most probable.
Svg draw_diagram(Diagram diagram);

}  // namespace blockggm::report
