#include "io/export/formats.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/export/listings.hpp"
#include "io/export/tables.hpp"

namespace blockggm {

void write_csv(std::ostream& out, const Listing& listing) {
  out << fmt::format("{},{}\n", fmt::join(listing.labels, ","), fmt::join(listing.numbers, ","));
  listing.visit_rows([&](const Listing::Labels& labels, const std::vector<double>& numbers) {
    for (int k = 0; k < count(labels); ++k) out << (k == 0 ? "" : ",") << csv_text(labels[k]);
    for (const double number : numbers) out << ',' << csv_number(number);
    out << '\n';
  });
}

void write_edges_csv(std::ostream& out, const StoredFit& fit) {
  write_csv(out, edge_listing(fit));
}

void write_blocks_csv(std::ostream& out, const StoredFit& fit) {
  write_csv(out, block_listing(fit));
}

void write_nodes_csv(std::ostream& out, const StoredFit& fit) {
  write_csv(out, node_listing(fit));
}

void write_effects_csv(std::ostream& out, const StoredFit& fit) {
  write_csv(out, effect_listing(fit));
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
  out << R"(<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="name" for="node" attr.name="name" attr.type="string"/>
  <key id="group" for="node" attr.name="group" attr.type="string"/>
  <key id="probability" for="edge" attr.name="probability" attr.type="double"/>
  <key id="partial" for="edge" attr.name="partial_correlation" attr.type="double"/>
  <graph edgedefault="undirected">
)";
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
                         i, j, edges.inclusion.probability[block],
                         posterior.partial_correlation(i, j))
          << '\n';
    });
  }
  out << "  </graph>\n</graphml>\n";
}

void write_scores_csv(std::ostream& out, const StoredStudy& study) {
  write_csv(out, score_listing(study));
}

}  // namespace blockggm
