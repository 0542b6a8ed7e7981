#include "io/export/listings.hpp"

#include <limits>

#include "io/export/tables.hpp"

namespace blockggm {
namespace {

void visit_edge_rows(const StoredFit& fit, const Listing::Visitor& visit) {
  const PosteriorSummary& posterior = fit.posterior;
  const MatrixInterval& interval = posterior.partial_correlation_interval;
  const auto entry = [](const Matrix& matrix, int i, int j) {
    return matrix.size() == 0 ? std::numeric_limits<double>::quiet_NaN() : matrix(i, j);
  };
  const BlockEvidence& edges = posterior.edges();
  for (const int block : blocks_by_probability(edges)) {
    edges.partition.for_each_edge(block, [&](int i, int j) {
      visit({posterior.variables[i], posterior.variables[j], posterior.partition.group_name_of(i),
             posterior.partition.group_name_of(j)},
            {edges.inclusion.probability[block], edges.inclusion.error[block],
             static_cast<double>(fit.selected_edges.present[block]),
             posterior.partial_correlation(i, j), entry(interval.lower, i, j),
             entry(interval.upper, i, j)});
    });
  }
}

void visit_block_rows(const StoredFit& fit, const Listing::Visitor& visit) {
  const PosteriorSummary& posterior = fit.posterior;
  const InclusionEstimate& inclusion = posterior.inclusion;
  const std::vector<std::string>& names = posterior.partition.group_names();
  const std::vector<std::uint8_t> unsettled = posterior.reruns(fit.selection).unsettled;
  const std::vector<double> density = posterior.block_density();
  for (const int block : blocks_by_probability(posterior)) {
    const auto [first, second] = posterior.partition.blocks()[block];
    std::vector<double> row{inclusion.probability[block],
                            inclusion.error[block],
                            static_cast<double>(fit.selected.present[block]),
                            static_cast<double>(unsettled[block]),
                            bayes_factor(inclusion.probability[block], posterior.prior[block]),
                            posterior.prior[block],
                            inclusion.rhat[block],
                            static_cast<double>(posterior.partition.edges_in(block))};
    if (posterior.sparse_edges) row.push_back(density[block]);
    visit({names[first], names[second]}, row);
  }
}

void visit_node_rows(const StoredFit& fit, const Listing::Visitor& visit) {
  const PosteriorSummary& posterior = fit.posterior;
  const CentralitySummary& values = fit.centralities.value();
  for (int j = 0; j < count(posterior.variables); ++j) {
    std::vector<double> row;
    for (int k = 0; k < count(values.measures); ++k)
      row.insert(row.end(), {values.mean(j, k), values.lower(j, k), values.upper(j, k)});
    if (posterior.learnt) row.push_back(posterior.learnt->certainty[j]);
    visit({posterior.variables[j], posterior.partition.group_name_of(j)}, row);
  }
}

void visit_effect_rows(const StoredFit& fit, const Listing::Visitor& visit) {
  const auto& [names, mean, interval] = fit.effects.value();
  for (int k = 0; k < count(names); ++k) {
    for (int j = 0; j < mean.cols(); ++j) {
      visit({names[k], fit.posterior.variables[j]},
            {mean(k, j), interval.lower(k, j), interval.upper(k, j)});
    }
  }
}

void visit_score_rows(const StoredStudy& study, const Listing::Visitor& visit) {
  const StudyLayout& layout = study.layout;
  for (int method = 0; method < count(layout.methods); ++method) {
    for (int replicate = 0; replicate < count(layout.replicates); ++replicate) {
      if (!study.has_fit(method, replicate)) continue;
      std::vector<double> row;
      for (const std::string& score : score_names())
        row.push_back(study.scores.at(score)(method, replicate));
      visit({layout.methods[method], layout.replicates[replicate], layout.scenarios[replicate]},
            row);
    }
  }
}

}  // namespace

Listing edge_listing(const StoredFit& fit) {
  return {{"from", "to", "from_group", "to_group"},
          {"probability", "mcse", "selected", "partial_correlation", "lower", "upper"},
          std::bind_front(visit_edge_rows, std::cref(fit))};
}

Listing block_listing(const StoredFit& fit) {
  Listing listing{
      {"from", "to"},
      {"probability", "mcse", "selected", "unsettled", "bayes_factor", "prior", "rhat", "edges"},
      std::bind_front(visit_block_rows, std::cref(fit))};
  if (fit.posterior.sparse_edges) listing.numbers.emplace_back("density");
  return listing;
}

Listing node_listing(const StoredFit& fit) {
  Listing listing{{"variable", "group"}, {}, std::bind_front(visit_node_rows, std::cref(fit))};
  for (const std::string& name : fit.centralities.value().measures)
    listing.numbers.insert(listing.numbers.end(), {name, name + "_lower", name + "_upper"});
  if (fit.posterior.learnt) listing.numbers.emplace_back("group_certainty");
  return listing;
}

Listing effect_listing(const StoredFit& fit) {
  if (!fit.effects) throw Refusal("bad-setting", "this fit has no covariates, and so no effects");
  return {{"covariate", "variable"},
          {"effect", "lower", "upper"},
          std::bind_front(visit_effect_rows, std::cref(fit))};
}

Listing score_listing(const StoredStudy& study) {
  return {{"method", "replicate", "scenario"},
          score_names(),
          std::bind_front(visit_score_rows, std::cref(study))};
}

}  // namespace blockggm
