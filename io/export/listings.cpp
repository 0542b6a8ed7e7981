#include "io/export/listings.hpp"

#include <algorithm>

#include "io/export/assessment.hpp"
#include "io/export/comparison.hpp"
#include "io/export/tables.hpp"
#include "io/result/comparison.hpp"

namespace blockggm {
namespace {

/// 1 for what is selected though it is more likely absent.
Matrix under_half(const Matrix& selected, const Matrix& probability) {
  return selected.cwiseProduct(probability.unaryExpr(&is_under_half).cast<double>());
}

Listing edge_listing(const StoredFit& fit) {
  const PosteriorSummary& posterior = fit.posterior;
  const BlockEvidence& edges = posterior.edges();
  Places places;
  for (const int block : blocks_by_probability(edges))
    edges.partition.for_each_edge(block, [&](int i, int j) { places.emplace_back(i, j); });
  const auto known = [p = count(posterior.variables)](const Matrix& end) {
    return end.size() > 0 ? end : Matrix::Constant(p, p, NAN);
  };
  Listing listing = Listing::of_pairs(std::move(places), posterior.variables, posterior.partition);
  listing.add("probability", posterior.edge_probability())
      .add("mcse", edges.partition.variable_matrix(edges.inclusion.error))
      .add("selected", fit.adjacency())
      .add(posterior.weight_name(), posterior.edge_weight)
      .add("lower", known(posterior.edge_weight_interval.lower))
      .add("upper", known(posterior.edge_weight_interval.upper))
      .add("under_half", under_half(fit.adjacency(), posterior.edge_probability()));
  return listing;
}

Listing block_listing(const StoredFit& fit) {
  const PosteriorSummary& posterior = fit.posterior;
  const Partition& groups = posterior.partition;
  Listing listing = Listing::of_blocks({}, groups);
  std::vector<int> sizes(groups.blocks().size());
  for (const int block : ranked_blocks(fit)) {
    listing.places.emplace_back(groups.blocks()[block].first, groups.blocks()[block].second);
    sizes[block] = groups.edges_in(block);
  }
  const InclusionEstimate& inclusion = posterior.inclusion;
  listing.add("probability", posterior.by_group(inclusion.probability))
      .add("mcse", posterior.by_group(inclusion.error))
      .add("selected", posterior.by_group(fit.selected.present))
      .add("unsettled", posterior.by_group(posterior.reruns(fit.selection).unsettled))
      .add("bayes_factor", posterior.bayes_factors())
      .add("prior", posterior.by_group(posterior.prior))
      .add("rhat", posterior.by_group(inclusion.rhat))
      .add("edges", posterior.by_group(sizes));
  if (posterior.sparse_edges) listing.add("density", posterior.by_group(posterior.block_density()));
  listing.add("under_half", under_half(posterior.by_group(fit.selected.present),
                                       posterior.by_group(inclusion.probability)));
  for (const Estimates& link : fit.estimates) {
    if (link.table->listing != "blocks") continue;
    const std::string& name = link.table->noun;
    listing.add(name, link.mean);
    if (link.lower.size() > 0)
      listing.add(name + "_lower", link.lower).add(name + "_upper", link.upper);
  }
  return listing;
}

/// Throws Refusal if the fit has none for the listing `what`.
std::vector<Estimates> estimates_for(const StoredFit& fit, const std::string& what) {
  std::vector<Estimates> found = fit.estimates;
  std::erase_if(found, [&](const Estimates& one) { return one.table->listing != what; });
  if (!found.empty()) return found;
  for (const Tally& tally : tallies()) {
    const auto table = std::ranges::find(tally.tables, what, &SummaryTable::listing);
    if (table != tally.tables.end()) throw Refusal("no-listing", table->absence);
  }
  throw Refusal("no-listing", "a fit has no listing " + in_quotes(what));
}

Listing node_listing(const PosteriorSummary& posterior, const std::vector<Estimates>& all) {
  const int p = count(posterior.variables);
  Listing listing = Listing::of_variables(places_down(p), posterior.variables, posterior.partition);
  for (const Estimates& estimates : all) {
    for (int k = 0; k < estimates.quantities.size(); ++k) {
      const std::string& name = estimates.quantities.labels[k];
      listing.add(name, estimates.mean.col(k))
          .add(name + "_lower", estimates.lower.col(k))
          .add(name + "_upper", estimates.upper.col(k));
    }
  }
  if (posterior.learnt)
    listing.add("group_certainty", Eigen::Map<const Vector>(posterior.learnt->certainty.data(), p));
  return listing;
}

Listing entry_listing(const std::vector<std::string>& variables, const Estimates& estimates) {
  Listing listing{
      {},
      {{estimates.quantities.name, estimates.quantities.labels, false}, {"variable", variables}}};
  for (int k = 0; k < estimates.quantities.size(); ++k) {
    for (int j = 0; j < count(variables); ++j) listing.places.emplace_back(j, k);
  }
  return listing.add(estimates.table->noun, estimates.mean)
      .add("lower", estimates.lower)
      .add("upper", estimates.upper);
}

Listing score_listing(const StoredStudy& study) {
  const StudyLayout& layout = study.layout;
  Listing listing{{},
                  {{"method", layout.methods},
                   {"replicate", layout.replicates, false},
                   {"scenario", layout.scenarios, false}}};
  for (int method = 0; method < count(layout.methods); ++method) {
    for (int replicate = 0; replicate < count(layout.replicates); ++replicate) {
      if (study.has_fit(method, replicate)) listing.places.emplace_back(method, replicate);
    }
  }
  for (const std::string& score : score_names()) {
    const Matrix& values = study.scores.at(score);
    if (!score.ends_with("_f1") || !values.array().isNaN().all()) listing.add(score, values);
  }
  return listing;
}

}  // namespace

Places places_of_blocks(const Partition& partition) {
  Places places;
  for (const auto [first, second] : partition.blocks()) places.emplace_back(first, second);
  return places;
}

Places places_down(int size) {
  Places places(size);
  for (int k = 0; k < size; ++k) places[k].first = k;
  return places;
}

Listing Listing::of_pairs(Places places, const std::vector<std::string>& variables,
                          const Partition& groups) {
  const std::vector<std::string> own = groups.labels();
  return {std::move(places),
          {{"from", variables},
           {"to", variables, false},
           {"from_group", own},
           {"to_group", own, false}}};
}

Listing Listing::of_blocks(Places places, const Partition& groups) {
  return {std::move(places), {{"from", groups.group_names()}, {"to", groups.group_names(), false}}};
}

Listing Listing::of_variables(Places places, const std::vector<std::string>& variables,
                              const Partition& groups) {
  return {std::move(places), {{"variable", variables}, {"group", groups.labels()}}};
}

Listing make_listing(const ResultFile& file, const ResultView& view, const std::string& what) {
  const ResultFile::Kind kind = file.kind(view);
  if (kind == ResultFile::Kind::kAssessment) return assessment_listing(read_assessment(file), what);
  if (kind == ResultFile::Kind::kComparison)
    return ComparedFamily(read_comparison(file), what).listing();
  if (what == "scores") return score_listing(file.study(view.selection));
  StoredFit fit = file.fit(view);
  file.complete_from_draws(fit, what);
  if (what == "edges") return edge_listing(fit);
  if (what == "blocks") return block_listing(fit);
  const std::vector<Estimates> estimates = estimates_for(fit, what);
  return what == "nodes" ? node_listing(fit.posterior, estimates)
                         : entry_listing(fit.posterior.variables, estimates.front());
}

}  // namespace blockggm
