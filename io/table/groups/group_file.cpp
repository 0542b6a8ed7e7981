#include "io/table/groups/group_file.hpp"

#include <algorithm>

#include "core/base/matrix.hpp"
#include "core/table/limits.hpp"
#include "core/table/unicode.hpp"

namespace blockggm {
namespace {

bool has_gmt_ending(const std::string& source) {
  const std::string name = folded(source);
  return name.ends_with(".gmt") || name.ends_with(".gmt.gz") || name.ends_with(".gmt.txt");
}

/// A set's name, a description, and members. No header of a table has such a second field.
bool looks_like_gene_set(const TableRecord& record) {
  if (record.filled() < 3 || record.fields[0].empty()) return false;
  const std::string description = folded(record.fields[1]);
  return description.starts_with("http") || description == "na" ||
         (description.empty() && record.filled() > 3);
}

}  // namespace

GroupFile::GroupFile(const std::string& source, const TableOptions& options,
                     std::vector<std::string> sets, Findings& findings)
    : name_(source_name(source)),
      sets_(std::move(sets)),
      set_index_(sets_),
      is_gmt_(has_gmt_ending(source)) {
  TableOptions own = options;
  if (is_gmt_) {
    own.delimiter = '\t';
    own.tentative = true;
  }
  const auto records = open_records(source, own, CellContent::kText);
  read(*records);
  records->report(findings);
  for (const TableRecord& record : records_) {
    const auto is_chosen = [this](const std::string& field) {
      return set_number(field).has_value();
    };
    if (std::ranges::none_of(record.fields, is_chosen)) continue;
    for (int j = is_gmt_ ? 2 : 0; j < record.filled(); ++j)
      words_.insert(loose_name(record.fields[j]));
  }
}

void GroupFile::read(RecordSource& source) {
  std::size_t cells = 0;
  for (TableRecord record; source.next(record);) {
    if (cells == 0 && other_sets_.empty()) is_gmt_ = is_gmt_ || looks_like_gene_set(record);
    if (is_gmt_ && !set_number(record.fields[0])) {
      if (other_sets_.size() < kMaxColumns) other_sets_.push_back(record.fields[0]);
      continue;
    }
    cells += record.fields.size();
    if (cells > kMaxGroupCells) {
      throw Refusal("too-large", name_ + " has more names than the limit for groups",
                    is_gmt_ ? "choose some sets with `sets`" : "");
    }
    records_.push_back(record);
  }
  // Under another name, and with descriptions in words, only their uneven lengths betray sets.
  std::set<int> lengths;
  for (const TableRecord& record : records_) lengths.insert(count(record.fields));
  is_gmt_ = is_gmt_ || (lengths.size() > 1 && *lengths.begin() > 2 && *lengths.rbegin() > 4);
}

std::optional<int> GroupFile::set_number(const std::string& group) const {
  return sets_.empty() ? 0 : set_index_.find(group);
}

bool GroupFile::may_list(const std::string& variable) const {
  return words_.contains(loose_name(variable));
}

std::vector<Membership> GroupFile::memberships(const NameIndex& known, Findings& findings) const {
  std::vector<Membership> all;
  if (!is_gmt_) all = memberships_in_columns(records_, known, name_, findings);
  for (int i = 0; is_gmt_ && i < count(records_); ++i) {
    const std::vector<std::string>& fields = records_[i].fields;
    if (records_[i].filled() < 2 || fields[0].empty()) {
      throw Refusal(
          "bad-groups",
          place_in(name_, records_[i].line) +
              ": a gene set is a name, a description and its members, with tabs between them");
    }
    for (int j = 2; j < count(fields); ++j) {
      if (!fields[j].empty()) all.push_back({fields[j], composed(fields[0])});
    }
  }
  return all;
}

}  // namespace blockggm
