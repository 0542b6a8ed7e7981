#pragma once

#include <cstddef>
#include <string_view>

#include "core/request/frame.hpp"
#include "core/request/value.hpp"

// The one function that R and Python call. commands.hpp lists what it does.

namespace blockggm::bindings {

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
  DataFrame frame{};         ///< For the commands that take a table.
  std::string_view image{};  ///< For those that take a result: the bytes of its HDF5 file.
};

/// Returns a list with the `answer`, or else with the `error`, a finding that the user must act on.
/// Other failures are thrown.
Value run(const Call& call);

}  // namespace blockggm::bindings
