#include "io/export/formats.hpp"

#include <fmt/format.h>

#include <limits>

#include "io/export/tables.hpp"

namespace blockggm {
namespace {

void end_csv_row(std::ostream& out, const std::vector<double>& numbers) {
  for (const double number : numbers) out << ',' << csv_number(number);
  out << '\n';
}

const std::string& group_name_of(const Partition& partition, int variable) {
  return partition.group_names()[partition.group_of(variable)];
}

}  // namespace

void write_edges_csv(std::ostream& out, const StoredFit& fit) {
  const PosteriorSummary& posterior = fit.posterior;
  const MatrixInterval& interval = posterior.partial_correlation_interval;
  const auto entry = [](const Matrix& matrix, int i, int j) {
    return matrix.size() == 0 ? std::numeric_limits<double>::quiet_NaN() : matrix(i, j);
  };
  out << "from,to,from_group,to_group,probability,mcse,selected,partial_correlation,lower,upper\n";
  const BlockEvidence& edges = posterior.edges();
  for (const int block : blocks_by_probability(edges)) {
    edges.partition.for_each_edge(block, [&](int i, int j) {
      out << csv_text(posterior.variables[i]) << ',' << csv_text(posterior.variables[j]) << ','
          << csv_text(group_name_of(posterior.partition, i)) << ','
          << csv_text(group_name_of(posterior.partition, j));
      end_csv_row(out, {edges.inclusion.probability[block], edges.inclusion.error[block],
                        static_cast<double>(fit.selected_edges.present[block]),
                        posterior.partial_correlation(i, j), entry(interval.lower, i, j),
                        entry(interval.upper, i, j)});
    });
  }
}

void write_blocks_csv(std::ostream& out, const StoredFit& fit) {
  const PosteriorSummary& posterior = fit.posterior;
  const InclusionEstimate& inclusion = posterior.inclusion;
  const std::vector<std::string>& names = posterior.partition.group_names();
  const std::vector<std::uint8_t> unsettled = posterior.reruns(fit.selection).unsettled;
  const std::vector<double> density = posterior.block_density();
  out << "from,to,probability,mcse,selected,unsettled,bayes_factor,prior,rhat,edges"
      << (posterior.sparse_edges ? ",density\n" : "\n");
  for (const int block : blocks_by_probability(posterior)) {
    const auto [first, second] = posterior.partition.blocks()[block];
    out << csv_text(names[first]) << ',' << csv_text(names[second]);
    std::vector<double> row{inclusion.probability[block],
                            inclusion.error[block],
                            static_cast<double>(fit.selected.present[block]),
                            static_cast<double>(unsettled[block]),
                            bayes_factor(inclusion.probability[block], posterior.prior[block]),
                            posterior.prior[block],
                            inclusion.rhat[block],
                            static_cast<double>(posterior.partition.edges_in(block))};
    if (posterior.sparse_edges) row.push_back(density[block]);
    end_csv_row(out, row);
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
               escape_markup(group_name_of(posterior.partition, i)))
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
  const StudyLayout& layout = study.layout;
  out << "method,replicate,scenario";
  for (const std::string& score : score_names()) out << ',' << score;
  out << '\n';
  for (int method = 0; method < count(layout.methods); ++method) {
    for (int replicate = 0; replicate < count(layout.replicates); ++replicate) {
      if (!study.has_fit(method, replicate)) continue;
      out << csv_text(layout.methods[method]) << ',' << csv_text(layout.replicates[replicate])
          << ',' << csv_text(layout.scenarios[replicate]);
      for (const std::string& score : score_names()) {
        out << ',' << csv_number(study.scores.at(score)(method, replicate));
      }
      out << '\n';
    }
  }
}

}  // namespace blockggm
