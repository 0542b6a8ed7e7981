#include <algorithm>
#include <bit>
#include <numeric>

#include "io/hdf5/handle.hpp"

namespace blockggm::hdf5 {
namespace {

// HDF5's own checksums leave out text, and the index that says where each chunk is and how it is
// packed. So arrays have one of their content, unless that is in their header, which has its own.
constexpr const char* kChecksumName = "blockggm_checksum";

/// One to one, and 0 for 0.
std::uint64_t scrambled(std::uint64_t bits) {
  bits *= 0x9E3779B97F4A7C15;
  return bits ^ bits >> 32;
}

/// A sum over the elements, so that an array can be written in parts. Any change to one changes it.
template <class T>
std::uint64_t checksum_from(std::int64_t first, const std::vector<T>& values) {
  std::uint64_t sum = 0;
  for (const T& value : values) {
    std::uint64_t bits = 0;
    if constexpr (std::is_same_v<T, std::string>) {
      for (const unsigned char byte : value) bits = scrambled(bits + byte);
    } else {
      bits = scrambled(std::bit_cast<std::uint64_t>(static_cast<double>(value)));
    }
    sum += bits * (2 * first++ + 1);
  }
  return sum;
}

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
  if (handle().file().verifies) verify_checksum();
  return read_box<T>(start, size);
}

void Dataset::verify_checksum() const {
  std::set<std::string>& verified = handle().file().verified;
  if (verified.contains(handle().place()) || !has_attribute(kChecksumName)) return;
  const Shape whole = shape();
  std::uint64_t sum = 0;
  if (type() == Type::kText) {
    sum = checksum_from(0, read_box<std::string>(Shape(whole.size()), whole));
  } else {
    const std::int64_t row =
        std::reduce(whole.begin() + 1, whole.end(), std::int64_t{1}, std::multiplies());
    Shape size = whole;
    for (Shape start(whole.size()); start[0] < whole[0]; start[0] += size[0]) {
      size[0] = std::min(whole[0] - start[0], 1 + (1 << 20) / row);
      sum += checksum_from(start[0] * row, read_box<double>(start, size));
    }
  }
  if (static_cast<std::int64_t>(sum) != integer(kChecksumName))
    handle().fail("it is damaged, as its checksum shows");
  verified.insert(handle().place());
}

template <class T>
void Dataset::add_to_checksum(std::int64_t first, const std::vector<T>& values) const {
  if (!has_attribute(kChecksumName)) return;
  const auto sum = static_cast<std::int64_t>(checksum_from(first, values) + integer(kChecksumName));
  // In place, for an object can be given only 65,535 new attributes.
  const Handle attribute = handle().own(H5Aopen(handle(), kChecksumName, H5P_DEFAULT));
  handle().check(H5Awrite(attribute, H5T_NATIVE_INT64, &sum));
}

template <class T>
std::vector<T> Dataset::read_box(const Shape& start, const Shape& size) const {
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
    add_to_checksum(0, values);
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
  const Shape whole = shape();
  std::int64_t first = 0;
  for (std::size_t axis = 0; axis < whole.size(); ++axis) first = first * whole[axis] + start[axis];
  add_to_checksum(first, values);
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
  Dataset created(handle().member(
      H5Dcreate2(handle(), name.c_str(), type, space, H5P_DEFAULT, properties, H5P_DEFAULT), name));
  const bool is_in_header = !kIsText && (storage == Storage::kCompact || shape.empty());
  // Bytes are saved state, which has checksums within it.
  if (!is_in_header && !std::is_same_v<T, std::uint8_t> && std::ranges::count(shape, 0) == 0)
    created.set_integer(kChecksumName, 0);
  return created;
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
