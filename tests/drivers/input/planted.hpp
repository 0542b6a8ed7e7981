#pragma once

#include <gmock/gmock.h>

#include <functional>

#include "core/base/finding.hpp"
#include "core/table/limits.hpp"
#include "tests/support/files.hpp"

namespace blockggm::test {

/// The cells of a file, with its header as the first line.
struct Sheet {
  using Line = std::vector<std::string>;

  /// The columns are a, b, c, ... unless `header` lists them.
  explicit Sheet(const Matrix& values, const std::string& header = "");

  /// Rows count from 0, below the header.
  Sheet with_cell(int row, int column, const std::string& text) const;
  Sheet with_column(const std::string& name, const std::function<std::string(int row)>& cell,
                    bool is_first = false) const;
  Sheet with_column(const std::string& name, const Vector& values, bool is_first = false) const;
  Sheet without_header() const;
  /// A row for each column, below the names s0, s1, ...
  Sheet turned(const std::string& heading) const;
  /// The columns day, item and value.
  Sheet lengthened() const;
  std::string text(char delimiter = ',', char decimal = '.') const;

  std::vector<Line> lines;
};

/// Normal columns whose correlations are exactly 0.6 in the first three pairs, and otherwise zero.
/// So any other edge comes from how they were read, and not from chance.
Matrix planted_rows(int n, int p);

/// Runs commands in a folder of their own, where plain.csv has the six planted columns of `rows`.
class Advice : public testing::Test {
 protected:
  Advice();
  ~Advice() override;

  void save(const std::string& name, const std::string& content) { folder.write(name, content); }
  void save(const std::string& name, const Sheet& sheet) { save(name, sheet.text()); }

  /// Expects `command` to raise `code`, whose message names the options in `advised`. With those
  /// words added, and the `withdrawn` ones taken away, it must give `edges` and no doubt. A command
  /// is one of `fit` unless it starts with "smooth". tests/docs/check_advice.py reads these calls.
  void follow(const std::string& code, const std::string& command, const std::string& advised,
              const std::string& withdrawn = "");

  static constexpr int kRows = 400;
  const Matrix wide = planted_rows(kRows, 24);
  const Matrix rows = wide.leftCols(6);
  const Sheet plain{rows};

  std::vector<std::pair<int, int>> edges{{0, 1}, {2, 3}, {4, 5}};  ///< By the variables' positions.
  std::vector<std::string> standing;  ///< The doubts that the advice is not meant to settle.
  int most_variables = kMaxVariables;
  std::string message;  ///< The last that was followed.
  ScratchFolder folder;

 private:
  std::filesystem::path home_ = std::filesystem::current_path();
};

}  // namespace blockggm::test
