#pragma once

#include <cstddef>
#include <string_view>

#include "bindings/common/value.hpp"

// The one function that R and Python call. commands.hpp lists what it does.

namespace blockggm::bindings {

/// A column of the user's table, where it lies in the language's memory.
struct Column {
  /// In kRInteger the least value is a missing cell.
  enum class Type { kDouble, kFloat, kInt64, kInt32, kRInteger, kByte };

  Type type = Type::kDouble;
  const void* cells = nullptr;
  std::ptrdiff_t stride = 0;  ///< In bytes.
  std::string holds{};        ///< What it has in place of numbers, such as "text". Else empty.
};

struct Frame {
  std::int64_t rows = 0;
  std::vector<Column> columns;
  std::vector<std::string> column_names;  ///< Empty if it has none.
  /// Empty if they only count. Unless a command needs them all, only the first 5,000.
  std::vector<std::string> row_names;
  std::string row_heading{};  ///< What they are called, if anything.
};

enum class Language { kPython, kR };

/// The language's side of a call. It is used only on the calling thread, and may throw to end the
/// call: the exception passes through run(), after all other threads have stopped.
class Host {
 public:
  virtual ~Host() = default;

  virtual void check_interrupt() = 0;
  /// `total` is a guess, and may change.
  virtual void show_progress(std::int64_t done, std::int64_t total) = 0;
  /// `finding` has a `level`, `code`, `message` and `variables`.
  virtual void warn(const Value& finding) = 0;
};

struct Call {
  Language language;
  Host& host;
  std::string command;
  Value arguments;           ///< A list, named as the program's options are but with underscores.
  Frame frame{};             ///< For the commands that take a table.
  std::string_view image{};  ///< For those that take a result: the bytes of its HDF5 file.
};

/// Returns a list with the `answer`, or else with the `error`, a finding that the user must act on.
/// Other failures are thrown.
Value run(const Call& call);

}  // namespace blockggm::bindings
