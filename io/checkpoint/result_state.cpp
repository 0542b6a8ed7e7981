#include "io/checkpoint/result_state.hpp"

#include <fmt/format.h>

#include "core/base/finding.hpp"
#include "io/hdf5/labelled.hpp"
#include "io/result/format.hpp"

namespace blockggm {
namespace {

hdf5::File open_result_with_state(const std::filesystem::path& path) {
  hdf5::File file = open_result(path);
  if (!file.has("state/bytes"))
    throw Refusal("no-state", path.string() + " holds no saved state of a run");
  return file;
}

}  // namespace

void StateWriter::add(std::string name, const Entry& entry) {
  bytes_.append(entry.body);
  names_.push_back(std::move(name));
  total_ += sizes_.emplace_back(std::ssize(entry.body));
  steps_.push_back(entry.progress.steps);
  cpu_seconds_.push_back(entry.progress.cpu_seconds);
  failures_.push_back(entry.progress.failure);
}

void StateWriter::finish() const {
  const std::vector<Axis> axes{{"entry", names_, {}}};
  hdf5::ArrayBundle()
      .add("size", axes, sizes_)
      .add("steps", axes, steps_)
      .add("cpu_seconds", axes, cpu_seconds_)
      .add("failure", axes, failures_)
      .write_to(group_);

  // This scale is never written, so it takes no room. Its name is netCDF's mark for that.
  const hdf5::Dataset scale = group_.create<std::uint8_t>("byte", {total_});
  scale.make_scale(
      fmt::format("This is a netCDF dimension but not a netCDF variable.{:10}", total_));
  hdf5::Dataset::attach_scales({bytes_}, {{0}}, {scale});
}

ResultState::ResultState(const std::filesystem::path& path)
    : file_(open_result_with_state(path)), bytes_(file_.dataset("state/bytes")) {
  const hdf5::Group state = file_.group("state");
  const auto names = state.dataset("entry").read<std::string>();
  const auto sizes = state.dataset("size").read<std::int64_t>();
  const auto steps = state.dataset("steps").read<std::int64_t>();
  const auto cpu_seconds = state.dataset("cpu_seconds").read<double>();
  const auto failures = state.dataset("failure").read<std::string>();
  const std::string damaged = path.string() + ": /state is damaged";
  for (const auto size : {sizes.size(), steps.size(), cpu_seconds.size(), failures.size()}) {
    if (size != names.size() || bytes_.shape().size() != 1) throw Refusal("damaged-file", damaged);
  }
  const std::int64_t total = bytes_.shape().front();
  std::int64_t start = 0;
  for (std::size_t i = 0; i < names.size(); start += sizes[i++]) {
    if (sizes[i] < 0 || sizes[i] > total - start) throw Refusal("damaged-file", damaged);
    places_[names[i]] = {{steps[i], cpu_seconds[i], failures[i]}, start, sizes[i]};
  }
}

std::optional<Entry> ResultState::read(const std::string& name) const {
  const auto found = places_.find(name);
  if (found == places_.end()) return std::nullopt;
  const Place& place = found->second;
  if (place.size == 0) return Entry{place.progress, {}};
  return Entry{place.progress, bytes_.read<std::uint8_t>({place.start}, {place.size})};
}

std::optional<TaskProgress> ResultState::progress(const std::string& name) const {
  const auto found = places_.find(name);
  return found == places_.end() ? std::nullopt : std::optional(found->second.progress);
}

}  // namespace blockggm
