#include "io/table/matrix/printed.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/table/limits.hpp"
#include "core/table/names.hpp"
#include "io/table/matrix/printed_body.hpp"

namespace blockggm {
namespace {

/// How many more numbers each row has than the one above.
enum Growth { kUpperTriangle = -1, kBothTriangles = 0, kLowerTriangle = 1 };

class PrintedMatrix {
 public:
  PrintedMatrix(PrintedBody body, const std::string& file, Diagonal diagonal, Findings& findings)
      : body_(std::move(body)),
        rows_(body_.rows),
        file_(file),
        diagonal_(diagonal),
        findings_(findings) {}

  std::optional<Table> read() {
    drop_row_numbers();
    if (rows_.size() < 2 || !find_shape()) return std::nullopt;
    find_diagonal();
    Table table;
    table.values = values();
    table.columns = names(static_cast<int>(table.values.rows()));
    table.has_header = !table.columns.empty();
    for (int j = count(table.columns); j < table.values.rows(); ++j)
      table.columns.push_back(fmt::format("x{}", j + 1));
    constexpr std::array kParts{"upper triangle", "two triangles", "lower triangle"};
    findings_.push_back(note(
        "triangle",
        fmt::format("{0}: read the {1} of a {2} by {2} matrix{3}", file_, kParts.at(growth_ + 1),
                    table.values.rows(),
                    is_diagonal_replaced_ || !has_diagonal_ ? ", with ones on its diagonal" : "")));
    return table;
  }

 private:
  /// Labels that are nothing but 1, 2, 3, ...
  void drop_row_numbers() {
    if (rows_.size() < 3) return;
    for (int i = 0; i < count(rows_); ++i) {
      if (!rows_[i].label.empty() || rows_[i].entries.front().value != i + 1) return;
    }
    for (PrintedRow& row : rows_) row.entries.erase(row.entries.begin());
    if (rows_.front().entries.empty()) body_.above = "";
    if (rows_.back().entries.empty()) body_.below = "";
    std::erase_if(rows_, [](const PrintedRow& row) { return row.entries.empty(); });
  }

  int expected_size(int row) const {
    if (growth_ == kBothTriangles) return count(rows_[0].entries);
    return growth_ == kLowerTriangle ? row + 1 : count(rows_) - row;
  }

  bool find_shape() {
    const int size = count(rows_);
    for (const Growth growth : {kLowerTriangle, kUpperTriangle, kBothTriangles}) {
      growth_ = growth;
      std::vector<int> misfits;
      for (int i = 0; i < size; ++i) {
        if (count(rows_[i].entries) != expected_size(i) || !rows_[i].stray_text.empty())
          misfits.push_back(i);
      }
      if (growth == kBothTriangles)
        return misfits.empty() && (expected_size(0) == size || is_hollow());
      if (misfits.empty()) return true;
      if (size < 4 || 4 * count(misfits) > size) continue;
      const PrintedRow& row = rows_[misfits.front()];
      fail(row, !row.stray_text.empty()
                    ? in_quotes(row.stray_text) + " is not a number"
                    : fmt::format("it has {}, but this row of a triangle needs {}",
                                  counted(count(row.entries), "number"),
                                  expected_size(misfits.front())));
    }
    return false;
  }

  /// Whether each row of both triangles lacks just its cell of the diagonal.
  bool is_hollow() const {
    if (expected_size(0) != count(rows_) - 1) return false;
    for (int i = 1; i + 1 < count(rows_); ++i) {
      if (rows_[i].entries[i].field == rows_[i].entries[i - 1].field + 1) return false;
    }
    return rows_.size() > 2 || rows_[0].entries[0].field > rows_[1].entries[0].field;
  }

  const PrintedRow::Entry& diagonal_entry(int row) const {
    if (growth_ == kBothTriangles) return rows_[row].entries[row];
    return growth_ == kLowerTriangle ? rows_[row].entries.back() : rows_[row].entries.front();
  }

  void find_diagonal() {
    const std::optional<std::string>& bare_row =
        growth_ == kLowerTriangle ? body_.above : body_.below;
    const bool has_dashes = std::ranges::any_of(rows_, &PrintedRow::has_dash);
    has_diagonal_ = growth_ != kBothTriangles || !is_hollow();
    if (diagonal_ == Diagonal::kAny) {
      if (has_diagonal_ && !(has_dashes && bare_row)) return;
      fail(rows_.front(), "the diagonal is missing", "it may be only under `correlation`");
    }
    if (!has_diagonal_) return;
    int ones = 0;
    for (int i = 0; i < count(rows_); ++i) {
      is_diagonal_replaced_ = is_diagonal_replaced_ || diagonal_entry(i).is_bracketed;
      ones += diagonal_entry(i).is_bracketed || diagonal_entry(i).value == 1 ? 1 : 0;
    }
    if (growth_ == kBothTriangles || 2 * ones > count(rows_)) return;
    // What seems the diagonal is either reliabilities, or else the correlations next to it.
    const bool has_labels = !rows_.back().label.empty();
    const bool is_header_shifted =
        has_labels && !body_.header.empty() && names_beyond_rows().has_value();
    const bool is_header_longer = !has_labels && count(body_.header) > count(rows_);
    const bool is_bare = !has_labels && body_.header.empty() &&
                         std::ranges::all_of(rows_, [](const PrintedRow& row) {
                           return std::abs(row.entries.back().value) < 1;
                         });
    const bool is_title_above = growth_ == kLowerTriangle && rows_.front().label.starts_with("1");
    if (!((bare_row && !is_title_above) || has_dashes || is_header_shifted || is_header_longer ||
          is_bare)) {
      fail(rows_.front(), "the diagonal is not all ones",
           "if it holds reliabilities, put them in brackets; if variances, give `covariance`");
    }
    has_diagonal_ = false;
    if (!has_dashes)
      findings_.push_back(
          doubt("no-diagonal",
                file_ + " has no ones on a diagonal, and is read as a triangle without one"));
  }

