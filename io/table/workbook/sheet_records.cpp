#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>

#include "core/base/matrix.hpp"
#include "core/base/numbers.hpp"
#include "core/table/limits.hpp"
#include "core/table/unicode.hpp"
#include "io/table/formats.hpp"
#include "io/table/names.hpp"
#include "io/table/text/cells.hpp"
#include "io/table/text/date.hpp"
#include "io/table/workbook/merged_cells.hpp"
#include "io/table/workbook/workbook.hpp"
#include "io/table/workbook/xml.hpp"

namespace blockggm {
namespace {

/// `text` with its escapes undone, such as _x000D_ for a return and _x005F_ for an underscore.
std::string on_one_line(std::string_view text) {
  std::string line;
  for (std::size_t i = 0; i < text.size(); ++i) {
    unsigned code = 0;
    const bool is_escape =
        text.substr(i).starts_with("_x") && i + 6 < text.size() && text[i + 6] == '_' &&
        std::from_chars(&text[i + 2], &text[i + 6], code, 16).ptr == &text[i + 6] && code > 0 &&
        code < 0x80;
    const char letter = is_escape ? static_cast<char>(code) : text[i];
    if (is_escape) i += 6;
    if (letter != '\r') line += letter == '\n' ? ' ' : letter;
  }
  return std::string(trimmed(line));
}

class SheetRecords final : public RecordSource {
 public:
  SheetRecords(const std::string& path, const TableOptions& options)
      : RecordSource(path, "row", options), archive_(path), book_(archive_) {
    omits_empty_fields_ = true;
    options_.delimiter = '\t';
    if (options_.tentative) options_.decimal.reset();
    for (const Workbook::Sheet& sheet : book_.sheets) names_.push_back(sheet.name);
    if (!options_.sheet.empty()) {
      begin(choose_part(names_, options_.sheet, "sheet", name_));
      return;
    }
    for (int sheet = 0; sheet < count(names_) && sample().empty(); ++sheet) {
      if (!book_.sheets[sheet].is_hidden) begin(sheet);
    }
  }

  std::string format() const override { return "Excel sheet " + in_quotes(names_[sheet_]); }
  void report(Findings& findings) const override {
    if (options_.sheet.empty() && names_.size() > 1)
      findings.push_back(other_parts(names_, sheet_, "sheet", name_));
  }
  void review(const ColumnPlan& plan, const std::vector<CellParser>& /*parsers*/,
              Findings& findings) const override {
    constexpr std::size_t kMostListed = 20;
    if (!hidden_rows_.empty()) {
      findings.push_back(doubt(
          "hidden-cells",
          fmt::format(
              "{}: the sheet hides or filters out {}, from row {}, which are read all the same",
              name_, counted(count(hidden_rows_), "row"), hidden_rows_.front()),
          hidden_rows_.size() > kMostListed
              ? "to leave them out, copy the visible cells to a new sheet"
              : fmt::format("`skip-lines={}` leaves them out", fmt::join(hidden_rows_, ","))));
    }
    std::vector<std::string> hidden;
    for (int j = 0; j < count(plan.fields); ++j) {
      const auto holds_it = [&](const auto& range) {
        return range.first <= plan.fields[j] + 1 && plan.fields[j] < range.second;
      };
      if (std::ranges::any_of(hidden_columns_, holds_it)) hidden.push_back(plan.names[j]);
    }
    if (hidden.empty() || !options_.select.empty()) return;
    findings.push_back(
        doubt("hidden-cells",
              name_ + ": " + columns_are(hidden) + " hidden in the sheet, but read all the same",
              "use `drop`, or `select` to say which columns are meant", hidden));
  }

 private:
  void begin(int sheet) {
    sheet_ = sheet;
    row_ = 0;
    hidden_columns_.clear();
    merged_ = MergedCells(archive_, book_.sheets[sheet].part);
    xml_ = std::make_unique<XmlReader>(archive_.open(book_.sheets[sheet].part, kMaxSheetBytes));
  }

  bool read(TableRecord& record) override {
    while (const XmlEvent* event = xml_ ? xml_->next() : nullptr) {
      const auto number = [event](const char* name) {
        return unsigned_number<int>(event->attribute(name)).value_or(0);
      };
      const bool is_hidden = event->is_true("hidden");
      if (event->starts("col") && is_hidden && count(hidden_columns_) < kSheetColumns)
        hidden_columns_.emplace_back(number("min"), number("max"));
      if (!event->starts("row")) continue;
      row_ = std::max<std::int64_t>(row_ + 1, number("r"));
      read_cells(record);
      if (record.fields.empty() || row_ <= options_.skip) continue;
      if (is_hidden && std::ranges::count(options_.skip_lines, row_) == 0)
        hidden_rows_.push_back(row_);
      return true;
    }
    return false;
  }

