#include "io/table/layout/header.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/table/unicode.hpp"
#include "io/table/layout/numeric_header.hpp"
#include "io/table/layout/stacked_header.hpp"

namespace blockggm {
namespace {

std::string record_in_quotes(const TableRecord& record) {
  std::string text;
  for (int j = 0; j < record.filled(); ++j) text += (j == 0 ? "" : " ") + record.fields[j];
  return in_quotes(text);
}

/// What a record has in the columns where the data have numbers.
struct RowCensus {
  int numbers = 0;
  int fractions = 0;
  int words = 0;
  int marks = 0;  // Such as NA.
  bool has_any_text = false;

  bool is_labels() const {
    return words > numbers && fractions == 0 && (numbers == 0 || words > 1);
  }
};

class HeadFinder {
 public:
  HeadFinder(TableSample sample, const LayoutContext& context)
      : sample_(sample),
        context_(context),
        width_(context.width),
        columns_(profile_columns(sample.subspan(sample.size() / 2), width_, context.parser)) {
    for (const ColumnProfile& column : columns_) measured_ += column.numbers.empty() ? 0 : 1;
  }

  TableHead find(const TableRecord& leading_comment) const {
    const std::optional<bool> stated = context_.options.header;
    const std::optional<std::size_t> header = stated == false ? std::nullopt : text_header();
    if (header) return below_header(*header);
    const std::size_t first = first_row();
    if (first == sample_.size()) return {{}, 0};
    if (stated.has_value() ? *stated : is_numeric_header(first)) return below_header(first);
    refuse_ragged_header(first);
    remark_titles(first, Finding::Level::kWarning);
    if (stated == false || first > 0 || !names_columns(leading_comment, width_)) return {{}, first};
    return {names_from(leading_comment, first), first};
  }

 private:
  RowCensus census(const TableRecord& record) const {
    RowCensus found;
    const auto size = static_cast<int>(record.fields.size());
    const int shift = size == width_ - 1 ? 1 : 0;
    for (int j = 0; j < size; ++j) {
      const std::string& text = record.fields[j];
      const Cell cell = context_.parser.parse(text);
      found.has_any_text = found.has_any_text || cell.kind == CellKind::kText;
      if (measured_ > 0 && j + shift < width_ && columns_[j + shift].is_text()) continue;
      // Accountants write a negative amount as (0.5) or 0.5-.
      const bool is_amount = (text.starts_with('(') || text.ends_with('-')) &&
                             text.find_first_of(".,") != text.npos && is_decorated_number(text);
      const bool is_number =
          cell.kind == CellKind::kNumber || is_spreadsheet_error(text) || is_amount;
      found.numbers += is_number ? 1 : 0;
      found.fractions += cell.value != std::floor(cell.value) ? 1 : 0;
      found.words += !is_number && cell.kind == CellKind::kText ? 1 : 0;
      found.marks += cell.kind == CellKind::kMissing && !text.empty() ? 1 : 0;
    }
    return found;
  }

  bool is_surely_data(const TableRecord& record) const {
    const RowCensus found = census(record);
    if (found.is_labels()) return false;
    if (found.numbers > 0 && !found.has_any_text) return true;
    return has_width(record, width_) && 2 * found.numbers > measured_;
  }

  /// Whether `record` has `size` fields, and names for most columns. A title fills only the first.
  bool names_columns(const TableRecord& record, int size) const {
    if (!has_width(record, size) || !census(record).is_labels()) return false;
    int named = 0;
    int columns = 0;
    for (int j = size == width_ && size > 1 ? 1 : 0; j < size; ++j) {
      named += record.fields[j].empty() ? 0 : 1;
      const bool needs_name = !columns_[j].is_blank() && (measured_ == 0 || !columns_[j].is_text());
      columns += needs_name || !record.fields[j].empty() ? 1 : 0;
    }
    return 2 * named > columns || columns == 0;
  }

  /// The records above the data that could be a header of `size` fields.
  std::vector<std::size_t> candidates(int size) const {
    std::vector<std::size_t> found;
    for (std::size_t i = 0; i < sample_.size() && !is_surely_data(sample_[i]); ++i) {
      if (!names_columns(sample_[i], size)) continue;
      if (measured_ == 0) return {i};
      const bool is_set_apart = i > 0 && sample_[i].line > sample_[i - 1].line + 1;
      if (is_set_apart) found.clear();
      found.push_back(i);
    }
    return found;
  }

