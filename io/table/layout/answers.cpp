#include "io/table/layout/answers.hpp"

#include <algorithm>
#include <functional>

#include "core/base/matrix.hpp"
#include "core/table/levels.hpp"

namespace blockggm {
namespace {

CellParser::Words words_of_levels(const TableOptions& options) {
  return std::bind_front(&AnswerLevels::value_of, std::make_shared<AnswerLevels>(options.levels));
}

}  // namespace

void expect_answers(CellParser& parser, TableSample sample, const TableOptions& options) {
  if (!options.levels.empty()) return parser.read_words(words_of_levels(options), false);
  std::map<std::string, int, std::less<>> times;
  for (const TableRecord& record : sample) {
    for (const std::string& field : record.fields) {
      if (number_of_answer(field)) ++times[field];
    }
  }
  std::erase_if(times, [](const auto& entry) { return entry.second < 2; });
  if (times.empty() || options.transpose == true) return;
  parser.read_words(
      [times](std::string_view text) {
        return times.contains(text) ? number_of_answer(text) : std::nullopt;
      },
      false);
}

void read_answers(std::vector<CellParser>& parsers, const ColumnPlan& plan, TableSample rows,
                  const LayoutContext& context) {
  const bool are_listed = !context.options.levels.empty();
  const CellParser::Words words = words_of_levels(context.options);
  std::vector<std::string> columns;
  for (int j = 0; j < count(plan.fields); ++j) {
    const auto has_answer = [&](const TableRecord& row) {
      return has_width(row, context.width) && !is_any_number(row.fields[plan.fields[j]]) &&
             words(row.fields[plan.fields[j]]);
    };
    if (std::ranges::none_of(rows, has_answer)) continue;
    parsers[j].read_words(words, are_listed);
    columns.push_back(plan.names[j]);
  }
  if (!columns.empty()) {
    context.findings.push_back(
        note("levels", context.name + ": " + columns_are(columns) +
                           (are_listed ? " read as the ranks of the levels"
                                       : " read by the numbers in front of the answers")));
  } else if (are_listed) {
    context.findings.push_back(warning("unused-setting",
                                       "no column of " + context.name + " holds any of the levels",
                                       "leave out `levels`"));
  }
}

}  // namespace blockggm
