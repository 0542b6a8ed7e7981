#include <algorithm>
#include <set>

#include "core/base/matrix.hpp"
#include "core/table/unicode.hpp"
#include "io/table/groups/group_file.hpp"
#include "io/table/sample.hpp"

namespace blockggm {
namespace {

const std::string& field_or_empty(const TableRecord& record, int field) {
  static const std::string kEmpty;
  return field >= 0 && field < count(record.fields) ? record.fields[field] : kEmpty;
}

bool is_group_heading(const std::string& text) {
  static const std::set<std::string> kHeadings{"group", "groups", "groupname", "block", "cluster"};
  return kHeadings.contains(loose_name(text));
}

/// The rows of a groups file, and which of their fields hold the variable and the group.
class GroupsTable {
 public:
  GroupsTable(const std::vector<TableRecord>& records, std::string file, const NameIndex& index)
      : file_(std::move(file)), records_(records) {
    int width = 0;
    for (const TableRecord& record : records_) width = std::max(width, count(record.fields));
    if (width < 2) {
      throw Refusal("bad-groups",
                    file_ + " must have two columns, variable and group, and a row a variable");
    }
    variable_ = field_with_most(index, records_);
    find_first_row(index);
    find_group_field(width);
  }

  TableSample rows() const { return std::span(records_).subspan(first_row_); }
  const std::string& variable(const TableRecord& row) const {
    return field_or_empty(row, variable_);
  }
  const std::string& group(const TableRecord& row) const { return field_or_empty(row, group_); }
  int titles() const { return std::max(first_row_ - 1, 0); }

 private:
  /// Rows start below a header with a column "group". Failing that, they start at the first known
  /// variable, or at the second line if there is none.
  void find_first_row(const NameIndex& index) {
    for (int i = 0; i < count(records_); ++i) {
      const std::vector<std::string>& fields = records_[i].fields;
      const auto heading = std::find_if(fields.begin(), fields.end(), is_group_heading);
      const bool is_known = index.find(variable(records_[i])).has_value();
      if (heading != fields.end() && fields.size() > 1 && !is_known && i + 1 < count(records_)) {
        // R's write.table puts no name above the row names.
        const int shift = records_[i + 1].fields.size() == fields.size() + 1 ? 1 : 0;
        group_ = static_cast<int>(heading - fields.begin()) + shift;
        first_row_ = i + 1;
      }
      if (!is_known) continue;
      if (group_ < 0) first_row_ = first_row_without_heading(i);
      return;
    }
  }

  /// Above the first known variable, one full line can be a header. Any more are unknown names.
  int first_row_without_heading(int known) const {
    int first = known;
    while (first > 0 && records_[first - 1].filled() == records_[known].filled() &&
           records_[first - 1].line + 1 == records_[first].line) {
      --first;
    }
    if (first == known) return known;
    const auto shares_group = [&](const TableRecord& row) {
      return field_or_empty(row, variable_ + 1) == field_or_empty(records_[first], variable_ + 1);
    };
    return std::any_of(records_.begin() + known, records_.end(), shares_group) ? first : first + 1;
  }

  /// Without a heading, the group is the only other column, row numbers aside.
  void find_group_field(int width) {
    if (group_ >= 0 && group_ != variable_) return;
    std::vector<int> filled;
    for (int j = 0; j < width; ++j) {
      const auto has_text = [&](const TableRecord& row) { return !field_or_empty(row, j).empty(); };
      if (j != variable_ && std::any_of(rows().begin(), rows().end(), has_text))
        filled.push_back(j);
    }
    if (filled.size() == 2 && filled[0] == 0 && variable_ == 1) filled.erase(filled.begin());
    if (filled.size() != 1) {
      throw Refusal("bad-groups",
                    file_ + (filled.empty() ? " has no column of groups"
                                            : " has several columns; call one of them 'group'"));
    }
    group_ = filled.front();
  }

  std::string file_;
  const std::vector<TableRecord>& records_;
  int first_row_ = 0;
  int variable_ = 0;
  int group_ = -1;
};

}  // namespace

std::vector<Membership> memberships_in_columns(const std::vector<TableRecord>& records,
                                               const NameIndex& known, const std::string& file,
                                               Findings& findings) {
  const GroupsTable table(records, file, known);
  if (table.titles() > 0) {
    findings.push_back(
        note("skipped-lines", file + ": skipped " + counted(table.titles(), "title line")));
  }
  std::vector<Membership> members;
  for (const TableRecord& row : table.rows()) {
    members.push_back(
        {table.variable(row), table.group(row) == "NA" ? "" : composed(table.group(row))});
  }
  return members;
}

}  // namespace blockggm
