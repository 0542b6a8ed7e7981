#include <fmt/format.h>

#include "bindings/common/arrays.hpp"
#include "bindings/common/commands.hpp"
#include "bindings/common/open_result.hpp"
#include "bindings/common/saving.hpp"
#include "io/export/listings.hpp"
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
  const Listing table = make_listing(result.file, result.view, result.options.what);
  Value columns = Value::list();
  for (const Listing::Label& label : table.labels) {
    std::vector<std::string> texts;
    for (const auto& place : table.places) texts.push_back(label.at(place));
    columns.set(label.name, Value::of(std::move(texts)));
  }
  for (const auto& [name, values] : table.numbers) {
    std::vector<double> numbers;
    for (const auto& [i, j] : table.places) numbers.push_back(values(i, j));
    columns.set(name, Value::of(std::move(numbers), kind_of_column(name)));
  }
  return columns;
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
