#include "io/table/delimited/genomic.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/numbers.hpp"
#include "core/table/limits.hpp"
#include "core/table/unicode.hpp"
#include "io/table/delimited/fields.hpp"

namespace blockggm {
namespace {

/// Without the quotes that a spreadsheet may have added.
std::string_view first_cell_of(std::string_view line) {
  if (line.starts_with('"')) line.remove_prefix(1);
  return trimmed(line.substr(0, line.find_first_of("\t,;|\"")));
}

bool is_qiime_header(std::string_view line) {
  const std::string key = loose_name(first_cell_of(line));
  return key == "#otuid" || key == "#featureid" || key == "#asvid";
}

bool is_geo_marker(std::string_view line, std::string_view ending) {
  const std::string_view cell = first_cell_of(line);
  return cell.starts_with('!') && folded(cell).ends_with(ending);
}

}  // namespace

GenomicFormat::Use GenomicFormat::use_of_first(std::string_view line) {
  const std::string_view cell = first_cell_of(line);
  const std::string key = loose_name(cell);
  if (cell == "#1.2" || cell == "#1.3") {
    kind_ = Kind::kGct;
    is_new_gct_ = cell == "#1.3";
    return Use::kSkip;
  }
  if (is_qiime_header(line)) {
    kind_ = Kind::kQiime;
    stage_ = Stage::kHeader;
    return Use::kRow;
  }
  if (key.starts_with("!series") || cell.starts_with("!Sample_") || key.starts_with("^database") ||
      key.starts_with("^dataset")) {
    kind_ = Kind::kGeo;
    if (is_geo_marker(line, "_table_begin")) stage_ = Stage::kHeader;
    return Use::kSkip;
  }
  if (!cell.starts_with('#') && !cell.starts_with("```") && !cell.starts_with("sep="))
    kind_ = Kind::kOther;
  return Use::kAsUsual;
}

void GenomicFormat::read_dimensions(std::string_view line, std::int64_t number) {
  std::string spaced(line);
  std::ranges::replace_if(
      spaced, [](char sign) { return sign == ',' || sign == ';' || sign == '|'; }, ' ');
  TableRecord record;
  split_fields(spaced, ' ', record);
  std::erase(record.fields, "");
  std::vector<int> sizes;
  for (const std::string& field : record.fields)
    sizes.push_back(whole_number<int>(field).value_or(-1));
  if (sizes.size() == 2) sizes.insert(sizes.end(), {is_new_gct_ ? 0 : 1, 0});
  if (sizes.size() != 4 || std::ranges::min(sizes) < 0 ||
      std::max(sizes[1], sizes[2]) > static_cast<int>(kMaxColumns)) {
    throw Refusal("damaged-file", fmt::format("{}, line {}: a GCT file gives its numbers of rows "
                                              "and of up to {} samples here, not {}",
                                              name_, number, kMaxColumns, in_quotes(line)));
  }
  declared_rows_ = sizes[0];
  declared_columns_ = sizes[1];
  annotation_columns_ = sizes[2];
  annotation_rows_ = sizes[3];
  stage_ = Stage::kHeader;
}

GenomicFormat::Use GenomicFormat::use_of(std::string_view line, std::int64_t number) {
  constexpr int kMostTitles = 10;
  if (kind_ == Kind::kOther && number <= kMostTitles && is_qiime_header(line))
    kind_ = Kind::kUndecided;
  if (kind_ == Kind::kOther || line.find_first_not_of(",;\t\" \x1A") == line.npos)
    return Use::kAsUsual;
  if (kind_ == Kind::kUndecided) {
    const Use use = use_of_first(line);
    if (use != Use::kRow) return use;
  }
  if (stage_ == Stage::kPreamble && kind_ == Kind::kGct) {
    read_dimensions(line, number);
  } else if (stage_ == Stage::kPreamble) {
    if (is_geo_marker(line, "_table_begin")) stage_ = Stage::kHeader;
  } else if (kind_ == Kind::kGeo && is_geo_marker(line, "_table_end")) {
    stage_ = Stage::kEnded;
  } else if (stage_ == Stage::kHeader) {
    has_tabs_ = line.find('\t') != line.npos;
    stage_ = Stage::kRows;
    return Use::kRow;
  } else if (stage_ == Stage::kEnded) {
    if (is_geo_marker(line, "_table_begin")) {
      throw Refusal("several-tables", place_in(name_, number) + ": a second table begins",
                    "give one at a time");
    }
  } else if (annotation_rows_ > 0) {
    --annotation_rows_;
  } else {
    rows_ += line.starts_with('#') ? 0 : 1;
    return Use::kAsUsual;
  }
  return Use::kSkip;
}

void GenomicFormat::finish() const {
  if (kind_ == Kind::kGeo && stage_ != Stage::kEnded) {
    throw Refusal(
        "damaged-file",
        fmt::format("{} has no line !series_matrix_table_{}, so this GEO file is cut short", name_,
                    stage_ == Stage::kPreamble ? "begin" : "end"));
  }
  if (kind_ == Kind::kGeo && rows_ == 0) {
    throw Refusal(
        "empty-table",
        name_ +
            ": the table between GEO's markers has no rows. Sequencing studies keep their "
            "counts in the series' supplementary files");
  }
  if (kind_ == Kind::kGct && rows_ != declared_rows_) {
    throw Refusal("damaged-file",
                  fmt::format("{}: its second line declares {}, but there are {}; {}", name_,
                              counted(declared_rows_, "row"), rows_,
                              "the file is cut short, or that line needs correcting"));
  }
}

void GenomicFormat::settle(TableOptions& options) const {
  if (title().empty()) return;
  if (has_tabs_ && (options.tentative || !options.delimiter)) {
    options.delimiter = '\t';
    options.tentative = false;
  }
  options.header = options.row_names = true;
  options.transpose = options.transpose.value_or(true);
  options.annotations = annotation_columns_;
  if (kind_ == Kind::kGct) options.missing.emplace_back("na");
}

void GenomicFormat::check(const TableRecord& record) const {
  const int width = 1 + annotation_columns_ + declared_columns_;
  if (kind_ != Kind::kGct || (std::ssize(record.fields) >= width && record.filled() <= width))
    return;
  throw Refusal(
      "bad-row",
      fmt::format("{}, line {}: it has {}, but the second line declares {} after {} of names",
                  name_, record.line, counted(std::ssize(record.fields), "field"),
                  counted(declared_columns_, "sample"),
                  counted(1 + annotation_columns_, "column")));
}

std::string GenomicFormat::title() const {
  if (kind_ == Kind::kGeo) return "GEO table, ";
  if (kind_ == Kind::kGct) return "GCT, ";
  return kind_ == Kind::kQiime ? "QIIME table, " : "";
}

}  // namespace blockggm
