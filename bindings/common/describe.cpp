#include <fmt/format.h>

#include <algorithm>

#include "bindings/common/arrays.hpp"
#include "bindings/common/commands.hpp"
#include "bindings/common/open_result.hpp"
#include "bindings/common/wording.hpp"
#include "io/export/answers.hpp"
#include "io/export/summary.hpp"
#include "io/export/tables.hpp"
#include "io/result/named_arrays.hpp"

namespace blockggm::bindings {
namespace {

/// The names of a group's arrays, without those that only mark an axis.
std::vector<std::string> arrays_in(const hdf5::Group& group) {
  std::vector<std::string> names = group.names();
  std::erase_if(names, [&](const std::string& name) {
    return group.has_group(name) || group.dataset(name).has_attribute("CLASS");
  });
  return names;
}

Value settings_of(const hdf5::Group& root) {
  Value settings = Value::list();
  for (const std::string& name : root.attribute_names()) {
    const hdf5::Type type = root.attribute_type(name);
    if (type == hdf5::Type::kReal) settings.set(name, Value::real(root.real(name)));
    if (type == hdf5::Type::kInteger) {
      const std::int64_t number = root.integer(name);
      settings.set(
          name, number <= (1LL << 53) ? Value::whole(number) : Value::text(std::to_string(number)));
    }
    if (type != hdf5::Type::kText) continue;
    const std::string text = root.text(name);
    settings.set(
        name, text == "true" || text == "false" ? Value::flag(text == "true") : Value::text(text));
  }
  return settings;
}

/// The arrays of a fit's group, with the graphs that its view selects.
Value estimates_of(const hdf5::Group& group, const StoredFit& fit) {
  const PosteriorSummary& posterior = fit.posterior;
  const auto by_block = [&](const std::vector<std::uint8_t>& flags) {
    const Partition& groups = posterior.partition;
    return array_value(
        labelled("", square_axes("group", groups.group_names()),
                 groups.group_matrix(std::vector<double>(flags.begin(), flags.end()))),
        Value::Kind::kWhole);
  };
  Value arrays = Value::list();
  arrays
      .set("graph", array_value(labelled("", square_axes("variable", posterior.variables),
                                         fit.graph().adjacency()),
                                Value::Kind::kWhole))
      .set("block_graph", by_block(fit.selected.present))
      .set("block_unsettled", by_block(posterior.reruns(fit.selection).unsettled));
  for (const std::string& name : arrays_in(group)) {
    if (arrays.find(name) == nullptr && !name.starts_with("doubt"))
      arrays.set(name, stored_array(group, name));
  }
  return arrays;
}

void add_verdict(Value& answer, const Verdict& verdict, const std::string& subject,
                 Language language) {
  answer.set("converged", Value::flag(verdict.converged))
      .set("verdict", Value::text(verdict.text(" ")));
  if (verdict.converged) return;
  const Finding finding =
      warning("not-converged", fmt::format("{} not converged. {}", subject, verdict.text(" ")));
  answer.items.front().items.push_back(finding_value(finding, language));
}

/// The arrays and findings of a comparison or an assessment.
void add_answer(Value& answer, const hdf5::Group& group, Language language) {
  Value arrays = Value::list();
  for (const std::string& name : arrays_in(group)) {
    if (!name.starts_with("finding")) arrays.set(name, stored_array(group, name));
  }
  Value findings = Value::list();
  for (const Finding& finding : read_findings(group)) {
    findings.items.push_back(finding_value(finding, language));
    if (finding.level != Finding::Level::kNote)
      answer.items.front().items.push_back(findings.items.back());
  }
  answer.set("arrays", std::move(arrays)).set("findings", std::move(findings));
  for (const char* name : {"best", "best_command"}) {
    if (group.has_attribute(name)) answer.set(name, Value::text(group.text(name)));
  }
  if (group.has_attribute("converged"))
    answer.set("converged", Value::flag(group.integer("converged") != 0));
}

}  // namespace

Value describe(const Call& call) {
  const OpenResult result(call);
  const hdf5::Group& root = result.file.root();
  const ResultFile::Kind kind = result.file.kind(result.view);
  Value warnings = Value::list();
  if (!result.file.complete())
    warnings.items.push_back(
        finding_value(warning("unfinished", kUnfinishedNotice), call.language));
  std::vector<std::string> paths;
  for (const std::string& group : root.names()) {
    if (group == "state" || !root.has_group(group)) continue;
    for (const std::string& name : arrays_in(root.group(group)))
      paths.push_back(fmt::format("{}/{}", group, name));
  }
  constexpr std::array kKinds{"fit", "study", "draws", "empty", "comparison", "assessment"};
  Value answer = Value::list();
  answer.set("warnings", std::move(warnings))
      .set("kind", Value::text(kKinds.at(static_cast<int>(kind))))
      .set("settings", settings_of(root))
      .set("paths", Value::of(std::move(paths)));
  if (kind == ResultFile::Kind::kStudy)
    add_verdict(answer, result.file.study(result.view.selection).verdict(result.view.wording),
                "some fits have", call.language);
  if (is_answer(result.file)) add_answer(answer, root.group("summary"), call.language);
  if (kind != ResultFile::Kind::kFit) {
    answer.set("brief", Value::text(summary_text(result.file, result.view)));
    return answer;
  }
  const StoredFit fit = result.file.fit(result.view);
  add_verdict(answer, fit.verdict(), "the chains have", call.language);
  Value doubts = Value::list();
  for (const Finding& finding : fit.doubts)
    doubts.items.push_back(finding_value(finding, call.language));
  answer.set("doubts", std::move(doubts));
  const std::string& chosen = result.view.fit;
  answer.set("brief", Value::text(brief_text(fit)))
      .set("arrays", estimates_of(root.group(chosen.empty() ? "summary" : "fits/" + chosen), fit));
  return answer;
}

}  // namespace blockggm::bindings