  void read_cells(TableRecord& record) {
    record.line = row_;
    record.quoted = 0;
    record.fields.clear();
    const std::uint64_t before = bytes_;
    int column = -1;
    for (const XmlEvent* event = xml_->next(); event && !event->ends("row"); event = xml_->next()) {
      if (!event->starts("c")) continue;
      const int stated = column_of_reference(event->attribute("r"));
      column = stated < 0 ? column + 1 : stated;
      if (column >= kSheetColumns)
        fail("damaged-file", "a cell lies beyond the last column that a sheet can have");
      const std::string type = event->attribute("t");
      std::string text =
          read_cell(type, unsigned_number<std::size_t>(event->attribute("s")).value_or(0));
      if (text.empty()) continue;
      bytes_ += text.size();
      if (bytes_ - before > kMaxLineBytes)
        fail("too-large", "it is longer than the limit of 16 MiB");
      record.quoted += type == "s" || type == "inlineStr" ? 1 : 0;
      if (column >= count(record.fields)) record.fields.resize(column + 1);
      record.fields[column] = std::move(text);
    }
    // Shared texts, merged cells and left-out cells unpack a second time.
    bytes_ += merged_.fill(record);
    if (bytes_ - before > kMaxLineBytes)
      fail("too-large", "its merged cells exceed the limit of 16 MiB");
    width_ = std::max(width_, record.fields.size());
    if (!record.fields.empty()) cells_ += width_;
    if (bytes_ > kMaxSheetBytes || cells_ > kMaxCellsInMemory) {
      fail("too-large", "the sheet unpacks beyond the limit of 2 GiB or 200 million cells");
    }
  }

  std::string read_cell(const std::string& type, std::size_t style) {
    std::string value;
    bool has_formula = false;
    for (const XmlEvent* event = xml_->next(); event && !event->ends("c"); event = xml_->next()) {
      has_formula = has_formula || event->starts("f");
      if (event->starts("v") || event->starts("is"))
        value = xml_->content_of(std::string(event->text));
    }
    // Some writers save a zero in place of each value.
    const bool is_placeholder =
        book_.awaits_calculation ? value.empty() || value == "0" : value.empty() && type != "str";
    if (has_formula && is_placeholder) return std::string(kUncalculated);
    if (value.empty()) return "";
    if (type == "s") {
      const auto index = unsigned_number<std::size_t>(trimmed(value));
      if (!index || *index >= book_.strings.size())
        fail("damaged-file", "a cell refers to a text that is not there");
      return on_one_line(book_.strings[*index]);
    }
    if (type == "b") return value == "1" || value == "true" ? "1" : "0";
    if (!type.empty() && type != "n") return on_one_line(value);
    if (style < book_.is_date_style.size() && book_.is_date_style[style]) {
      if (const auto days = parse_number(value, '.')) return spell_date(book_.first_day + *days);
    }
    // Numbers must read like those that were typed as text.
    if (options_.decimal == ',') std::replace(value.begin(), value.end(), '.', ',');
    return std::string(trimmed(value));
  }

  [[noreturn]] void fail(const char* code, const std::string& cause) const {
    throw Refusal(code, fmt::format("{}, sheet {}, row {}: {}", name_, in_quotes(names_[sheet_]),
                                    row_, cause));
  }

  ZipArchive archive_;
  Workbook book_;
  std::vector<std::string> names_;
  int sheet_ = 0;
  std::unique_ptr<XmlReader> xml_;
  MergedCells merged_;
  std::vector<std::int64_t> hidden_rows_;
  std::vector<std::pair<int, int>> hidden_columns_;  // The first and last of each run, from 1.
  std::size_t width_ = 0;
  std::int64_t row_ = 0;
  std::uint64_t bytes_ = 0;
  std::uint64_t cells_ = 0;
};

}  // namespace

std::unique_ptr<RecordSource> open_sheet(const std::string& path, const TableOptions& options) {
  return std::make_unique<SheetRecords>(path, options);
}

}  // namespace blockggm
