#include "io/result/named_arrays.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <sstream>

namespace blockggm {
namespace {

// In the order of Finding::Level.
constexpr std::array<std::string_view, 4> kStoredLevels{"note", "warning", "doubt", "error"};
// Between the variables of a finding. A name may hold any printable character, or a line break.
constexpr char kUnitSeparator = '\x1f';

}  // namespace

void NamedArrays::add_array(LabelledArray array, ValueKind kind) {
  std::vector<double>& values = array.values;
  kind == ValueKind::kFlag
      ? add(array.name, array.axes, std::vector<std::int8_t>(values.begin(), values.end()))
      : add(array.name, array.axes, std::move(values));
}

void NamedArrays::add_selection(const Selection& selection) {
  set("selection", selection.rule == Selection::Rule::kBfdr ? "bfdr" : "median");
  set("bfdr_level", selection.level);
}

void NamedArrays::add_findings(const Findings& findings, Wording wording) {
  std::map<std::string, std::vector<std::string>> texts;
  for (const Finding& finding : findings) {
    texts["finding_level"].emplace_back(kStoredLevels.at(static_cast<int>(finding.level)));
    texts["finding_variables"].push_back(
        fmt::to_string(fmt::join(finding.variables, {&kUnitSeparator, 1})));
    for (const std::string axis : {"finding", "doubt"}) {
      if (axis == "doubt" && finding.level != Finding::Level::kDoubt) continue;
      texts[axis + "_code"].push_back(finding.code);
      texts[axis + "_message"].push_back(worded(finding, wording));
    }
  }
  set("doubts", std::ranges::count(findings, Finding::Level::kDoubt, &Finding::level));
  for (const auto& [name, values] : texts)
    add(name, {numbered_axis(name.substr(0, name.find('_')), count(values))}, values);
}

Matrix read_reals(const hdf5::Group& group, const std::string& name,
                  const std::vector<Axis>& axes) {
  hdf5::Shape shape;
  for (const Axis& axis : axes) shape.push_back(axis.size());
  const auto cells = group.dataset(name).read<double>(hdf5::Shape(shape.size()), shape);
  const std::int64_t rows = std::max<std::int64_t>(shape.front(), 1);
  return Eigen::Map<const Matrix>(cells.data(), std::ssize(cells) / rows, rows).transpose();
}

std::vector<std::string> read_texts(const hdf5::Group& group, const std::string& name) {
  return group.dataset(name).read<std::string>();
}

Partition read_partition(const hdf5::Group& group, const std::string& name, int variables,
                         bool is_directed) {
  return Partition::from_labels(group.dataset(name).read<std::string>({0}, {variables}),
                                is_directed);
}

Selection read_selection(const hdf5::Group& group) {
  const bool median = group.text("selection") == "median";
  return {median ? Selection::Rule::kMedian : Selection::Rule::kBfdr, group.real("bfdr_level")};
}

Findings read_findings(const hdf5::Group& group) {
  // Before format 4 a fit kept only its doubts, and no result kept the variables.
  const std::string axis = group.has("finding") ? "finding" : "doubt";
  if (!group.has(axis)) return {};
  const std::vector<std::string> codes = read_texts(group, axis + "_code");
  const auto read = [&](const std::string& name, const std::string& otherwise) {
    return group.has(name) ? group.dataset(name).read<std::string>({0}, {count(codes)})
                           : std::vector(codes.size(), otherwise);
  };
  const auto levels = read("finding_level", "doubt");
  const auto messages = read(axis + "_message", "");
  const auto variables = read("finding_variables", "");
  Findings findings(codes.size());
  for (int k = 0; k < count(codes); ++k) {
    const auto* level = std::find(kStoredLevels.begin(), kStoredLevels.end() - 1, levels[k]);
    findings[k] = {static_cast<Finding::Level>(level - kStoredLevels.begin()), codes[k],
                   messages[k]};
    std::istringstream names(variables[k]);
    for (std::string name; std::getline(names, name, kUnitSeparator);)
      findings[k].variables.push_back(name);
  }
  return findings;
}

}  // namespace blockggm
