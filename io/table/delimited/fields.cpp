#include "io/table/delimited/fields.hpp"

#include "core/table/limits.hpp"
#include "core/table/unicode.hpp"

namespace blockggm {
namespace {

constexpr std::string_view kUsualDelimiters = ",;\t|";
constexpr std::size_t kNotFound = std::string_view::npos;

/// Whether the two bytes at `position` of a quoted field stand for one quote.
bool is_escaped_quote(std::string_view text, std::size_t position) {
  if (position + 1 >= text.size() || text[position + 1] != '"') return false;
  if (text[position] != '\\') return text[position] == '"';
  // A backslash before the closing quote, as in "C:\", is only a backslash.
  return position + 2 < text.size() && kUsualDelimiters.find(text[position + 2]) == kNotFound;
}

/// The position of the quote that closes a field whose content starts at `position`.
std::size_t closing_quote(std::string_view text, std::size_t position) {
  for (; position < text.size(); ++position) {
    if (is_escaped_quote(text, position)) {
      ++position;
    } else if (text[position] == '"') {
      return position;
    }
  }
  return kNotFound;
}

std::size_t field_end(std::string_view line, std::size_t position, char delimiter) {
  while (position < line.size() && line[position] != delimiter &&
         !(delimiter == ' ' && line[position] == '\t')) {
    ++position;
  }
  return position;
}

std::string unescaped(std::string_view line, std::size_t start, std::size_t end) {
  std::string field;
  for (std::size_t i = start; i < end; ++i) field += line[is_escaped_quote(line, i) ? ++i : i];
  return std::string(trimmed(field));
}

}  // namespace

void split_fields(std::string_view line, char delimiter, TableRecord& record) {
  if (delimiter == ' ') line = trimmed(line);
  record.quoted = 0;
  std::size_t size = 0;  // The fields of the previous record are reused, with their memory.
  for (std::size_t start = 0; start <= line.size() && size <= kMaxColumns; ++size) {
    while (start < line.size() && is_blank(line[start]) &&
           (delimiter != '\t' || line[start] == ' ')) {
      ++start;
    }
    const bool opens = start < line.size() && line[start] == '"';
    const std::size_t close = opens ? closing_quote(line, start + 1) : kNotFound;
    const std::size_t end = field_end(line, close == kNotFound ? start : close + 1, delimiter);
    if (size == record.fields.size()) record.fields.emplace_back();
    if (close != kNotFound && trimmed(line.substr(close + 1, end - close - 1)).empty()) {
      record.fields[size] = unescaped(line, start + 1, close);
      ++record.quoted;
    } else {
      record.fields[size] = trimmed(line.substr(start, end - start));
    }
    start = end + 1;
  }
  record.fields.resize(size);
}

bool ends_within_quotes(std::string_view line, bool starts_within) {
  if (line.find('"') == kNotFound) return starts_within;
  const std::string_view openers = std::ranges::count(line, '\t') > 1 ? "\t" : kUsualDelimiters;
  std::size_t position = 0;
  for (bool within = starts_within;; ++position) {
    position = within ? closing_quote(line, position) : line.find('"', position);
    if (position == kNotFound) return within;
    const std::size_t before = position == 0 ? kNotFound : line.find_last_not_of(' ', position - 1);
    within = !within && (before == kNotFound || openers.find(line[before]) != kNotFound);
  }
}

}  // namespace blockggm
