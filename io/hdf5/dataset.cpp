#include <algorithm>

#include "io/hdf5/handle.hpp"

namespace blockggm::hdf5 {
namespace {

hid_t simple_space(const Shape& shape) {
  const std::vector<hsize_t> lengths(shape.begin(), shape.end());
  return H5Screate_simple(static_cast<int>(shape.size()), lengths.data(), nullptr);
}

/// A box of a data set, as the file and as memory see it.
struct Hyperslab {
  Hyperslab(const Handle& dataset, const Shape& start, const Shape& size)
      : file(dataset.own(H5Dget_space(dataset))),
        memory(dataset.own(simple_space(size))),
        transfer(dataset.own(H5Pcreate(H5P_DATASET_XFER))) {
    if (start.size() != size.size() ||
        H5Sget_simple_extent_ndims(file) != static_cast<int>(size.size())) {
      dataset.fail("the array has the wrong number of axes");
    }
    const std::vector<hsize_t> corner(start.begin(), start.end());
    const std::vector<hsize_t> lengths(size.begin(), size.end());
    for (const hsize_t length : lengths) {
      if (length > 0 && elements > kMostElements / length) {
        dataset.fail("the array is too large to handle at once");
      }
      elements *= length;
    }
    // By default HDF5 clears a megabyte for each conversion, however small.
    H5Pset_buffer(transfer, std::min<std::size_t>(1024 + 16 * elements, 1 << 20), nullptr, nullptr);
    if (size.empty() || elements == 0) return;
    dataset.check(
        H5Sselect_hyperslab(file, H5S_SELECT_SET, corner.data(), nullptr, lengths.data(), nullptr));
  }

  static constexpr std::size_t kMostElements = std::size_t{1} << 36;

  const Handle file;
  const Handle memory;
  const Handle transfer;
  std::size_t elements = 1;
};

}  // namespace

Shape Dataset::shape() const {
  const Handle space = handle().own(H5Dget_space(handle()));
  std::vector<hsize_t> lengths(handle().check(H5Sget_simple_extent_ndims(space)));
  handle().check(H5Sget_simple_extent_dims(space, lengths.data(), nullptr));
  return {lengths.begin(), lengths.end()};
}

Type Dataset::type() const {
  return classify(handle().own(H5Dget_type(handle())));
}

int Dataset::element_bytes() const {
  return static_cast<int>(H5Tget_size(handle().own(H5Dget_type(handle()))));
}

template <class T>
std::vector<T> Dataset::read() const {
  const Shape size = shape();
  return read<T>(Shape(size.size()), size);
}

template <class T>
std::vector<T> Dataset::read(const Shape& start, const Shape& size) const {
  const Hyperslab box(handle(), start, size);
  if (box.elements == 0) return {};
  const auto read_as = [&](hid_t type, void* buffer) {
    return H5Dread(handle(), type, box.memory, box.file, box.transfer, buffer);
  };
  if constexpr (std::is_same_v<T, std::string>) {
    return read_strings(handle(), handle().own(H5Dget_type(handle())), box.elements, read_as);
  } else {
    if (type() == Type::kText) handle().fail("expected numbers, not text");
    std::vector<T> values(box.elements);
    handle().check(read_as(memory_type<T>(handle()), values.data()));
    return values;
  }
}

template <class T>
void Dataset::write(const std::vector<T>& values) const {
  if constexpr (std::is_same_v<T, std::string>) {
    const Shape size = shape();
    write(Shape(size.size()), size, values);
  } else {
    // A study writes very many small arrays, and choosing a box would cost more than that.
    if (H5Sget_simple_extent_npoints(handle().own(H5Dget_space(handle()))) != std::ssize(values))
      handle().fail("the values do not fit the array");
    if (values.empty()) return;
    handle().check(
        H5Dwrite(handle(), number_type<T>(), H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()));
  }
}

template <class T>
void Dataset::write(const Shape& start, const Shape& size, const std::vector<T>& values) const {
  const Hyperslab box(handle(), start, size);
  if (values.size() != box.elements) handle().fail("the values do not fit the array");
  if (values.empty()) return;
  const void* buffer = values.data();
  std::vector<const char*> pointers;
  if constexpr (std::is_same_v<T, std::string>) {
    for (const std::string& value : values) pointers.push_back(value.c_str());
    buffer = pointers.data();
  }
  const Handle element = memory_type<T>(handle());
  handle().check(H5Dwrite(handle(), element, box.memory, box.file, box.transfer, buffer));
}

void Dataset::append(const std::vector<std::uint8_t>& values) const {
  const std::int64_t start = shape().at(0);
  const hsize_t length = start + values.size();
  handle().check(H5Dset_extent(handle(), &length));
  write({start}, {std::ssize(values)}, values);
}

Dataset Group::create_growing(const std::string& name) const {
  constexpr hsize_t kNone = 0, kAny = H5S_UNLIMITED, kChunk = 1 << 16;
  const Handle space = handle().own(H5Screate_simple(1, &kNone, &kAny));
  const Handle properties = handle().own(ordered_properties(H5P_DATASET_CREATE));
  H5Pset_chunk(properties, 1, &kChunk);
  // With nothing to fill and no cache, the bytes go straight to the file.
  H5Pset_fill_time(properties, H5D_FILL_TIME_NEVER);
  const Handle access = handle().own(H5Pcreate(H5P_DATASET_ACCESS));
  H5Pset_chunk_cache(access, 1, 0, 1);
  return Dataset(handle().member(
      H5Dcreate2(handle(), name.c_str(), H5T_NATIVE_UINT8, space, H5P_DEFAULT, properties, access),
      name));
}

template <class T>
Dataset Group::create(const std::string& name, const Shape& shape, Storage storage) const {
  if (const auto slash = name.rfind('/'); slash != std::string::npos && slash > 0) {
    return make_group(name.substr(0, slash)).create<T>(name.substr(slash + 1), shape, storage);
  }
  constexpr bool kIsText = std::is_same_v<T, std::string>;
  const Handle space = handle().own(simple_space(shape));
  const Handle type = memory_type<T>(handle());
  const Handle properties = handle().own(dataset_properties(
      shape, sizeof(T), kIsText && storage != Storage::kCompact ? Storage::kPlain : storage));
  return Dataset(handle().member(
      H5Dcreate2(handle(), name.c_str(), type, space, H5P_DEFAULT, properties, H5P_DEFAULT), name));
}

// NOLINTBEGIN(bugprone-macro-parentheses): T is a type.
#define BLOCKGGM_HDF5_ELEMENT(T)                                                         \
  template std::vector<T> Dataset::read<T>() const;                                      \
  template std::vector<T> Dataset::read<T>(const Shape&, const Shape&) const;            \
  template void Dataset::write(const std::vector<T>&) const;                             \
  template void Dataset::write(const Shape&, const Shape&, const std::vector<T>&) const; \
  template Dataset Group::create<T>(const std::string&, const Shape&, Storage) const;
// NOLINTEND(bugprone-macro-parentheses)
BLOCKGGM_HDF5_ELEMENT(double)
BLOCKGGM_HDF5_ELEMENT(std::int64_t)
BLOCKGGM_HDF5_ELEMENT(std::int8_t)
BLOCKGGM_HDF5_ELEMENT(std::uint8_t)
BLOCKGGM_HDF5_ELEMENT(std::string)
#undef BLOCKGGM_HDF5_ELEMENT

}  // namespace blockggm::hdf5
