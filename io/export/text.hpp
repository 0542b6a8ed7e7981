#pragma once

#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/finding.hpp"
#include "core/base/words.hpp"

// Users' names and our numbers as text, for terminals, CSV, XML and HTML.

namespace blockggm {

/// Cells that are ready to be shown. The first `label_columns` are text, and the rest numbers.
struct TextTable {
  std::vector<std::string> header;
  int label_columns = 1;
  std::vector<std::vector<std::string>> rows;
};

/// Indented, aligned columns. Long labels are shortened, and rows beyond the `most` are counted.
std::string terminal_table(TextTable table, int most = std::numeric_limits<int>::max());

/// Such as "Doubt: a.h5 has not converged. [not-converged]"
std::string finding_sentence(const Finding& finding);

/// Lines of at most 100 columns that begin with `indent`.
std::string wrap_text(std::string_view text, const std::string& indent = "");

/// The columns that UTF-8 `text` takes: two for an East Asian character, and none for an accent.
int display_width(std::string_view text);

/// `text` cut to `width` columns by an ellipsis in its middle, with control characters as spaces.
std::string shorten(std::string_view text, int width);

/// The same, but two names joined by " – " or " → " share the width, so that both can be
/// recognised.
std::string shorten_pair(std::string_view text, int width);

/// For the content and the quoted attributes of XML and HTML. What XML forbids becomes U+FFFD.
std::string escape_markup(std::string_view text);

/// `text`, in quotes if CSV needs them.
std::string csv_field(std::string_view text);

/// A CSV field that a spreadsheet will not take for a formula: it gains a leading apostrophe if it
/// starts with =, +, - or @, and quotes where it needs them.
std::string csv_text(std::string_view text);

/// Six significant digits; NA for NaN, and Inf.
std::string csv_number(double value);

/// `decimals` places; "-" for NaN.
std::string fixed_number(double value, int decimals = 3);

/// Three significant digits, with an exponent only for the very large and small; "-" for NaN.
std::string short_number(double value);

}  // namespace blockggm