  std::optional<std::size_t> text_header() const {
    std::vector<std::size_t> found = candidates(width_);
    const std::vector<std::size_t> short_ones = candidates(width_ - 1);
    const bool is_short = found.empty() || (measured_ == 0 && short_ones < found);
    if (is_short && !short_ones.empty() && is_short_header(short_ones.back())) {
      return short_ones.back();
    }
    if (found.empty()) return std::nullopt;
    const std::size_t top = found.front();
    if (context_.options.header == true) return top;
    std::erase_if(found, [&](std::size_t i) { return !are_distinct(sample_[i].fields); });
    if (found.size() < 2) return found.empty() ? top : found.front();
    const TableRecord& upper = sample_[found[0]];
    const TableRecord& lower = sample_[found[1]];
    throw Refusal(
        "unclear-header",
        fmt::format("{}: lines {} ({}) and {} ({}) are both text, not numbers", context_.name,
                    upper.line, record_in_quotes(upper), lower.line, record_in_quotes(lower)),
        fmt::format(
            "give `header` if the first has the column names, or `skip={}` if the second has",
            lower.line - 1));
  }

  /// R's write.table leaves out the name above the row names. Others end only the rows with a
  /// delimiter.
  bool is_short_header(std::size_t index) const {
    if (index + 1 == sample_.size()) return false;
    const ColumnProfile& first = columns_.front();
    const bool are_labels = first.is_text() || sample_[index + 1].quoted == 1 ||
                            (first.is_counter() && first.rows > 1) ||
                            (first.is_rising() && first.rows > 4);
    return columns_.back().is_blank() || context_.options.row_names.value_or(are_labels);
  }

  std::size_t first_row() const {
    const auto is_row = [&](const TableRecord& record) {
      const RowCensus found = census(record);
      const bool has_data = found.numbers + found.marks > 0 || found.words > 1;
      return is_surely_data(record) || (has_width(record, width_) && has_data);
    };
    return std::find_if(sample_.begin(), sample_.end(), is_row) - sample_.begin();
  }

  bool is_numeric_header(std::size_t index) const {
    const TableSample rows = sample_.subspan(index);
    const TableRecord& first = rows.front();
    const bool is_short = first.quoted == width_ - 1 && first.filled() == first.quoted;
    if (is_short && first.fields.size() + 1 == columns_.size()) return is_short_header(index);
    if (!has_width(first, width_)) return false;
    if (is_header_by_form(rows, width_, context_.parser)) return true;
    if (context_.kind == TableKind::kMatrix) return false;
    HeaderVerdict verdict = judge_header_by_values(rows, width_, context_.parser);
    if (verdict == HeaderVerdict::kData) {
      verdict =
          judge_header_of_identifiers(rows, width_, context_.parser, !context_.is_transposed());
    }
    if (verdict == HeaderVerdict::kData) return false;
    const std::string place = place_in(context_.name, first.line) + ": " + record_in_quotes(first);
    if (verdict == HeaderVerdict::kUnclear) {
      throw Refusal("unclear-header", place + " may be column numbers, identifiers or data",
                    "give `header` or `no-header`");
    }
    context_.findings.push_back(
        note("numeric-header", place + " is taken as the header", "`no-header` makes it data"));
    return true;
  }

  /// A line of several fields right above the data is a header or row gone wrong, not a title.
  void refuse_ragged_header(std::size_t first) const {
    if (first == 0) return;
    const TableRecord& above = sample_[first - 1];
    const bool is_adjacent = above.line + 1 == sample_[first].line;
    if (!is_adjacent || above.filled() < 2 || context_.options.delimiter == ' ') return;
    const auto size = static_cast<int>(above.fields.size());
    throw Refusal(
        "bad-row",
        fmt::format("{}: it has {}, but the rows below have {}",
                    place_in(context_.name, above.line), counted(above.filled(), "field"), width_),
        fmt::format("give {}`skip={}` if it is a title",
                    size == width_ - 1 ? "`row-names` if they start with a label, or " : "",
                    above.line));
  }

  void remark_titles(std::size_t end, Finding::Level level) const {
    if (end == 0) return;
    context_.findings.push_back(
        {level, "skipped-lines",
         fmt::format("{}: skipped {} above the table, from {}", context_.name,
                     counted(static_cast<int>(end), "title line"),
                     record_in_quotes(sample_.front()))});
  }

  void remark_skipped(std::size_t index, std::string_view reason) const {
    context_.findings.push_back(warning(
        "skipped-row",
        fmt::format("{}: skipped {}, which {}", place_in(context_.name, sample_[index].line),
                    record_in_quotes(sample_[index]), reason)));
  }

