#include "bindings/common/saving.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <cerrno>
#include <cmath>
#include <cstring>

#include "core/base/parallel.hpp"
#include "io/checkpoint/durable.hpp"
#include "io/hdf5/turn.hpp"
#include "io/result/write.hpp"

namespace blockggm::bindings {
namespace {

/// A list has commas between its values, each of which follows the `key` that names it.
std::string setting_text(const Value& value, const std::string& key = "") {
  constexpr std::size_t kMostListed = 200;
  if (value.is_text()) return key + value.texts.front();
  if (value.is_number()) return fmt::format("{}{}", key, value.numbers.front());
  if (value.kind == Value::Kind::kFlag) return value.numbers.front() != 0 ? "true" : "false";
  if (!value.is_list()) return value ? "a matrix" : "";
  if (value.items.size() > kMostListed) return counted(count(value.items), "value");
  std::vector<std::string> items;
  items.reserve(value.items.size());
  for (int k = 0; k < count(value.items); ++k) {
    const bool has_name = !value.names.empty() && !value.names[k].empty();
    items.push_back(setting_text(value.items[k], has_name ? value.names[k] + "=" : key));
  }
  return fmt::format("{}", fmt::join(items, ","));
}

void write_settings(const hdf5::Group& root, const Value& settings) {
  for (int k = 0; k < count(settings.names); ++k) {
    const Value& value = settings.items[k];
    const std::string& name = settings.names[k];
    if (!value.is_number()) {
      if (value) root.set_text(name, setting_text(value));
    } else if (const double number = value.numbers.front();
               number == std::floor(number) && std::abs(number) <= 0x1p53) {
      root.set_integer(name, static_cast<std::int64_t>(number));
    } else {
      root.set_real(name, number);
    }
  }
}

}  // namespace

void check_destination(const std::string& path) {
  const std::filesystem::path file = path;
  std::error_code ignored;
  const auto status = std::filesystem::status(file, ignored);
  if (!file.has_filename() || path.find('\0') != std::string::npos ||
      (exists(status) && !is_regular_file(status)))
    throw Refusal("bad-file",
                  fmt::format("cannot write {}: it is not a regular file", in_quotes(path)));
  if (access((std::filesystem::absolute(file).parent_path() / ".").c_str(), W_OK) != 0)
    throw Refusal("bad-file", fmt::format("cannot write {}: {}", path, std::strerror(errno)));
}

void check_output(const RunOptions& run) {
  if (run.output.empty()) return;
  check_destination(run.output);
  if (!run.force && std::filesystem::exists(run.output))
    throw Refusal("bad-file", run.output + " exists", "`force` replaces it");
}

void write_whole_file(const std::string& path, std::string_view bytes) {
  NewFile file(path);
  file.append({reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()});
  file.commit(Durability::kOnDisk);
}

std::string result_image(const Call& call, const RunOptions& run, const Value& settled,
                         const std::function<void(const hdf5::Group&)>& write) {
  const hdf5::Turn turn;
  const hdf5::File file = hdf5::File::create_in_memory("the result");
  file.set_integer("format_version", kFormatVersion);
  file.set_text("program_version", BLOCKGGM_VERSION);
  file.set_text("command", call.command);
  file.set_text("command_line", fmt::format("{} in {}", call.command,
                                            call.language == Language::kR ? "R" : "Python"));
  file.set_integer("complete", 1);
  write_settings(file, call.arguments);
  write_settings(file, settled);
  write(file);
  std::string image = file.image();
  if (!run.output.empty()) write_whole_file(run.output, image);
  return image;
}

int threads_of(const RunOptions& run) {
  // OpenMP ends the process if it cannot start a thread.
  constexpr int kMostThreads = 1024;
  const int threads = run.threads.value_or(std::min(available_threads(), kMostThreads));
  check_count("threads", threads, 1, kMostThreads);
  return threads;
}

}  // namespace blockggm::bindings
