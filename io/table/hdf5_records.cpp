#include "io/table/hdf5_records.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include "core/base/error.hpp"
#include "io/table/limits.hpp"

namespace blockggm {
namespace {

void spell_exactly(double value, std::string& text) {
  std::array<char, 32> digits;
  text.assign(digits.data(), std::to_chars(digits.begin(), digits.end(), value).ptr);
}

hdf5::Dataset open_table_dataset(const hdf5::File& file, const std::string& path) {
  if (path == "/" || !file.has(path) || file.has_group(path)) {
    const bool is_group = path != "/" && file.has(path);
    throw InputError(fmt::format("{} has no data set {}; {} holds {}", file.file_name(), path,
                                 is_group ? "that group" : "its root",
                                 listed_in_quotes(file.group(is_group ? path : "/").names())));
  }
  return file.dataset(path);
}

}  // namespace

Hdf5Records::Hdf5Records(const std::string& file, const std::string& path, TableOptions options)
    : file_(hdf5::File::open(file)),
      dataset_(open_table_dataset(file_, path)),
      shape_(dataset_.shape()),
      options_(std::move(options)),
      row_(options_.skip) {
  const hdf5::Type type = dataset_.type();
  if (type == hdf5::Type::kText || type == hdf5::Type::kOther || shape_.empty() ||
      shape_.size() > 2) {
    throw InputError(
        fmt::format("{}:{} must be an array of numbers with one or two dimensions", file, path));
  }
  if (shape_.size() == 2) columns_ = shape_[1];
  if (columns_ == 0 || columns_ > static_cast<std::int64_t>(kMaxColumns) ||
      shape_[0] > static_cast<std::int64_t>(kMaxFileBytes / sizeof(double)) / columns_) {
    throw InputError(fmt::format(
        "{}:{} is {} by {}, but a table has 1 to {} columns and at most {} GiB; is it transposed?",
        file, path, shape_[0], columns_, kMaxColumns, kMaxFileBytes >> 30));
  }
  if (shape_.size() == 2 && options_.header != false) read_header(dataset_.scale_path(1));
  options_.header = !header_.empty();
  options_.decimal = '.';
  options_.delimiter = '\t';
  if (dataset_.has_attribute("_FillValue")) {
    spell_exactly(dataset_.real("_FillValue"), options_.missing.emplace_back());
  }
}

void Hdf5Records::read_header(const std::string& scale_path) {
  if (scale_path.empty()) return;
  const hdf5::Dataset scale = file_.dataset(scale_path);
  if (scale.shape() != hdf5::Shape{columns_}) return;
  if (scale.type() == hdf5::Type::kText) {
    header_ = scale.read<std::string>();
    return;
  }
  // netCDF gives a dimension without coordinates a scale of equal values.
  const std::vector<double> values = scale.read<double>();
  if (std::adjacent_find(values.begin(), values.end()) != values.end()) return;
  for (const double value : values) spell_exactly(value, header_.emplace_back());
}

void Hdf5Records::read_slab() {
  constexpr std::int64_t kSlabCells = 1 << 20;
  hdf5::Shape start{row_, 0};
  hdf5::Shape size{std::min(kSlabCells / columns_, shape_[0] - row_), columns_};
  start.resize(shape_.size());
  size.resize(shape_.size());
  slab_ = dataset_.read<double>(start, size);
  position_ = 0;
}

bool Hdf5Records::next(TableRecord& record) {
  if (!header_.empty()) {
    record = {0, std::exchange(header_, {}), 0};
    return true;
  }
  if (row_ >= shape_[0]) return false;
  if (position_ == slab_.size()) read_slab();
  record.line = ++row_;
  record.fields.resize(columns_);
  for (std::string& field : record.fields) spell_exactly(slab_[position_++], field);
  return true;
}

}  // namespace blockggm
