#include "io/result/destination.hpp"

#include <unistd.h>

#include <charconv>
#include <cmath>
#include <cstring>

#include "core/base/version.hpp"
#include "io/files/durable.hpp"
#include "io/result/write.hpp"

namespace blockggm {
namespace {

/// Whether `text` is just how this number is shown, so that a file called "007" stays text.
template <class Number>
bool shows_number(const std::string& text, Number& number) {
  const auto result = std::from_chars(text.data(), text.data() + text.size(), number);
  return result.ec == std::errc() && fmt::format("{}", number) == text &&
         std::isfinite(static_cast<double>(number));
}

void set_setting(const hdf5::Group& root, std::string name, const std::string& value) {
  std::ranges::replace(name, '-', '_');
  std::int64_t integer = 0;
  double real = 0;
  if (shows_number(value, integer)) {
    root.set_integer(name, integer);
  } else if (shows_number(value, real)) {
    root.set_real(name, real);
  } else {
    root.set_text(name, value);
  }
}

}  // namespace

void check_destination(const std::string& path) {
  const std::filesystem::path file = path;
  std::error_code ignored;
  const auto status = std::filesystem::status(file, ignored);
  if (!file.has_filename() || path.find('\0') != std::string::npos ||
      (exists(status) && !is_regular_file(status))) {
    throw Refusal("bad-file",
                  fmt::format("cannot write {}: it is not a regular file", in_quotes(path)));
  }
  if (access((std::filesystem::absolute(file).parent_path() / ".").c_str(), W_OK) != 0)
    throw Refusal("bad-file", fmt::format("cannot write {}: {}", path, std::strerror(errno)));
}

void write_whole_file(const std::string& path, std::string_view bytes) {
  NewFile file(path);
  file.append({reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()});
  file.commit(Durability::kOnDisk);
}

void write_heading(const hdf5::Group& root, const std::string& command,
                   const std::string& command_line, const Settings& settings, bool complete) {
  root.set_integer("format_version", kFormatVersion);
  root.set_text("program_version", program_version());
  root.set_text("command", command);
  root.set_text("command_line", command_line);
  root.set_integer("complete", complete ? 1 : 0);
  for (const auto& [name, value] : settings) set_setting(root, name, value);
}

}  // namespace blockggm
