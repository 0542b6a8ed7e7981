#include <fmt/format.h>

#include <deque>

#include "core/table/limits.hpp"
#include "core/table/unicode.hpp"
#include "io/table/delimited/delimiter.hpp"
#include "io/table/delimited/fields.hpp"
#include "io/table/delimited/genomic.hpp"
#include "io/table/delimited/lines.hpp"
#include "io/table/formats.hpp"
#include "io/table/sample.hpp"

namespace blockggm {
namespace {

constexpr std::size_t kMostHeaderComments = 10;

/// A line that starts with #, unless with a cell such as #N/A or #12; or a Markdown code fence.
bool is_comment_line(std::string_view line) {
  if (!line.starts_with('#')) return line.starts_with("```");
  const std::string_view cell = line.substr(0, line.find_first_of(",;\t| "));
  const bool is_numbered = cell.size() > 1 && cell.find_first_not_of("0123456789", 1) == cell.npos;
  return !is_numbered && !is_missing_mark(cell) && !is_spreadsheet_error(cell);
}

/// The delimiter that Excel's first line "sep=;" declares, or else kNoDelimiter.
char declared_delimiter(std::string_view line) {
  if (line.size() == 7 && line.starts_with('"') && line.ends_with('"')) line = line.substr(1, 5);
  if (line.size() != 5 || !line.starts_with("sep=") || (line.back() & 0x80) != 0) {
    return kNoDelimiter;
  }
  return line.back();
}

/// A line, joined to the following ones where a quoted field holds line ends.
struct JoinedLine {
  std::int64_t number = 0;
  std::string text;
};

class TextRecords final : public RecordSource {
 public:
  TextRecords(const std::string& source, const TableOptions& options, CellContent content)
      : RecordSource(source_name(source), "line", options),
        lines_(source, options),
        genomic_(name_) {
    for (int skipped = 0; skipped < options.skip && lines_.next(current_.text);) ++skipped;
    read_ahead();
    genomic_.settle(options_);
    delimiter_ = ahead_.empty() ? kNoDelimiter : declared_delimiter(ahead_.front().text);
    if (delimiter_ != kNoDelimiter) ahead_.pop_front();
    if (options_.delimiter && !options_.tentative) delimiter_ = *options_.delimiter;
    std::vector<std::string_view> sample;
    for (const JoinedLine& line : ahead_) {
      if (line.text.find_first_not_of(",;\t\" ") != std::string::npos) sample.push_back(line.text);
    }
    if (delimiter_ == kNoDelimiter) delimiter_ = detect_delimiter(sample, options, content);
    options_.delimiter = delimiter_;
  }

  TableRecord commented_header(int width) const override {
    TableRecord record;
    for (auto comment = leading_comments_.rbegin(); comment != leading_comments_.rend();
         ++comment) {
      record.line = comment->number;
      split_fields(comment->text, delimiter_, record);
      // Words with spaces between them are a header only right above the table.
      if (has_width(record, width) || delimiter_ == ' ') return record;
    }
    return {};
  }

  std::string format() const override {
    return genomic_.title() + delimiter_format(delimiter_) + lines_.format();
  }

  void report(Findings& findings) const override {
    lines_.report(findings);
    std::vector<std::string> skipped;
    if (options_.skip > 0) skipped.push_back(counted(options_.skip, "line") + " at the top");
    if (comments_ > 0) skipped.push_back(counted(comments_, "comment line"));
    if (blank_rows_ > 0) skipped.push_back(counted(blank_rows_, "blank row"));
    if (!skipped.empty())
      findings.push_back(note("skipped-lines", name_ + ": skipped " + listed(skipped)));
  }

 private:
  void read_ahead() {
    std::size_t bytes = 0;
    while (ahead_.size() < kSampleRows && bytes < kSampleBytes && read_line(current_)) {
      bytes += current_.text.size();
      ahead_.push_back(current_);
    }
  }

  bool read_line(JoinedLine& line) {
    while (lines_.next(line.text)) {
      line.number = lines_.number();
      const std::string_view text = trimmed(line.text);
      const GenomicFormat::Use use = genomic_.use_of(text, line.number);
      if (use == GenomicFormat::Use::kSkip) continue;
      if (text.empty() || text == "\x1A") {  // DOS ends files with Ctrl-Z.
        ++blank_rows_;
      } else if (use == GenomicFormat::Use::kAsUsual && is_comment_line(text)) {
        ++comments_;
        if (!has_begun_ && text[0] == '#' && !text.starts_with("#q2:"))
          leading_comments_.push_back({line.number, line.text.substr(line.text.find('#') + 1)});
        if (leading_comments_.size() > kMostHeaderComments) leading_comments_.pop_front();
      } else {
        has_begun_ = true;
        if (genomic_.may_break_rows()) join_quoted(line);
        return true;
      }
    }
    genomic_.finish();
    return false;
  }

  void join_quoted(JoinedLine& line) {
    std::string more;
    for (bool open = ends_within_quotes(line.text, false); open;
         open = ends_within_quotes(more, true)) {
      if (line.text.size() > kMaxLineBytes || !lines_.next(more)) {
        throw Refusal("bad-row", place(line.number) + ": a quote is opened and never closed");
      }
      line.text += ' ';
      line.text += more;
    }
  }

  bool read(TableRecord& record) override {
    while (!ahead_.empty() || read_line(current_)) {
      if (!ahead_.empty()) {
        current_ = std::move(ahead_.front());
        ahead_.pop_front();
      }
      record.line = current_.number;
      split_fields(current_.text, delimiter_, record);
      if (record.fields.size() > kMaxColumns) {
        throw Refusal(
            "too-large",
            fmt::format(
                "{}: there are more than {} columns, which is the limit; is the table transposed?",
                place(record.line), kMaxColumns));
      }
      if (record.filled() > 0) {
        genomic_.check(record);
        return true;
      }
      ++blank_rows_;
    }
    return false;
  }

  char delimiter_ = ',';
  LineReader lines_;
  GenomicFormat genomic_;
  std::deque<JoinedLine> ahead_;
  JoinedLine current_;
  std::deque<JoinedLine> leading_comments_;
  bool has_begun_ = false;
  std::int64_t blank_rows_ = 0;
  std::int64_t comments_ = 0;
};

}  // namespace

std::unique_ptr<RecordSource> open_text(const std::string& source, const TableOptions& options,
                                        CellContent content) {
  return std::make_unique<TextRecords>(source, options, content);
}

}  // namespace blockggm
