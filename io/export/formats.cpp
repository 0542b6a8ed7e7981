#include "io/export/formats.hpp"

#include <fmt/format.h>

#include "io/export/text.hpp"

namespace blockggm {

void write_csv(std::ostream& out, const Listing& listing) {
  const auto write_line = [&](const auto& label, const auto& number) {
    for (int k = 0; k < count(listing.labels); ++k)
      out << (k == 0 ? "" : ",") << csv_text(label(listing.labels[k]));
    for (const auto& column : listing.numbers) out << ',' << number(column);
    out << '\n';
  };
  write_line([](const auto& label) { return label.name; },
             [](const auto& column) { return csv_text(column.first); });
  for (const auto& place : listing.places) {
    write_line(
        [&](const auto& label) { return label.at(place); },
        [&](const auto& column) { return csv_number(column.second(place.first, place.second)); });
  }
}

// Names are not guarded against spreadsheets here, for they must match the table's when read back.
void write_groups_csv(std::ostream& out, const StoredFit& fit) {
  const PosteriorSummary& posterior = fit.posterior;
  out << "variable,group\n";
  for (int j = 0; j < count(posterior.variables); ++j) {
    out << csv_field(posterior.variables[j]) << ','
        << csv_field(posterior.partition.group_name_of(j)) << '\n';
  }
}

void write_graphml(std::ostream& out, const StoredFit& fit) {
  const PosteriorSummary& posterior = fit.posterior;
  out << fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="name" for="node" attr.name="name" attr.type="string"/>
  <key id="group" for="node" attr.name="group" attr.type="string"/>
  <key id="probability" for="edge" attr.name="probability" attr.type="double"/>
  <key id="partial" for="edge" attr.name="{}" attr.type="double"/>
  <graph edgedefault="{}directed">
)",
                     posterior.weight_name(), posterior.partition.is_directed() ? "" : "un");
  for (int i = 0; i < count(posterior.variables); ++i) {
    out << fmt::format(
               R"(    <node id="n{}"><data key="name">{}</data><data key="group">{}</data></node>)",
               i, escape_markup(posterior.variables[i]),
               escape_markup(posterior.partition.group_name_of(i)))
        << '\n';
  }
  const BlockEvidence& edges = posterior.edges();
  for (int block = 0; block < count(fit.selected_edges.present); ++block) {
    if (fit.selected_edges.present[block] == 0) continue;
    edges.partition.for_each_edge(block, [&](int i, int j) {
      out << fmt::format(R"(    <edge source="n{}" target="n{}"><data key="probability">{:.6g})"
                         R"(</data><data key="partial">{:.6g}</data></edge>)",
                         i, j, edges.inclusion.probability[block], posterior.edge_weight(i, j))
          << '\n';
    });
  }
  out << "  </graph>\n</graphml>\n";
}

}  // namespace blockggm
