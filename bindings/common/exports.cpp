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
  for (const char* flag :
       {"selected", "unsettled", "under_half", "converged", "differs", "good", "survives"}) {
    if (name == flag) return Value::Kind::kFlag;
  }
  return name == "edges" ? Value::Kind::kWhole : Value::Kind::kReal;
}

}  // namespace

Value array(const Call& call) {
  const OpenResult result(call);
  const auto path = argument_of(call, "path").as<std::string>();
  const hdf5::Group& root = result.file.root();
  if (path.empty() || !root.has(path) || root.has_group(path))
    throw Refusal("no-array", fmt::format("{} has no array {}", result.name, in_quotes(path)));
  return stored_array(root, path);
}

Value listing(const Call& call) {
  const OpenResult result(call);
  const Listing table =
      make_listing(result.file, result.view, argument_of(call, "what").as<std::string>());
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
  const auto path = argument_of(call, "path").as<std::string>();
  check_report_path(path);
  write_report(path, result.file, result.view, std::filesystem::path(path).stem());
  return {};
}

Value save(const Call& call) {
  const auto path = argument_of(call, "path").as<std::string>();
  check_destination(path);
  write_whole_file(path, call.image);
  return {};
}

}  // namespace blockggm::bindings
