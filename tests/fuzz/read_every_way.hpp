#pragma once

#include <stdexcept>
#include <string>

#include "core/base/finding.hpp"
#include "io/table/covariates.hpp"
#include "io/table/groups/group_file.hpp"
#include "io/table/transposed.hpp"

namespace blockggm::test {

/// The options that the low bits of `choice` stand for.
inline TableOptions fuzzed_options(unsigned choice) {
  TableOptions options;
  if ((choice & 3U) > 1) options.header = (choice & 1U) != 0;
  if ((choice & 12U) > 4) options.row_names = (choice & 4U) != 0;
  if ((choice & 16U) != 0) options.decimal = ',';
  if ((choice & 32U) != 0) options.drop = {"a"};
  if ((choice & 64U) != 0) options.transpose = true;
  if ((choice & 160U) == 128) options.levels = {"a", "b", "1"};
  if ((choice & 288U) == 288) options.drop = {"*a*"};
  if ((choice & 192U) == 192) options.label_column = "b";
  return options;
}

inline void require_consistent(const Table& table) {
  if (table.values.size() == 0 || table.values.cols() != count(table.columns) ||
      (!table.rows.empty() && table.values.rows() != count(table.rows)) ||
      table.values.array().isInf().any()) {
    throw std::logic_error("the reader returned a table that contradicts itself");
  }
}

/// Gives the file to each reader. Whatever it holds, they may only refuse it or read it soundly.
inline void read_every_way(const std::string& path, const TableOptions& options) {
  Findings findings;
  const auto attempt = [](const auto& read) {
    try {
      read();
    } catch (const Refusal&) {
    }
  };
  attempt([&] { require_consistent(read_table(path, options, findings)); });
  attempt([&] { require_consistent(read_square_matrix(path, options, findings)); });
  attempt(
      [&] { require_consistent(read_square_matrix(path, options, findings, Diagonal::kOnes)); });
  attempt([&] {
    TableReader reader(path, options, TableKind::kCurves, findings);
    read_transposed(reader, {{}, 2}, kMaxVariables, findings);
  });
  for (const std::vector<std::string>& sets : {std::vector<std::string>(), {"a"}})
    attempt([&] {
      GroupFile(path, options, sets, findings).memberships(NameIndex({"a", "b"}), findings);
    });
  attempt([&] { read_covariates(path, options, {"a", "1"}, findings); });
  attempt([&] { read_vector(path, options, findings); });
}

}  // namespace blockggm::test
