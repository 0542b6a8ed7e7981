#include "core/model/problem.hpp"

#include <fmt/format.h>

#include <set>

#include "core/gwishart/gwishart.hpp"

namespace blockggm {
namespace {

struct SavedDoubt : Finding {
  void transfer(Archive& archive) {
    archive("code", code)("text", text)("remedy", remedy)("variables", variables);
    if (archive.loading()) level = Level::kDoubt;
  }
};

std::unique_ptr<ObservationModel> model_of(const auto& data, const Problem& problem) {
  Mean mean(count(problem.variables));
  problem.for_each_term(
      [&](const char* /*name*/, const auto& term) { mean.add(term.make_term(problem)); });
  return data.make_model(problem, std::move(mean));
}

std::unique_ptr<ObservationModel> model_of(const CurveData& data, const Problem& problem) {
  return data.make_model(problem);
}

std::vector<LabelledArray> arrays_of(const auto& data, const Problem& problem,
                                     std::span<const Record> chains) {
  const ModelTotals totals(chains);
  std::vector<LabelledArray> arrays = data.summarise(problem, totals);
  problem.for_each_term([&](const char* /*name*/, const auto& term) {
    std::ranges::move(term.summarise(problem, totals), std::back_inserter(arrays));
  });
  for (LabelledArray& array : arrays) {
    if (problem.panel) problem.panel->restore_order(array);
  }
  return arrays;
}

std::vector<LabelledArray> arrays_of(const CurveData& data, const Problem& problem,
                                     std::span<const Record> chains) {
  return data.summarise(problem.groups(), chains);
}

}  // namespace

void transfer_findings(Archive& archive, Findings& findings) {
  std::optional<std::vector<SavedDoubt>> saved;
  if (!findings.empty()) saved.emplace();
  for (const Finding& finding : findings) saved->push_back({finding});
  // Format 3 saved only doubts, and so no levels.
  std::optional<std::vector<Finding::Level>> levels;
  if (std::ranges::count(findings, Finding::Level::kDoubt, &Finding::level) < count(findings)) {
    levels.emplace(findings.size());
    std::ranges::transform(findings, levels->begin(), &Finding::level);
  }
  archive.if_set("doubts", saved).if_set("finding_levels", levels);
  if (!archive.loading()) return;
  findings = saved ? Findings(saved->begin(), saved->end()) : Findings();
  for (int k = 0; levels && k < count(findings); ++k) findings[k].level = levels->at(k);
}

void Problem::transfer(Archive& archive) {
  archive("variables", variables)("partition", partition)("observations", observations);
  archive("scale", scale)("graph_prior", graph_prior)("shape", shape);
  archive("inverse_scale", inverse_scale).if_set("sparse", sparse);
  list(*this, [&](const char* field, auto& term) { archive.if_set(field, term); });
  // The two kinds that formats 1 and 2 began with are told apart by `sparse` alone.
  const std::string implied = block_prior_kinds()[sparse ? 1 : 0].name;
  auto named = block_prior == implied ? std::nullopt : std::optional(block_prior);
  archive.if_set("block_prior", named);
  if (archive.loading()) block_prior = named.value_or(implied);
  transfer_findings(archive, findings);
  auto further = networks.empty() ? std::nullopt : std::optional(networks);
  auto own_name = name.empty() ? std::nullopt : std::optional(name);
  archive.if_set("networks", further).if_set("name", own_name);
  if (!archive.loading()) return;
  networks = further.value_or(std::vector<Problem>());
  name = own_name.value_or("");
}

std::vector<double> Problem::link_priors() const {
  std::vector<double> priors(groups().blocks().size());
  for (int block = 0; block < count(priors); ++block) priors[block] = graph_prior.inclusion(block);
  return priors;
}

std::vector<double> Problem::block_priors() const {
  return sparse ? edges_fixed_by(link_priors(), groups()) : link_priors();
}

std::vector<std::string> numbered_variables(int p) {
  std::vector<std::string> names;
  for (int j = 1; j <= p; ++j) names.push_back(fmt::format("x{}", j));
  return names;
}

Problem make_problem(Observations observations, Partition partition) {
  const int p = partition.variables();
  Problem problem;
  problem.variables = numbered_variables(p);
  problem.partition = std::move(partition);
  problem.observations = std::move(observations);
  problem.scale = Vector::Ones(p);
  problem.inverse_scale = Matrix::Identity(p, p);
  return problem;
}

void validate(const Problem& problem) {
  const int p = count(problem.variables);
  if (p == 0) throw Refusal("empty-table", "there are no variables");
  if (problem.partition.variables() != p) {
    throw Refusal("bad-groups", fmt::format("the groups cover {} variables, but there are {}",
                                            problem.partition.variables(), p));
  }
  if (!problem.graph_prior.fits(count(problem.groups().blocks()))) {
    throw Refusal("bad-problem", "the graph prior does not have one theta for each block");
  }
  validate_gwishart(problem.shape, problem.inverse_scale, p);
  const auto model = make_model(problem);
  if (model->scatter().rows() != p || model->scatter().cols() != p || problem.scale.size() != p) {
    throw Refusal("bad-problem", fmt::format("the data do not have {} variables", p));
  }
  if (!(model->degrees() >= 0))
    throw Refusal("bad-problem", "the number of observations is negative");
  std::set<std::string> names{"", ".", ".."};
  for (const Problem& network : problem.networks) {
    if (!names.insert(network.name).second || network.name.find('/') != std::string::npos) {
      throw Refusal("bad-name",
                    in_quotes(network.name) +
                        " cannot name a network: each needs a name of its own, with no '/' in it");
    }
    validate(network);
  }
}

std::unique_ptr<ObservationModel> make_model(const Problem& problem) {
  return std::visit([&](const auto& data) { return model_of(data, problem); },
                    problem.observations);
}

double update_work(const Problem& problem) {
  const int p = count(problem.variables);
  return std::visit([p](const auto& data) { return data.update_work(p); }, problem.observations) +
         (problem.panel ? problem.panel->update_work(p) : 0);
}

std::vector<LabelledArray> summarise_model(const Problem& problem, std::span<const Record> totals) {
  return std::visit([&](const auto& data) { return arrays_of(data, problem, totals); },
                    problem.observations);
}

}  // namespace blockggm
