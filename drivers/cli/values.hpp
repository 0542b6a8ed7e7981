#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

// The types that an option may have. Each parse_value() reads all of `text` or throws InputError
// saying what was expected; numbers are finite and never negative. show_value() is its inverse.

namespace blockggm {

/// Written 90, 90s, 10m, 1.5h, 2d, MM:SS, HH:MM:SS or, as Slurm does, D-HH:MM:SS.
struct Duration {
  double seconds = 0;
};

void parse_value(const std::string& text, std::string& value);
void parse_value(const std::string& text, std::filesystem::path& value);
void parse_value(const std::string& text, bool& value);
void parse_value(const std::string& text, int& value);
void parse_value(const std::string& text, std::int64_t& value);
void parse_value(const std::string& text, std::uint64_t& value);
void parse_value(const std::string& text, double& value);
void parse_value(const std::string& text, Duration& value);

std::string show_value(const std::string& value);
std::string show_value(const std::filesystem::path& value);
std::string show_value(bool value);
std::string show_value(int value);
std::string show_value(std::int64_t value);
std::string show_value(std::uint64_t value);
std::string show_value(double value);
/// Rounded for reading, such as "2h 05m" or "40s".
std::string show_value(Duration value);

/// The comma-separated items of `text`, without the spaces around them.
std::vector<std::string> split_list(const std::string& text);

template <class T>
void parse_value(const std::string& text, std::vector<T>& values) {
  values.clear();
  for (const std::string& item : split_list(text)) parse_value(item, values.emplace_back());
}

template <class T>
void parse_value(const std::string& text, std::optional<T>& value) {
  T parsed{};
  parse_value(text, parsed);
  value = parsed;
}

template <class T>
std::string show_value(const std::vector<T>& values) {
  std::string text;
  for (const T& value : values) text += (text.empty() ? "" : ",") + show_value(value);
  return text;
}

template <class T>
std::string show_value(const std::optional<T>& value) {
  return value ? show_value(*value) : "";
}

}  // namespace blockggm
