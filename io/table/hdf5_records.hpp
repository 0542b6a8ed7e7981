#pragma once

#include "io/hdf5/file.hpp"
#include "io/table/netcdf.hpp"
#include "io/table/records.hpp"

namespace blockggm {

/// The rows of a numeric HDF5 data set of one or two dimensions, read a slab at a time. A dimension
/// scale on the second axis is the header, and one on the first labels transposed rows. Numbers are
/// spelt so that they read back exactly, which gives them the same checks and choice of columns as
/// a text file.
class Hdf5Records final : public RecordSource {
 public:
  Hdf5Records(const std::string& file, const std::string& path, TableOptions options);

  bool next(TableRecord& record) override;
  const TableOptions& options() const override { return options_; }
  std::string unit() const override { return "row"; }
  std::string format() const override { return "HDF5"; }

 private:
  std::vector<std::string> labels_on(int axis) const;
  void read_slab();

  hdf5::File file_;
  hdf5::Dataset dataset_;
  hdf5::Shape shape_;
  NetcdfConventions conventions_;
  TableOptions options_;
  std::int64_t columns_ = 1;
  std::vector<std::string> header_;  // Until it is handed out.
  std::vector<std::string> row_names_;
  std::vector<double> slab_;
  std::size_t position_ = 0;
  std::int64_t row_;
};

}  // namespace blockggm
