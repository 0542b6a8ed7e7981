#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace blockggm {

/// The number that `text` spells with this decimal mark, possibly an infinity. Thousands separators
/// are taken where they cannot be a decimal mark; `is_mark_certain` adds the likes of 1,234.
std::optional<double> parse_number(std::string_view text, char decimal,
                                   bool is_mark_certain = false);

/// Whether `text` is a number with either decimal mark.
bool is_any_number(std::string_view text);

/// Whether `text` is empty or a usual mark of a missing value, such as NA or NaN.
bool is_missing_mark(std::string_view text);

/// Stands for a workbook's formula that has no saved value.
inline constexpr std::string_view kUncalculated = "#UNCALCULATED";

/// Whether `text` is #DIV/0! or another of a spreadsheet's error values.
bool is_spreadsheet_error(std::string_view text);

/// Whether `text` is a number with something added, as in 12%, $5, (3.5), <0.1 or 12 kg.
bool is_decorated_number(std::string_view text);

/// `text` without the marks of significance at its end, as in .52** or .31†.
std::string_view without_stars(std::string_view text);

/// Whether `text` is a dash or a dot, as papers print in place of a number.
bool is_dash(std::string_view text);

enum class CellKind { kMissing, kNumber, kText };

struct Cell {
  CellKind kind = CellKind::kMissing;
  double value = 0;
};

/// Reads the cells of one table.
class CellParser {
 public:
  /// `missing` holds the user's own marks. One that is a number also matches other spellings of it.
  CellParser(char decimal, bool is_mark_certain, const std::vector<std::string>& missing);

  Cell parse(std::string_view text) const;
  char decimal() const { return decimal_; }
  void add_mark(const std::string& mark);
  /// Gives the value of a cell in words, if it has one.
  using Words = std::function<std::optional<double>(std::string_view)>;
  /// Makes it read such cells too. Where they `are_all` that a column may hold, a number is one of
  /// them or else text.
  void read_words(Words words, bool are_all) {
    words_ = std::move(words);
    reads_only_words_ = are_all;
  }
  bool reads_only_words() const { return reads_only_words_; }

 private:
  char decimal_;
  bool is_mark_certain_;
  std::vector<std::string> missing_;
  std::vector<double> missing_values_;
  Words words_;
  bool reads_only_words_ = false;
};

}  // namespace blockggm
