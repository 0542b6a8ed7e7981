#include "io/result/study.hpp"

#include <fmt/format.h>

namespace blockggm {

std::vector<std::string> score_names() {
  std::vector<std::string> names(kFitScoreNames.begin(), kFitScoreNames.end());
  names.insert(names.end(), {"cpu_seconds", "converged", "adjusted_rand"});
  for (const char* network : kScoredNetworks) names.push_back(fmt::format("{}_f1", network));
  return names;
}

std::optional<std::string> as_study_key(std::string_view name, std::string_view value) {
  if (name != "longer") return fmt::format("'{}{}{}'", name, value.empty() ? "" : " = ", value);
  return fmt::format(
      "put 'iterations = {}' in this method's section of the study file, and repeat the command "
      "with --resume, which keeps the work done. If the command has --iterations, which sets every "
      "method's length, raise that instead",
      value);
}

StudyFit study_fit(const Result& result, const FitTruth& truth, double cpu_seconds) {
  StudyFit fit{fit_estimates(result, as_study_key), {}};
  const std::vector<Axis> axes = square_axes("variable", result.problem.variables);
  fit.arrays.add_matrix("true_graph", axes, truth.graph.adjacency(), ValueKind::kFlag);
  if (truth.precision) fit.arrays.add_matrix("true_precision", axes, *truth.precision);
  const auto scores = score_fit(result.summary, result.selection, truth);
  fit.scores.assign(scores.begin(), scores.end());
  fit.scores.insert(fit.scores.end(), {cpu_seconds, result.verdict.converged ? 1.0 : 0.0,
                                       score_groups(result.summary, truth)});
  for (const char* name : kScoredNetworks) {
    const auto network = std::ranges::find(result.networks, name,
                                           [](const Result& one) { return one.problem.name; });
    fit.scores.push_back(std::nan(""));
    if (network == result.networks.end() || !truth.networks.contains(name)) continue;
    fit.scores.back() = score_network(network->summary, result.selection, truth.networks.at(name));
    if (!fit.networks) fit.networks.emplace();
    fit.networks->push_back({name, fit_estimates(*network, as_study_key)});
    fit.networks->back().arrays.add_matrix("true_graph", axes, truth.networks.at(name),
                                           ValueKind::kFlag);
  }
  return fit;
}

StudyWriter::StudyWriter(hdf5::Group root, StudyLayout layout, const Selection& selection)
    : root_(std::move(root)),
      layout_(std::move(layout)),
      selection_(selection),
      scores_(score_names().size(),
              std::vector(layout_.methods.size() * layout_.replicates.size(), std::nan(""))) {
  layout_.scenarios.resize(layout_.replicates.size());
}

void StudyWriter::add(int method, int replicate, const StudyFit& fit) {
  const hdf5::Group group = root_.make_group("fits/" + layout_.methods.at(method) + "/" +
                                             layout_.replicates.at(replicate));
  fit.arrays.write_to(group);
  for (const auto& network : fit.networks.value_or(std::vector<StudyFit::Network>()))
    network.arrays.write_to(group.make_group("networks/" + network.name));
  for (int score = 0; score < count(fit.scores); ++score)
    scores_.at(score)[method * layout_.replicates.size() + replicate] = fit.scores.at(score);
}

void StudyWriter::finish() {
  const std::vector<Axis> axes = {{"method", layout_.methods, {}},
                                  {"replicate", layout_.replicates, {}}};
  const std::vector<std::string> names = score_names();
  NamedArrays arrays;
  arrays.add_selection(selection_);
  for (int score = 0; score < count(names); ++score) arrays.add(names[score], axes, scores_[score]);
  arrays.add("scenario", {axes.back()}, layout_.scenarios).write_to(root_.make_group("scores"));
}

}  // namespace blockggm
