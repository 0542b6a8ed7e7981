#include "io/result/read.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/result/stored_summary.hpp"

namespace blockggm {
namespace {

Selection stored_selection(const hdf5::Group& group) {
  const bool median = group.text("selection") == "median";
  return {median ? Selection::Rule::kMedian : Selection::Rule::kBfdr, group.real("bfdr_level")};
}

/// Format 1 does not record how the chains began or moved, but a single fit's settings tell it.
void complete_format_one(const hdf5::Group& root, PosteriorSummary& summary) {
  if (!root.has_attribute("start") || !root.has_attribute("sampler")) return;
  const std::string start = root.text("start");
  if (start == "full") summary.shared_start = 1;
  if (start == "empty" || (start == "dispersed" && summary.chains == 1)) summary.shared_start = 0;
  summary.is_one_at_a_time =
      root.text("sampler") == "bdrj" || root.text("sampler") == "birth-death";
}

std::optional<StoredEffects> stored_effects(const hdf5::Group& group, int variables) {
  if (!group.has("covariate_effect")) return std::nullopt;
  const std::vector<std::string> names = stored_labels(group, "covariate");
  const auto read = [&](const std::string& part) {
    return stored_matrix(group, "covariate_effect" + part, count(names), variables);
  };
  return {{names, read(""), {read("_lower"), read("_upper")}}};
}

Findings stored_doubts(const hdf5::Group& group) {
  if (!group.has("doubt_code")) return {};
  const std::vector<std::string> codes = stored_labels(group, "doubt_code");
  const auto messages = group.dataset("doubt_message").read<std::string>({0}, {count(codes)});
  Findings doubts;
  for (int k = 0; k < count(codes); ++k) doubts.push_back(doubt(codes[k], messages[k]));
  return doubts;
}

hdf5::File open_result(const std::filesystem::path& path) {
  if (std::filesystem::exists(path) && !hdf5::File::recognises(path)) {
    throw InputError(fmt::format("{} is not a blockggm result: it is not HDF5", path.string()));
  }
  return hdf5::File::open(path);
}

}  // namespace

Verdict StoredFit::verdict() const {
  return judge_convergence(posterior, selection)
      .with_doubts(doubts)
      .in_words(truth ? as_study_key : wording);
}

Graph StoredFit::graph() const {
  return Graph::from_adjacency(posterior.edges().expand(selected_edges.present));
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

ResultFile::ResultFile(const std::filesystem::path& path) : ResultFile(open_result(path)) {}

ResultFile::ResultFile(hdf5::File file) : file_(std::move(file)) {
  if (!file_.has_attribute("format_version")) {
    throw InputError(
        fmt::format("{} is not a blockggm result: it has no format_version", file_.file_name()));
  }
  if (const std::int64_t version = file_.integer("format_version"); version > kFormatVersion) {
    throw InputError(fmt::format(
        "{} has format_version {}, but this program reads only up to {}: use a newer blockggm",
        file_.file_name(), version, kFormatVersion));
  }
}

ResultFile::Kind ResultFile::kind(const ResultView& view) const {
  if (view.fit.empty() && file_.has("summary/edge_differs")) return Kind::kComparison;
  if (view.fit.empty() && file_.has("summary/edge_survives")) return Kind::kAssessment;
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

hdf5::Group ResultFile::fit_group(const ResultView& view) const {
  if (kind() != Kind::kStudy) {
    if (!view.fit.empty())
      throw Refusal("bad-setting", "", "`fit` is for studies, and this result is not one");
    if (kind() == Kind::kDraws) throw InputError("this result holds G-Wishart draws, not a fit");
    if (kind() == Kind::kEmpty) throw InputError("no chain of this run has left burn-in yet");
    if (kind() != Kind::kFit) throw InputError("this result is not one fit, so it has no graph");
    return file_.group("summary");
  }
  if (file_.has("fits/" + view.fit + "/true_graph")) return file_.group("fits/" + view.fit);
  const StudyLayout layout = study().layout;
  std::string methods;
  for (const std::string& method : layout.methods)
    methods += (methods.empty() ? "" : ", ") + method;
  throw InputError(fmt::format(
      "{}: choose one with {} (methods: {}; replicates: {} to {})",
      view.fit.empty() ? "this result is a study of many fits" : "the study has no fit " + view.fit,
      worded("`fit=METHOD/REPLICATE`", view.wording), methods, layout.replicates.front(),
      layout.replicates.back()));
}

StoredFit ResultFile::fit(const ResultView& view) const {
  const hdf5::Group group = fit_group(view);
  StoredFit fit;
  fit.wording = view.wording;
  fit.posterior = stored_posterior(group);
  fit.doubts = stored_doubts(group);
  fit.selection = view.selection.value_or(stored_selection(group));
  if (file_.integer("format_version") == 1) complete_format_one(file_, fit.posterior);
  fit.selected = fit.posterior.select(fit.selection);
  fit.selected_edges = fit.posterior.edges().select(fit.selection);
  const int p = count(fit.posterior.variables);
  fit.centralities = stored_centralities(group, p);
  fit.effects = stored_effects(group, p);
  if (group.has("true_graph")) {
    fit.truth = Graph::from_adjacency(stored_matrix(group, "true_graph", p, p));
    return fit;
  }
  for (const std::string& name : group.names()) {
    const hdf5::Dataset array = group.dataset(name);
    if (array.shape().empty()) fit.scalars.emplace_back(name, array.read<double>().front());
  }
  return fit;
}

StoredFit ResultFile::fit_with_centralities(const ResultView& view) const {
  StoredFit stored = fit(view);
  if (!stored.centralities)
    stored.centralities = centralities_of_draws(file_, stored.posterior.partition);
  if (stored.centralities) return stored;
  throw InputError(fmt::format("{} has no centralities: {}", file_.file_name(),
                               stored.truth ? "a study does not keep them"
                                            : "an earlier release made it, and stored no draws"));
}

StoredStudy ResultFile::study(const std::optional<Selection>& selection) const {
  if (kind() != Kind::kStudy) throw InputError("this result is not a study, so it has no scores");
  const hdf5::Group group = file_.group("scores");
  StoredStudy study{{stored_labels(group, "method"), stored_labels(group, "replicate"),
                     stored_labels(group, "scenario")},
                    selection.value_or(stored_selection(group)),
                    {},
                    complete()};
  const int methods = count(study.layout.methods);
  const int replicates = count(study.layout.replicates);
  study.layout.scenarios.resize(replicates);
  for (const std::string& name : score_names()) {
    const bool is_later = name == "adjusted_rand" && !group.has(name);  // Than formats 1 and 2.
    study.scores[name] = is_later ? Matrix::Constant(methods, replicates, std::nan(""))
                                  : stored_matrix(group, name, methods, replicates);
  }
  for (int method = 0; selection && method < methods; ++method) {
    for (int replicate = 0; replicate < replicates; ++replicate) {
      if (!study.has_fit(method, replicate)) continue;
      const StoredFit chosen = fit({study.fit_name(method, replicate), selection});
      const auto scores = score_fit(chosen.posterior, chosen.selection, {chosen.truth.value(), {}});
      for (int k = 0; k < kSelectionScores; ++k)
        study.scores[kFitScoreNames[k]](method, replicate) = scores[k];
    }
  }
  return study;
}

}  // namespace blockggm