  std::vector<std::string> names_from(const TableRecord& header, std::size_t first) const {
    std::vector<std::string> names;
    const bool is_short = header.fields.size() + 1 == columns_.size();
    if (is_short && !(columns_.back().is_blank() && first < sample_.size())) names.emplace_back();
    for (const std::string& field : header.fields) names.push_back(composed(field));
    if (names.size() < columns_.size() - 1 || header.filled() > width_) {
      throw Refusal("bad-row", fmt::format("{}, line {}: the header has {}, but the rows have {}",
                                           context_.name, header.line,
                                           counted(header.filled(), "field"), width_));
    }
    names.resize(width_);
    return names;
  }

  /// Whether a record has words where the data have numbers, and stands right next to `neighbour`.
  bool is_words_beside(std::size_t index, std::size_t neighbour) const {
    if (index >= sample_.size() || !has_width(sample_[index], width_)) return false;
    const RowCensus found = census(sample_[index]);
    return found.words > 0 && found.numbers == 0 && sample_[index].filled() > 1 &&
           std::abs(sample_[index].line - sample_[neighbour].line) == 1;
  }

  /// The fewest rows around `header` that tell all the columns apart, or else that row alone.
  TableSample header_rows(std::size_t header) const {
    constexpr std::size_t kMostRows = 4;
    std::size_t top = header;
    std::size_t end = header + 1;
    while (!are_distinct(sample_[header].fields) && has_width(sample_[header], width_) &&
           end - top < kMostRows) {
      if (is_words_beside(top - 1, top)) {
        --top;
      } else if (is_words_beside(end, end - 1)) {
        ++end;
      } else {
        break;
      }
      const TableSample rows = sample_.subspan(top, end - top);
      if (are_distinct(stacked_names(rows, width_))) return rows;
    }
    return sample_.subspan(header, 1);
  }

  /// Where a spreadsheet had merged a name down into the header's row, its export leaves it above.
  void take_names_from_above(std::size_t header, std::vector<std::string>& names) const {
    for (int j = 0; j < width_ && is_words_beside(header - 1, header); ++j) {
      const bool may_be_index = j == 0 && (columns_[j].texts > 0 || columns_[j].is_rising());
      if (names[j].empty() && !may_be_index && !columns_[j].is_blank())
        names[j] = composed(sample_[header - 1].fields[j]);
    }
  }

  TableHead below_header(std::size_t header) const {
    const TableSample rows = header_rows(header);
    const std::size_t top = rows.data() - sample_.data();
    remark_titles(top, Finding::Level::kNote);
    std::size_t first = top + rows.size();
    // Below a header of several rows, pandas gives the heading of the rows' labels a line of its
    // own.
    const auto is_heading = [&](std::size_t index) {
      return (index > top + 1 || is_words_beside(top - 1, top)) && width_ > 2 &&
             index + 1 < sample_.size() && sample_[index].filled() == 1 &&
             !is_any_number(sample_[index].fields[0]);
    };
    for (const std::size_t end = std::min(sample_.size(), first + 2); measured_ > 1 && first < end;
         ++first) {
      const RowCensus found = census(sample_[first]);
      if (!has_width(sample_[first], width_) || found.words == 0 || found.numbers > 0 ||
          is_heading(first))
        break;
      remark_skipped(first, "has no numbers and may be units");
    }
    std::vector<std::string> names =
        rows.size() > 1 ? stacked_names(rows, width_) : names_from(sample_[header], first);
    if (rows.size() > 1) {
      context_.findings.push_back(note(
          "stacked-header", fmt::format("{}: the header has {} rows, which give names such as {}",
                                        context_.name, rows.size(), in_quotes(names.back()))));
    } else {
      take_names_from_above(header, names);
    }
    if (is_heading(first)) {
      const std::string heading = composed(sample_[first++].fields[0]);
      names[0] = columns_[0].is_text() ? heading : "";
    }
    while (context_.kind != TableKind::kMatrix && !context_.is_transposed() &&
           first < top + rows.size() + 3 &&
           is_second_axis(names, sample_.subspan(first), context_)) {
      remark_skipped(first++, "is a second axis and no observation");
    }
    return {std::move(names), first};
  }

  TableSample sample_;
  const LayoutContext& context_;
  int width_;
  std::vector<ColumnProfile> columns_;  // From the lower half of the sample, below any titles.
  int measured_ = 0;                    // The columns that have numbers there.
};

}  // namespace

TableHead find_head(TableSample sample, const TableRecord& leading_comment,
                    const LayoutContext& context) {
  return HeadFinder(sample, context).find(leading_comment);
}

}  // namespace blockggm
