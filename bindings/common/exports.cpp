#include <fmt/format.h>

#include "bindings/common/arrays.hpp"
#include "bindings/common/commands.hpp"
#include "bindings/common/open_result.hpp"
#include "bindings/common/saving.hpp"
#include "io/export/answers.hpp"
#include "io/export/summary.hpp"
#include "io/report/report.hpp"

namespace blockggm::bindings {
namespace {

Value::Kind kind_of_column(const std::string& name) {
  for (const char* flag : {"selected", "unsettled", "converged", "differs", "good", "survives"}) {
    if (name == flag) return Value::Kind::kFlag;
  }
  return name == "edges" ? Value::Kind::kWhole : Value::Kind::kReal;
}

Value columns_of(const Listing& listing) {
  Value columns = Value::list();
  for (const std::string& name : listing.labels) columns.set(name, {Value::Kind::kText, {0}});
  for (const std::string& name : listing.numbers) columns.set(name, {kind_of_column(name), {0}});
  listing.visit_rows([&](const Listing::Labels& labels, const std::vector<double>& numbers) {
    auto column = columns.items.begin();
    for (const std::string_view label : labels) (column++)->texts.emplace_back(label);
    for (const double number : numbers) (column++)->numbers.push_back(number);
    for (Value& each : columns.items) ++each.shape.front();
  });
  return columns;
}

}  // namespace

Value array(const Call& call) {
  const OpenResult result(call);
  const std::string& path = result.options.path;
  const hdf5::Group& root = result.file.root();
  if (path.empty() || !root.has(path) || root.has_group(path))
    throw Refusal("no-array",
                  fmt::format("{} has no array {}", result.options.name, in_quotes(path)));
  return stored_array(root, path);
}

Value listing(const Call& call) {
  const OpenResult result(call);
  const std::string& what = result.options.what;
  if (is_answer(result.file)) return columns_of(answer_listing(result.file, result.view, what));
  if (what == "scores") return columns_of(score_listing(result.file.study(result.view.selection)));
  if (what == "nodes")
    return columns_of(node_listing(result.file.fit_with_centralities(result.view)));
  const StoredFit fit = result.file.fit(result.view);
  if (what == "effects") return columns_of(effect_listing(fit));
  return columns_of(what == "edges" ? edge_listing(fit) : block_listing(fit));
}

Value summary(const Call& call) {
  const OpenResult result(call);
  return Value::text(summary_text(result.file, result.view));
}

Value report(const Call& call) {
  const OpenResult result(call);
  const ViewOptions& options = result.options;
  check_destination(options.path);
  if (hdf5::File::recognises(options.path))
    throw Refusal("bad-file", options.path + " exists and is not a report", "choose another name");
  const std::string title = std::filesystem::path(options.path).stem().string();
  write_whole_file(options.path,
                   report_html(result.file, result.view,
                               options.fit.empty() ? title : title + ", " + options.fit));
  return {};
}

Value save(const Call& call) {
  const auto options = read_request<ViewOptions>(call.arguments);
  check_destination(options.path);
  write_whole_file(options.path, call.image);
  return {};
}

}  // namespace blockggm::bindings
