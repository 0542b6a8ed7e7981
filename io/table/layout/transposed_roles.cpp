
#include "core/table/vocabulary.hpp"
#include "io/table/layout/roles.hpp"

namespace blockggm {
namespace {

/// Whether the first column of numbers labels the rows, with `next` the column after it.
bool labels_transposed_rows(const TableColumn& column, const TableColumn& next, bool has_header) {
  const ColumnProfile& profile = column.profile;
  if (column.holds_labels() || (has_header && column.name.empty())) return true;
  if (is_label_name(column.name) || is_feature_heading(column.name)) return true;
  if (column.holds_grid() ||
      (profile.rows >= 10 && profile.is_ordered() && !next.profile.is_ordered())) {
    return true;
  }
  if (profile.texts > std::ssize(profile.numbers)) return true;
  return profile.rows >= 5 && profile.is_integer() && !profile.has_repeats() &&
         !next.profile.is_integer() && !next.profile.numbers.empty();
}

bool annotates_rows(const TableColumn& column) {
  const ColumnProfile& profile = column.profile;
  if (column.holds_labels() || is_annotation_heading(column.name)) return true;
  const auto is_list = [](const std::string& word) { return word.find(';') != word.npos; };
  if (std::ranges::any_of(profile.words, is_list)) return true;
  if (summary_name(column.name) == SummaryName::kSurely) return true;
  if (is_grid_heading(column.name) && column.holds_grid()) return true;
  if (profile.numbers.empty()) return is_feature_heading(column.name);
  const bool is_mostly_text =
      profile.texts > std::ssize(profile.numbers) && profile.words.size() > 2;
  return is_mostly_text || ((is_identifier_name(column.name) || is_feature_heading(column.name)) &&
                            (profile.is_integer() || profile.texts > 0));
}

/// Whatever follows the samples and a column of words describes the rows too, if it is little and
/// named unlike the samples. GEO and biom put numbers there.
void mark_trailing_annotations(std::span<TableColumn*> columns) {
  const auto is_sample = [](const TableColumn* column) {
    return column->role == ColumnRole::kVariable && !column->profile.numbers.empty();
  };
  const auto first = std::ranges::find_if(columns, is_sample);
  const auto words = std::find_if(first, columns.end(), [](const TableColumn* column) {
    return column->role == ColumnRole::kAnnotation && column->profile.numbers.empty();
  });
  if (2 * std::count_if(words, columns.end(), is_sample) >= std::count_if(first, words, is_sample))
    return;
  const std::string usual = first_word_of((*first)->name);
  for (auto column = words; column != columns.end(); ++column) {
    if (first_word_of((*column)->name) != usual) (*column)->role = ColumnRole::kAnnotation;
  }
}

}  // namespace

void assign_transposed_roles(std::vector<TableColumn>& columns, bool has_header,
                             const LayoutContext& context) {
  std::vector<TableColumn*> filled;
  for (TableColumn& column : columns) {
    if (column.role != ColumnRole::kBlank) filled.push_back(&column);
  }
  if (filled.size() < 2) return;
  bool is_after_summary = false;
  for (int k = 1; k < std::ssize(filled); ++k) {
    const SummaryName summary = summary_name(filled[k]->name);
    is_after_summary =
        summary == SummaryName::kSurely || (is_after_summary && summary != SummaryName::kNo);
    if (k <= context.options.annotations || is_after_summary || annotates_rows(*filled[k])) {
      filled[k]->role = ColumnRole::kAnnotation;
    }
  }
  mark_trailing_annotations(std::span(filled).subspan(1));
  TableColumn& first = *filled[0];
  TableColumn& second = *filled[1];
  if (!context.options.row_names.value_or(labels_transposed_rows(first, second, has_header)))
    return;
  first.role = ColumnRole::kRowNames;
  // pandas and R number the rows in front of a column that has their real labels.
  const bool is_index =
      first.profile.is_index() && (first.name.empty() || is_identifier_name(first.name));
  const bool is_better =
      second.holds_labels() || is_feature_heading(second.name) || second.holds_grid();
  if (!is_index || !is_better || context.options.row_names.has_value()) return;
  first.role = ColumnRole::kAnnotation;
  second.role = ColumnRole::kRowNames;
}

}  // namespace blockggm
