#include <fmt/format.h>

#include <algorithm>

#include "core/base/matrix.hpp"
#include "core/base/numbers.hpp"
#include "core/table/limits.hpp"
#include "core/table/names.hpp"
#include "core/table/unicode.hpp"
#include "io/table/formats.hpp"
#include "io/table/text/cells.hpp"
#include "io/table/text/date.hpp"
#include "io/table/workbook/workbook.hpp"
#include "io/table/workbook/xml.hpp"

namespace blockggm {
namespace {

constexpr int kSheetColumns = 16'384;

/// From 0, for a reference such as AB12; kSheetColumns or more if it is out of range.
int column_of_reference(std::string_view reference) {
  int column = 0;
  for (const char letter : reference) {
    if (letter < 'A' || letter > 'Z' || column > kSheetColumns) break;
    column = 26 * column + (letter - 'A' + 1);
  }
  return column - 1;
}

std::string on_one_line(std::string text) {
  constexpr std::string_view kEscapedReturn = "_x000D_";
  std::string line;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text.compare(i, kEscapedReturn.size(), kEscapedReturn) == 0) {
      i += kEscapedReturn.size() - 1;
    } else if (text[i] != '\r') {
      line += text[i] == '\n' ? ' ' : text[i];
    }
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
      begin(chosen_sheet());
      return;
    }
    for (int sheet = 0; sheet < count(names_) && sample().empty(); ++sheet) {
      if (!book_.sheets[sheet].is_hidden) begin(sheet);
    }
  }

  std::string format() const override { return "Excel sheet " + in_quotes(names_[sheet_]); }
  void report(Findings& findings) const override {
    if (!options_.sheet.empty() || names_.size() < 2) return;
    findings.push_back(warning("other-sheets",
                               fmt::format("{}: this is the sheet {}, of {}", name_,
                                           in_quotes(names_[sheet_]), listed_in_quotes(names_)),
                               "`sheet` chooses another"));
  }

 private:
  int chosen_sheet() const {
    if (const auto named = NameIndex(names_).find(options_.sheet)) return *named;
    const int number = unsigned_number<int>(options_.sheet).value_or(0);
    if (number >= 1 && number <= count(names_)) return number - 1;
    throw Refusal("unknown-part", fmt::format("{} has no sheet {}; its sheets are {}", name_,
                                              in_quotes(options_.sheet), listed_in_quotes(names_)));
  }

  void begin(int sheet) {
    sheet_ = sheet;
    row_ = 0;
    xml_ = std::make_unique<XmlReader>(archive_.open(book_.sheets[sheet].part, kMaxSheetBytes));
  }

  bool read(TableRecord& record) override {
    while (const XmlEvent* event = xml_ ? xml_->next() : nullptr) {
      if (!event->starts("row")) continue;
      row_ =
          std::max<std::int64_t>(row_ + 1, unsigned_number<int>(event->attribute("r")).value_or(0));
      read_cells(record);
      if (!record.fields.empty() && row_ > options_.skip) return true;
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
    // Shared texts and left-out cells unpack a second time.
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
    if (value.empty()) return has_formula && type != "str" ? std::string(kUncalculated) : "";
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
