#include <fmt/format.h>

#include <algorithm>

#include "bindings/common/arrays.hpp"
#include "bindings/common/commands.hpp"
#include "bindings/common/open_result.hpp"
#include "bindings/common/wording.hpp"
#include "io/export/summary.hpp"
#include "io/export/tables.hpp"

namespace blockggm::bindings {
namespace {

/// Adds the paths of the arrays in and below `group`, without those that only mark an axis.
void add_paths(std::vector<std::string>& paths, const hdf5::Group& group,
               const std::string& prefix) {
  for (const std::string& name : group.names()) {
    if (!group.has_group(name)) {
      if (!group.dataset(name).has_attribute("CLASS")) paths.push_back(prefix + name);
    } else if (!prefix.empty() || (name != "state" && name != "fits")) {
      add_paths(paths, group.group(name), prefix + name + "/");
    }
  }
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

/// The arrays that a fit's view decides, which may not be the stored ones.
Value viewed_arrays(const StoredFit& fit) {
  const PosteriorSummary& posterior = fit.posterior;
  Value arrays = Value::list();
  const auto add = [&](const LabelledArray& array, ValueKind /*kind*/) {
    arrays.set(array.name, array_value(array, Value::Kind::kWhole));
  };
  add(labelled("graph", square_axes("variable", posterior.variables), fit.adjacency()),
      ValueKind::kFlag);
  visit_selected(posterior, fit.selection, add);
  for (const Estimates& sizes : fit.estimates) {
    if (sizes.table->listing != "blocks") continue;
    const std::vector<Axis> axes = square_axes("group", posterior.partition.group_names());
    arrays.set(sizes.table->array, array_value(labelled("", axes, sizes.mean)));
  }
  return arrays;
}

/// Adds the others of `group` to `arrays`, but not those that hold its findings.
Value with_stored(Value arrays, const hdf5::Group& group) {
  std::vector<std::string> names;
  add_paths(names, group, "");
  for (const std::string& name : names) {
    if (arrays.find(name) == nullptr && name.find('/') == std::string::npos &&
        !name.starts_with("doubt") && !name.starts_with("finding"))
      arrays.set(name, stored_array(group, name));
  }
  return arrays;
}

Value finding_values(const Findings& findings, Language language) {
  Value values = Value::list();
  for (const Finding& finding : findings) values.items.push_back(finding_value(finding, language));
  return values;
}

void add_verdict(Value& answer, Findings& warnings, const Verdict& verdict, const char* subject) {
  answer.set("converged", Value::flag(verdict.converged))
      .set("verdict", Value::text(verdict.text(" ")));
  if (!verdict.converged)
    warnings.push_back(
        warning("not-converged", fmt::format("{} not converged. {}", subject, verdict.text(" "))));
}

void add_fit(Value& answer, Findings& warnings, const OpenResult& result, Language language) {
  const StoredFit fit = result.file.fit(result.view);
  std::vector<std::string> networks, listings;
  for (const StoredFit* network : fit.shown()) {
    if (network != &fit) networks.push_back(network->posterior.name);
  }
  for (const auto& [name, help] : fit_listings()) listings.push_back(name);
  add_verdict(answer, warnings, fit.verdict(), "the chains have");
  answer.set("brief", Value::text(brief_text(fit)))
      .set("arrays", with_stored(viewed_arrays(fit), result.file.root().group(fit.path)))
      .set("findings", finding_values(fit.findings, language))
      .set("doubts", finding_values(fit.doubts(), language))
      .set("directed", Value::flag(fit.posterior.partition.is_directed()))
      .set("networks", Value::of(std::move(networks)))
      .set("listings", Value::of(std::move(listings)));
}

/// A comparison or an assessment.
void add_answer(Value& answer, Findings& warnings, const hdf5::Group& group, Language language) {
  const Findings findings = read_findings(group);
  std::ranges::copy_if(findings, std::back_inserter(warnings),
                       [](const Finding& one) { return one.level != Finding::Level::kNote; });
  answer.set("arrays", with_stored(Value::list(), group))
      .set("findings", finding_values(findings, language));
  for (const char* name : {"best", "best_command"}) {
    if (group.has_attribute(name)) answer.set(name, Value::text(group.text(name)));
  }
  if (group.has_attribute("converged"))
    answer.set("converged", Value::flag(group.integer("converged") != 0));
}

}  // namespace

Value describe(const Call& call) {
  using Kind = ResultFile::Kind;
  const OpenResult result(call);
  const hdf5::Group& root = result.file.root();
  const Kind kind = result.file.kind(result.view);
  Findings warnings;
  if (!result.file.complete()) warnings.push_back(warning("unfinished", kUnfinishedNotice));
  std::vector<std::string> paths;
  add_paths(paths, root, "");

  constexpr std::array kKinds{"fit", "study", "draws", "empty", "comparison", "assessment"};
  Value answer = Value::list();
  answer.set("kind", Value::text(kKinds.at(static_cast<int>(kind))))
      .set("settings", settings_of(root))
      .set("paths", Value::of(std::move(paths)));
  if (kind == Kind::kStudy)
    add_verdict(answer, warnings,
                result.file.study(result.view.selection).verdict(result.view.wording),
                "some fits have");
  if (kind == Kind::kComparison || kind == Kind::kAssessment)
    add_answer(answer, warnings, root.group("summary"), call.language);
  if (kind == Kind::kFit) add_fit(answer, warnings, result, call.language);
  if (kind != Kind::kFit) answer.set("brief", Value::text(summary_text(result.file, result.view)));
  answer.set("warnings", finding_values(warnings, call.language));
  return answer;
}

}  // namespace blockggm::bindings
