#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/table/limits.hpp"
#include "io/table/formats.hpp"
#include "io/table/formats/netcdf.hpp"

namespace blockggm {
namespace {

hdf5::Dataset open_table_dataset(const hdf5::File& file, const std::string& path) {
  if (path == "/" || !file.has(path) || file.has_group(path)) {
    const bool is_group = path != "/" && file.has(path);
    throw Refusal("unknown-part",
                  fmt::format("{} has no data set {}; {} holds {}", file.file_name(), path,
                              is_group ? "that group" : "its root",
                              listed_in_quotes(file.group(is_group ? path : "/").names())));
  }
  return file.dataset(path);
}

class Hdf5Records final : public RecordSource {
 public:
  Hdf5Records(const std::string& file, const std::string& path, const TableOptions& options)
      : RecordSource(file + ":" + path, "row", options),
        file_(hdf5::File::open(file)),
        dataset_(open_table_dataset(file_, path)),
        shape_(dataset_.shape()),
        conventions_(file_, dataset_),
        row_(options_.skip) {
    const hdf5::Type type = dataset_.type();
    if (type == hdf5::Type::kText || type == hdf5::Type::kOther || shape_.empty() ||
        shape_.size() > 2) {
      throw Refusal("bad-shape", name_ + " must be an array of numbers with one or two dimensions");
    }
    if (shape_.size() == 2) columns_ = shape_[1];
    if (columns_ == 0 || columns_ > static_cast<std::int64_t>(kMaxColumns) ||
        shape_[0] > static_cast<std::int64_t>(kMaxFileBytes / sizeof(double)) / columns_) {
      throw Refusal("too-large",
                    fmt::format("{} is {} by {}, but a table has 1 to {} columns and at most {} "
                                "GiB; is it transposed?",
                                name_, shape_[0], columns_, kMaxColumns, kMaxFileBytes >> 30));
    }
    if (shape_.size() == 2 && options_.header != false) header_ = axis_labels(file_, dataset_, 1);
    if (options_.transpose == true && !options_.row_names.has_value()) {
      if (shape_[0] <= static_cast<std::int64_t>(kMaxGroupCells))
        row_names_ = axis_labels(file_, dataset_, 0);
      options_.row_names = !row_names_.empty();
      if (!row_names_.empty() && !header_.empty()) header_.insert(header_.begin(), "");
    }
    options_.header = !header_.empty();
    options_.decimal = '.';
    options_.delimiter = '\t';
  }

  std::string format() const override { return "HDF5"; }

 private:
  void read_slab() {
    constexpr std::int64_t kSlabCells = 1 << 20;
    hdf5::Shape start{row_, 0};
    hdf5::Shape size{std::min(kSlabCells / columns_, shape_[0] - row_), columns_};
    start.resize(shape_.size());
    size.resize(shape_.size());
    slab_ = dataset_.read<double>(start, size);
    position_ = 0;
  }

  bool read(TableRecord& record) override {
    if (!header_.empty()) {
      record = {0, std::exchange(header_, {}), 0};
      return true;
    }
    if (row_ >= shape_[0]) return false;
    if (position_ == slab_.size()) read_slab();
    record.line = ++row_;
    record.fields.resize(columns_ + (row_names_.empty() ? 0 : 1));
    if (!row_names_.empty()) record.fields[0] = row_names_[row_ - 1];
    for (std::string& field : std::span(record.fields).last(columns_))
      field = fmt::to_string(conventions_.value_of(slab_[position_++]));
    return true;
  }

  hdf5::File file_;
  hdf5::Dataset dataset_;
  hdf5::Shape shape_;
  NetcdfConventions conventions_;
  std::int64_t columns_ = 1;
  std::vector<std::string> header_;  // Until it is handed out.
  std::vector<std::string> row_names_;
  std::vector<double> slab_;
  std::size_t position_ = 0;
  std::int64_t row_;
};

}  // namespace

std::unique_ptr<RecordSource> open_dataset(const std::string& file, const std::string& path,
                                           const TableOptions& options) {
  return std::make_unique<Hdf5Records>(file, path, options);
}

}  // namespace blockggm
