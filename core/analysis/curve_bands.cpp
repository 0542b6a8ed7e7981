#include "core/analysis/curve_bands.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "core/base/words.hpp"
#include "core/graph/block_graph.hpp"

namespace blockggm {
namespace {

struct DomainInterval {
  std::string name;
  double lower = 0;
  double upper = 0;
};

[[noreturn]] void refuse_interval(const std::string& text, const std::string& cause,
                                  const char* remedy = "change `group-intervals`") {
  throw Refusal("bad-setting", in_quotes(text) + " " + cause, remedy);
}

DomainInterval parse_domain_interval(const std::string& text) {
  const auto equals = text.rfind('=');
  std::string range = text.substr(equals == std::string::npos ? 0 : equals + 1);
  std::erase(range, ' ');
  for (const std::string_view mark : {"..", "–"}) {
    if (const auto at = range.find(mark); at != std::string::npos)
      range.replace(at, mark.size(), ":");
  }
  const char* end = range.data() + range.size();
  double from = 0;
  double to = 0;
  auto parsed = std::from_chars(range.data(), end, from);
  const bool has_start = parsed.ec == std::errc() && (*parsed.ptr == '-' || *parsed.ptr == ':');
  if (has_start) parsed = std::from_chars(parsed.ptr + 1, end, to);
  if (!has_start || parsed.ec != std::errc() || parsed.ptr != end || std::isnan(from - to)) {
    refuse_interval(text, "is not an interval such as 1018-1089 or sugars=1018-1089");
  }
  const std::string name = text.substr(0, equals);
  return {name.empty() ? range : name, std::min(from, to), std::max(from, to)};
}

// Returns the names that it gave.
std::vector<std::string> label_uncovered(std::vector<std::string>& labels,
                                         const SplineBasis& basis) {
  std::vector<std::string> names;
  for (int first = 0; first < count(labels); ++first) {
    if (!labels[first].empty()) continue;
    int last = first;
    while (last + 1 < count(labels) && labels[last + 1].empty()) ++last;
    names.push_back(band_name(basis, first, last));
    std::fill(labels.begin() + first, labels.begin() + last + 1, names.back());
  }
  return names;
}

}  // namespace

std::string band_name(const SplineBasis& basis, int first, int last) {
  const std::vector<double> edges = basis.band_edges();
  // The first band is the narrowest, and its width gets two digits.
  const int decimals =
      std::max(0, 1 - static_cast<int>(std::floor(std::log10(edges[1] - edges[0]))));
  return fmt::format("{:.{}f}{}{:.{}f}", edges[first], decimals, edges.front() < 0 ? ".." : "-",
                     edges[last + 1], decimals);
}

Partition named_by_bands(const Partition& consecutive, const SplineBasis& basis) {
  std::vector<std::string> labels;
  for (int group = 0; group < consecutive.groups(); ++group) {
    const auto members = consecutive.members(group);
    labels.insert(labels.end(), members.size(), band_name(basis, members.front(), members.back()));
  }
  return Partition::from_labels(labels);
}

Partition partition_by_intervals(const std::vector<std::string>& intervals,
                                 const SplineBasis& basis, Findings& findings) {
  std::vector<std::string> labels(basis.size());
  std::vector<DomainInterval> earlier;
  for (const std::string& text : intervals) {
    const DomainInterval interval = parse_domain_interval(text);
    for (const DomainInterval& other : earlier) {
      if (std::max(interval.lower, other.lower) < std::min(interval.upper, other.upper)) {
        refuse_interval(text, "overlaps " + in_quotes(other.name));
      }
    }
    earlier.push_back(interval);
    int held = 0;
    for (int j = 0; j < basis.size(); ++j) {
      const double centre = basis.centre(j);
      if (!labels[j].empty() || centre < interval.lower || centre > interval.upper) continue;
      labels[j] = interval.name;
      ++held;
    }
    if (held == 0) {
      refuse_interval(
          text,
          fmt::format("holds the centre of no spline (the {} span {})",
                      counted(basis.size(), "spline"), band_name(basis, 0, basis.size() - 1)),
          "widen it in `group-intervals`, or raise `basis`");
    }
  }
  if (const auto uncovered = label_uncovered(labels, basis); !uncovered.empty()) {
    findings.push_back(
        note("uncovered-bands",
             fmt::format("each stretch outside the intervals is a group of its own: {}",
                         listed(uncovered))));
  }
  return Partition::from_labels(labels);
}

std::vector<double> fixed_blocks(const Matrix& matrix, const Partition& partition) {
  if ((matrix.array() != 0 && matrix.array() != 1).any())
    throw Refusal("bad-graph", "every cell must be 0 or 1");
  if (matrix.rows() == partition.variables()) {
    const BlockGraph graph = BlockGraph::from_graph(partition, Graph::from_adjacency(matrix));
    return {graph.indicators().begin(), graph.indicators().end()};
  }
  if (matrix.rows() != partition.groups()) {
    throw Refusal("bad-graph",
                  fmt::format("it has {}, but there are {} in {}", counted(matrix.rows(), "row"),
                              counted(partition.variables(), "spline"),
                              counted(partition.groups(), "group")));
  }
  std::vector<double> present;
  present.reserve(partition.blocks().size());
  for (const Block& block : partition.blocks())
    present.push_back(matrix(block.first, block.second));
  return present;
}

}  // namespace blockggm