  /// The header's name for the variable that has no row in a triangle without its diagonal.
  std::optional<std::string> names_beyond_rows() const {
    const bool is_lower = growth_ == kLowerTriangle;
    const std::string& edge = is_lower ? rows_.front().label : rows_.back().label;
    const auto found = std::ranges::find(body_.header, edge);
    if (found == body_.header.end()) return std::nullopt;
    if (!is_lower)
      return found + 1 == body_.header.end() ? std::nullopt : std::optional(*(found + 1));
    // With the diagonal, a name in front of the first row's would be the corner's, and the last
    // row's would follow.
    const bool has_corner = count(body_.header) == count(rows_) + 1 &&
                            body_.header.back() == rows_.back().label &&
                            rows_.front().entries.front().field > 0 && !body_.has_empty_corner;
    return found == body_.header.begin() || has_corner ? std::nullopt : std::optional(*(found - 1));
  }

  Matrix values() const {
    const int shift = has_diagonal_ || growth_ == kBothTriangles ? 0 : 1;
    const int p = count(rows_) + shift;
    check_variable_count(p, file_);
    Matrix matrix = Matrix::Identity(p, p);
    for (int row = 0; row < count(rows_); ++row) {
      const int i = growth_ == kLowerTriangle ? row + shift : row;
      int j = growth_ == kUpperTriangle ? row + shift : 0;
      for (const PrintedRow::Entry& entry : rows_[row].entries) {
        if (j == i && !has_diagonal_) ++j;
        if (entry.is_bracketed && (i != j || diagonal_ == Diagonal::kAny)) {
          fail(rows_[row], "a number is in brackets, as only a reliability on the diagonal may be");
        }
        matrix(i, j) = entry.is_bracketed ? 1 : entry.value;
        if (growth_ != kBothTriangles) matrix(j, i) = matrix(i, j);
        ++j;
      }
    }
    return matrix;
  }

  std::vector<std::string> names(int p) const {
    std::vector<std::string> labels;
    for (const PrintedRow& row : rows_) labels.push_back(row.label);
    if (count(labels) < p) {
      const bool is_lower = growth_ == kLowerTriangle;
      const std::string label =
          (is_lower ? body_.above : body_.below).value_or(names_beyond_rows().value_or(""));
      labels.insert(is_lower ? labels.begin() : labels.end(), label);
    }
    if (std::ranges::count(labels, "") == p) {
      if (count(body_.header) < p) return {};
      labels.assign(body_.header.end() - p, body_.header.end());
    }
    for (int j = 0; j < p; ++j) {
      if (labels[j].empty()) labels[j] = fmt::format("{}. x{}", j + 1, j + 1);
    }
    remove_ordinals(labels);
    if (const auto repeated = repeated_among(labels); !repeated.empty())
      throw Refusal("repeated-name",
                    file_ + ": the row label " + in_quotes(repeated.front()) + " is repeated");
    const bool is_reordered =
        count(body_.header) >= p &&
        !std::equal(labels.begin(), labels.end(), body_.header.end() - p) &&
        std::is_permutation(labels.begin(), labels.end(), body_.header.end() - p);
    if (is_reordered)
      throw Refusal("bad-shape",
                    file_ + ": its rows and columns name the variables in different orders");
    return labels;
  }

  [[noreturn]] void fail(const PrintedRow& row, const std::string& cause,
                         const char* remedy = "") const {
    throw Refusal("bad-triangle", place_in(file_, row.line) + ": " + cause, remedy);
  }

  PrintedBody body_;
  std::vector<PrintedRow>& rows_;
  const std::string& file_;
  Diagonal diagonal_;
  Findings& findings_;
  Growth growth_ = kBothTriangles;
  bool has_diagonal_ = true;
  bool is_diagonal_replaced_ = false;
};

}  // namespace

std::optional<Table> read_printed_matrix(RecordSource& source, Diagonal diagonal,
                                         Findings& findings) {
  return PrintedMatrix(read_printed_body(source, findings), source.name(), diagonal, findings)
      .read();
}

}  // namespace blockggm
