#pragma once

#include "core/request/data_table.hpp"
#include "core/request/request.hpp"
#include "io/table/reader.hpp"
#include "io/table/spool.hpp"

namespace blockggm {

/// A table in a file, which is read once. Its rows stream, unless it is transposed. The options
/// that give groups, matrices, grids or covariates name files that go with it.
class FileTable final : public DataTable {
 public:
  /// `source` is whatever open_records() takes. `request` and `findings` must outlive this.
  FileTable(std::string source, const Request& request, Findings& findings);

  std::string name() const override { return source_name(source_); }
  std::shared_ptr<const RowPlaces> places() const override { return places_; }
  TableVariables open(const VariableChoice& choice) override;
  RowSource rows(const std::vector<int>& positions) override;
  std::vector<std::string> distinct_names(const std::vector<int>& positions) override;
  std::optional<std::string> find_row(
      const std::function<bool(const std::string&)>& is_sought) override;
  CovariateColumns covariates() override;
  CovariateColumns keys() override;
  std::vector<std::string> row_labels() const override;
  void read_long(const Argument& columns, const LongRowSink& take) override;
  LabelledMatrix square() override;
  std::vector<std::string> unused_names() const override { return held_.unused; }
  CurveTable curves() override;
  GroupListing groups(const Argument& given, const std::vector<std::string>& splines) override;
  LabelledMatrix matrix(const Argument& given) override;
  std::vector<double> numbers(const Argument& given) override;

  /// Whether unnamed grid points are numbered after `select` and `drop`, as up to format 4.
  bool closes_grid_gaps = false;

 private:
  TableReader& open_reader(TableKind kind);
  RowSource spooled_rows(const std::vector<int>& positions);

  std::string source_;
  const Request* request_;
  Findings* findings_;
  TableOptions options_;
  std::vector<std::string> covariates_;
  std::string covariate_file_;
  std::unique_ptr<TableReader> reader_;
  std::shared_ptr<const RowPlaces> places_;
  Table held_;                    // Of a table that does not stream.
  std::int64_t line_ = 0;         // Of the last row that streamed.
  std::unique_ptr<Spool> spool_;  // Holds the rows for further passes.
  std::vector<int> spooled_;      // The positions of their cells.
};

}  // namespace blockggm
