#include "io/result/named_arrays.hpp"

#include <algorithm>
#include <array>

namespace blockggm {
namespace {

// In the order of Finding::Level.
constexpr std::array<std::string_view, 4> kStoredLevels{"note", "warning", "doubt", "error"};

}  // namespace

void write_reals(hdf5::ArrayWriter& writer, const std::string& name, const std::vector<Axis>& axes,
                 const Matrix& values) {
  writer.write(name, axes, labelled(name, axes, values).values);
}

void write_flags(hdf5::ArrayWriter& writer, const std::string& name, const std::vector<Axis>& axes,
                 const Matrix& values) {
  const std::vector<double> cells = labelled(name, axes, values).values;
  writer.write(name, axes, std::vector<std::int8_t>(cells.begin(), cells.end()));
}

Matrix read_reals(const hdf5::Group& group, const std::string& name,
                  const std::vector<Axis>& axes) {
  hdf5::Shape shape;
  for (const Axis& axis : axes) shape.push_back(axis.size());
  const auto cells = group.dataset(name).read<double>(hdf5::Shape(shape.size()), shape);
  const std::int64_t rows = std::max<std::int64_t>(shape.front(), 1);
  return Eigen::Map<const Matrix>(cells.data(), std::ssize(cells) / rows, rows).transpose();
}

Partition read_groups(const hdf5::Group& group, int variables) {
  return Partition::from_labels(
      group.dataset("variable_group").read<std::string>({0}, {variables}));
}

void write_findings(hdf5::ArrayWriter& writer, const Findings& findings, Wording wording) {
  writer.group().set_integer("doubts",
                             std::ranges::count(findings, Finding::Level::kDoubt, &Finding::level));
  if (findings.empty()) return;
  std::vector<std::string> levels, codes, messages;
  for (const Finding& finding : findings) {
    levels.emplace_back(kStoredLevels.at(static_cast<int>(finding.level)));
    codes.push_back(finding.code);
    messages.push_back(worded(finding, wording));
  }
  const std::vector<Axis> axes{numbered_axis("finding", count(findings))};
  writer.write("finding_level", axes, levels);
  writer.write("finding_code", axes, codes);
  writer.write("finding_message", axes, messages);
}

Findings read_findings(const hdf5::Group& group) {
  if (!group.has("finding_code")) return {};
  const auto codes = group.dataset("finding_code").read<std::string>();
  const auto levels = group.dataset("finding_level").read<std::string>({0}, {count(codes)});
  const auto messages = group.dataset("finding_message").read<std::string>({0}, {count(codes)});
  Findings findings;
  for (int k = 0; k < count(codes); ++k) {
    const auto* level = std::find(kStoredLevels.begin(), kStoredLevels.end() - 1, levels[k]);
    findings.push_back(
        {static_cast<Finding::Level>(level - kStoredLevels.begin()), codes[k], messages[k]});
  }
  return findings;
}

}  // namespace blockggm
