#include "io/table/delimited/lines.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "core/table/limits.hpp"
#include "core/table/unicode.hpp"
#include "io/table/records.hpp"

namespace blockggm {
namespace {

constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";

/// The wide encoding that a byte-order mark declares, or that the zeros of Latin text betray.
std::string wide_encoding(std::string_view start) {
  if (start.starts_with(std::string_view("\xFF\xFE\0\0", 4))) return "UTF-32LE";
  if (start.starts_with(std::string_view("\0\0\xFE\xFF", 4))) return "UTF-32BE";
  if (start.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (start.starts_with("\xFE\xFF")) return "UTF-16BE";
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < start.size(); ++i) zeros[i % 2] += start[i] == '\0' ? 1 : 0;
  const std::size_t many = start.size() / 4;
  if (zeros[1] > many && zeros[0] <= many / 8) return "UTF-16LE";
  if (zeros[0] > many && zeros[1] <= many / 8) return "UTF-16BE";
  return "";
}

/// Reads the bytes of `line` that are not UTF-8 as Windows-1252. Fails on a run of them, which no
/// Western word has and every word in another script does.
std::optional<std::string> with_western_letters(std::string_view line) {
  constexpr int kLongestRun = 3;
  Utf8Converter western("WINDOWS-1252");
  std::string text;
  for (int run = 0;;) {
    const std::size_t valid = valid_utf8_prefix(line);
    text += line.substr(0, valid);
    if (valid == line.size()) return text;
    run = valid == 0 ? run + 1 : 1;
    if (run > kLongestRun || !western.convert(line.substr(valid, 1), text)) return std::nullopt;
    line.remove_prefix(valid + 1);
  }
}

}  // namespace

LineReader::LineReader(const std::string& source, const TableOptions& options)
    : name_(source_name(source)), bytes_(source) {
  const std::string start = bytes_.read();
  encoding_ = wide_encoding(start);
  if (options.tentative) {
    fallback_ = options.encoding;
  } else if (encoding_.empty() && !start.starts_with(kUtf8Mark)) {
    encoding_ = options.encoding;
  }
  if (!encoding_.empty()) converter_.emplace(encoding_);
  append(start);
}

void LineReader::append(std::string_view bytes) {
  if (converter_) {
    const bool is_cut = bytes.empty() && converter_->is_within_letter();
    is_undecodable_ = is_cut || !converter_->convert(bytes, buffer_);
  } else {
    buffer_ += bytes;
  }
}

bool LineReader::refill() {
  buffer_.clear();
  position_ = 0;
  while (buffer_.empty()) {
    if (is_undecodable_) {
      fail("bad-encoding", "the text is not " + encoding_, "give its encoding with `encoding`");
    }
    const std::string bytes = bytes_.read();
    append(bytes);
    if (bytes.empty() && !is_undecodable_) return false;
  }
  return true;
}

bool LineReader::next(std::string& line) {
  line.clear();
  ++number_;
  bool is_ended = false;
  while (!is_ended && (position_ < buffer_.size() || refill())) {
    if (std::exchange(after_return_, false) && buffer_[position_] == '\n') ++position_;
    const auto start = buffer_.begin() + static_cast<std::ptrdiff_t>(position_);
    const auto end =
        std::find_if(start, buffer_.end(), [](char byte) { return byte == '\n' || byte == '\r'; });
    line.append(start, end);
    is_ended = end != buffer_.end();
    after_return_ = is_ended && *end == '\r';
    position_ = end - buffer_.begin() + (is_ended ? 1 : 0);
    if (line.size() > kMaxLineBytes) {
      fail("too-large",
           fmt::format("it is longer than the limit of {} MiB, so this is hardly a table",
                       kMaxLineBytes >> 20));
    }
  }
  if (!is_ended && line.empty()) return false;
  if (line.starts_with(kUtf8Mark)) line.erase(0, kUtf8Mark.size());
  if (line.find('\0') != std::string::npos) {
    fail("damaged-file", "it holds a NUL byte, so the file is binary or damaged",
         "if it is text, give `encoding`");
  }
  if (valid_utf8_prefix(line) < line.size()) repair(line);
  return true;
}

void LineReader::repair(std::string& line) {
  if (!fallback_.empty()) {
    std::string text;
    if (!Utf8Converter(fallback_).convert(line, text))
      fail("bad-encoding", "the text is not " + fallback_);
    line = text;
    return;
  }
  const std::optional<std::string> text = with_western_letters(line);
  if (!text) {
    fail("bad-encoding", "the text is neither UTF-8 nor Windows-1252",
         "give its encoding, as in `encoding=gbk`");
  }
  line = *text;
  if (first_guessed_line_ == 0) first_guessed_line_ = number_;
}

void LineReader::fail(const char* code, const std::string& cause, const char* remedy) const {
  throw Refusal(code, place_in(name_, number_) + ": " + cause, remedy);
}

std::string LineReader::format() const {
  return (bytes_.is_gzipped() ? ", gzip" : "") + (encoding_.empty() ? "" : ", " + encoding_);
}

void LineReader::report(Findings& findings) const {
  if (first_guessed_line_ == 0) return;
  findings.push_back(warning(
      "guessed-encoding",
      place_in(name_, first_guessed_line_) + ": the text is not UTF-8 and was read as Windows-1252",
      "if names look wrong, give `encoding`"));
}

}  // namespace blockggm
