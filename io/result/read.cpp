#include "io/result/read.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "core/base/words.hpp"

namespace blockggm {
namespace {

/// Format 1 does not record how the chains began or moved, but a single fit's settings tell it.
void complete_format_one(const hdf5::Group& root, PosteriorSummary& summary) {
  if (!root.has_attribute("start") || !root.has_attribute("sampler")) return;
  const std::string start = root.text("start");
  if (start == "full") summary.shared_start = 1;
  if (start == "empty" || (start == "dispersed" && summary.chains == 1)) summary.shared_start = 0;
  summary.is_one_at_a_time =
      root.text("sampler") == "bdrj" || root.text("sampler") == "birth-death";
}

Matrix true_graph_in(const hdf5::Group& group, const StoredFit& fit) {
  return read_reals(group, "true_graph", square_axes("", fit.posterior.variables));
}

}  // namespace

ResultView make_view(const Request& request) {
  ResultView view{request.get<std::string>("fit"), std::nullopt, request.front_end().wording,
                  request.get<std::string>("network")};
  if (request.has("median")) view.selection = {Selection::Rule::kMedian};
  if (request.has("bfdr")) view.selection = {Selection::Rule::kBfdr, request.get<double>("bfdr")};
  if (request.has("least-link")) view.least_link = request.get<double>("least-link");
  return view;
}

const Estimates* StoredFit::find(const std::string& array) const {
  const auto found =
      std::ranges::find(estimates, array, [](const Estimates& one) { return one.table->array; });
  return found == estimates.end() ? nullptr : &*found;
}

std::vector<const StoredFit*> StoredFit::shown() const {
  std::vector<const StoredFit*> all{this};
  for (const StoredFit& other : other_networks) {
    if (posterior.name.empty()) all.push_back(&other);
  }
  return all;
}

Findings StoredFit::remarks() const {
  Findings others = findings;
  std::erase_if(others, [](const Finding& one) { return one.level == Finding::Level::kDoubt; });
  return others;
}

Verdict StoredFit::verdict() const {
  std::vector<const PosteriorSummary*> all{&posterior};
  for (const StoredFit& other : other_networks) all.push_back(&other.posterior);
  return judge_networks(all, selection).heeding(findings).in_words(truth ? as_study_key : wording);
}

Verdict StoredStudy::verdict(Wording wording) const {
  return judge_study(scores.at("converged"), complete,
                     std::bind_front(&StoredStudy::fit_name, this))
      .in_words(wording);
}

bool StoredStudy::has_fit(int method, int replicate) const {
  return !std::isnan(scores.at("converged")(method, replicate));
}

std::string StoredStudy::fit_name(int method, int replicate) const {
  return layout.methods[method] + "/" + layout.replicates[replicate];
}

std::vector<std::pair<std::string, std::vector<int>>> StoredStudy::scenarios() const {
  const Partition sets = Partition::from_labels(layout.scenarios);
  std::vector<std::pair<std::string, std::vector<int>>> result;
  for (int set = 0; set < sets.groups(); ++set) {
    const std::span<const int> members = sets.members(set);
    result.emplace_back(sets.group_names()[set], std::vector(members.begin(), members.end()));
  }
  return result;
}

std::vector<double> StoredStudy::values(const std::string& score, int method,
                                        const std::vector<int>& replicates) const {
  std::vector<double> result;
  for (const int replicate : replicates) {
    const double value = scores.at(score)(method, replicate);
    if (!std::isnan(value)) result.push_back(value);
  }
  return result;
}

ResultFile::Kind ResultFile::kind(const ResultView& view) const {
  const bool is_comparison = file_.has("summary/edge_differs");
  if (is_comparison || file_.has("summary/edge_survives")) {
    if (!view.selection && view.fit.empty() && view.network.empty() && !view.least_link)
      return is_comparison ? Kind::kComparison : Kind::kAssessment;
    throw Refusal("bad-setting", "this result is not a fit or a study",
                  "it takes no `bfdr`, `median`, `least-link` or `fit`, and has one network");
  }
  if (!view.fit.empty() || file_.has("summary")) return Kind::kFit;
  if (file_.has("scores")) return Kind::kStudy;
  return file_.has("draws/precision") ? Kind::kDraws : Kind::kEmpty;
}

bool ResultFile::complete() const {
  return !file_.has_attribute("complete") || file_.integer("complete") != 0;
}

std::vector<std::pair<std::string, std::string>> ResultFile::settings() const {
  std::vector<std::pair<std::string, std::string>> result;
  for (const std::string& name : file_.attribute_names()) {
    const hdf5::Type type = file_.attribute_type(name);
    if (type == hdf5::Type::kText) result.emplace_back(name, file_.text(name));
    if (type == hdf5::Type::kReal) result.emplace_back(name, fmt::format("{}", file_.real(name)));
    if (type == hdf5::Type::kInteger)
      result.emplace_back(name, std::to_string(file_.integer(name)));
  }
  return result;
}

std::string ResultFile::fit_path(const ResultView& view) const {
  if (kind() != Kind::kStudy) {
    if (!view.fit.empty())
      throw Refusal("bad-setting", "", "`fit` is for studies, and this result is not one");
    if (kind() == Kind::kFit) return "summary";
    throw Refusal("not-a-fit",
                  kind() == Kind::kDraws   ? "this result holds G-Wishart draws, not a fit"
                  : kind() == Kind::kEmpty ? "no chain of this run has left burn-in yet"
                                           : "this result is not one fit, so it has no graph");
  }
  if (file_.has("fits/" + view.fit + "/true_graph")) return "fits/" + view.fit;
  const StudyLayout layout = study().layout;
  throw Refusal("not-a-fit",
                fmt::format("{} (methods: {}; replicates: {} to {})",
                            view.fit.empty() ? "this result is a study of many fits"
                                             : "the study has no fit " + view.fit,
                            fmt::join(layout.methods, ", "), layout.replicates.front(),
                            layout.replicates.back()),
                "choose one with `fit=METHOD/REPLICATE`");
}

StoredFit ResultFile::network(const std::string& path, const ResultView& view) const {
  const hdf5::Group group = file_.group(path);
  StoredFit fit;
  fit.path = path;
  if (path != "summary") fit.samples = path + "/";
  fit.wording = view.wording;
  fit.posterior = stored_posterior(group);
  fit.selection = view.selection.value_or(read_selection(group));
  if (file_.integer("format_version") == 1) complete_format_one(file_, fit.posterior);
  fit.selected = fit.posterior.select(fit.selection);
  fit.selected_edges = fit.posterior.edges().select(fit.selection);
  fit.estimates = stored_estimates(group, fit.posterior);
  fit.factors = read_factors(group, fit.posterior.variables);
  if (group.has_attribute("least_link")) fit.least_link = group.real("least_link");
  if (view.least_link && !fit.posterior.partition.blocks().empty() &&
      !fit.posterior.partition.is_directed()) {
    if (std::exchange(fit.least_link, *view.least_link) != *view.least_link)
      std::erase_if(fit.estimates,
                    [](const Estimates& one) { return one.table->array == "block_exceedance"; });
    complete_from_draws(fit, "blocks");
    if (fit.find("block_exceedance") == nullptr)
      throw Refusal("no-draws", "this fit has no stored draws", "`least-link` needs them");
  }
  if (group.has("true_graph")) {
    if (!fit.posterior.partition.is_directed())
      fit.truth = Graph::from_adjacency(true_graph_in(group, fit));
    return fit;
  }
  for (const std::string& name : group.names()) {
    if (!group.has_group(name) && group.dataset(name).shape().empty())
      fit.scalars.emplace_back(name, group.dataset(name).read<double>().front());
  }
  return fit;
}

StoredFit ResultFile::fit(const ResultView& view) const {
  const std::string first = fit_path(view);
  std::vector<StoredFit> all;
  all.push_back(network(first, view));
  const std::string further = first == "summary" ? "networks" : first + "/networks";
  const auto names = file_.has(further) ? file_.group(further).names() : std::vector<std::string>();
  for (const std::string& name : names) {
    all.emplace_back(network(fmt::format("{}/{}", further, name), view)).posterior.name = name;
  }
  const auto chosen =
      std::ranges::find(all, view.network, [](const StoredFit& one) { return one.posterior.name; });
  if (chosen == all.end()) {
    throw Refusal(
        "no-network",
        fmt::format("this fit has no network {}; beside its first it has {}",
                    in_quotes(view.network), names.empty() ? "none" : listed_in_quotes(names)));
  }
  StoredFit fit = std::move(*chosen);
  all.erase(chosen);
  fit.other_networks = std::move(all);
  fit.findings = read_findings(file_.group(first));
  return fit;
}

void ResultFile::complete_from_draws(StoredFit& fit, const std::string& listing) const {
  const Partition& groups = fit.posterior.partition;
  if (!file_.has(fit.samples + "posterior/precision")) return;
  for (const Tally& tally : tallies()) {
    const auto is_lacking = [&](const SummaryTable& table) {
      return table.listing == listing && fit.find(table.array) == nullptr;
    };
    if (tally.series(groups) == 0 || std::ranges::none_of(tally.tables, is_lacking)) continue;
    const StoredDraws draws(file_, groups.variables(), fit.samples + "posterior");
    for (Estimates& drawn :
         estimates_of_draws(draws, tally, {fit.posterior.variables, groups, fit.least_link})) {
      if (is_lacking(*drawn.table)) fit.estimates.push_back(std::move(drawn));
    }
  }
}

StoredStudy ResultFile::study(const std::optional<Selection>& selection) const {
  if (kind() != Kind::kStudy)
    throw Refusal("not-a-study", "this result is not a study, so it has no scores");
  const hdf5::Group group = file_.group("scores");
  StoredStudy study{
      {read_texts(group, "method"), read_texts(group, "replicate"), read_texts(group, "scenario")},
      selection.value_or(read_selection(group)),
      {},
      complete()};
  const int methods = count(study.layout.methods);
  const int replicates = count(study.layout.replicates);
  study.layout.scenarios.resize(replicates);
  for (const std::string& name : score_names()) {
    const bool is_later = (name == "adjusted_rand" || name.ends_with("_f1")) && !group.has(name);
    study.scores[name] =
        is_later
            ? Matrix::Constant(methods, replicates, std::nan(""))
            : read_reals(group, name, {numbered_axis("", methods), numbered_axis("", replicates)});
  }
  for (int method = 0; selection && method < methods; ++method) {
    for (int replicate = 0; replicate < replicates; ++replicate) {
      if (!study.has_fit(method, replicate)) continue;
      const StoredFit chosen = fit({study.fit_name(method, replicate), selection});
      const auto scores = score_fit(chosen.posterior, chosen.selection, {chosen.truth.value(), {}});
      for (int k = 0; k < kSelectionScores; ++k)
        study.scores[kFitScoreNames[k]](method, replicate) = scores[k];
      for (const StoredFit& other : chosen.other_networks) {
        study.scores.at(other.posterior.name + "_f1")(method, replicate) = score_network(
            other.posterior, other.selection, true_graph_in(file_.group(other.path), other));
      }
    }
  }
  return study;
}

}  // namespace blockggm
