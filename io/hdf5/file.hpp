#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

// HDF5 without hdf5.h. Every failure is an exception that names the file, the object and the cause:
// Refusal for a file opened to read, and std::runtime_error for one being written. Files take no
// locks and hold no time stamps. One thread at a time may use these classes.
//
// Elements are double, std::int64_t, std::int8_t, std::uint8_t or std::string (UTF-8), with the
// last axis varying fastest. Reading converts between the numeric types.

namespace blockggm::hdf5 {

/// The length of each axis. A scalar has none.
using Shape = std::vector<std::int64_t>;

/// kInteger is any integer type but the two of one byte.
enum class Type { kReal, kInteger, kInt8, kByte, kText, kOther };

class Handle;

/// Anything with attributes. Copies refer to the same object.
class Object {
 public:
  /// The path of the file.
  const std::string& file_name() const;

  /// Each replaces an attribute of the same name.
  void set_text(const std::string& name, const std::string& value) const;
  void set_integer(const std::string& name, std::int64_t value) const;
  void set_real(const std::string& name, double value) const;

  bool has_attribute(const std::string& name) const;
  std::vector<std::string> attribute_names() const;
  Type attribute_type(const std::string& name) const;
  std::string text(const std::string& name) const;
  std::int64_t integer(const std::string& name) const;
  double real(const std::string& name) const;
  /// All the numbers of an attribute of any shape.
  std::vector<double> reals(const std::string& name) const;

 protected:
  explicit Object(std::shared_ptr<Handle> handle) : handle_(std::move(handle)) {}
  const Handle& handle() const { return *handle_; }

 private:
  std::shared_ptr<Handle> handle_;
};

class Dataset : public Object {
 public:
  Shape shape() const;
  Type type() const;
  /// The size of an element in the file.
  int element_bytes() const;

  template <class T>
  std::vector<T> read() const;
  /// The box of lengths `size` whose first corner is `start`.
  template <class T>
  std::vector<T> read(const Shape& start, const Shape& size) const;

  /// `values` must fill the data set, or the box, exactly. The box must be one run of elements, and
  /// none may be written twice.
  template <class T>
  void write(const std::vector<T>& values) const;
  template <class T>
  void write(const Shape& start, const Shape& size, const std::vector<T>& values) const;

  /// Lengthens a data set from Group::create_growing() by `values`.
  void append(const std::vector<std::uint8_t>& values) const;

  /// Makes this one-dimensional data set the netCDF-4 dimension `name`, which must be its own name.
  void make_scale(const std::string& name) const;
  /// The path within the file of the scale on `axis`, or "" if it has none.
  std::string scale_path(int axis) const;

  /// Gives each of `arrays` the `scales` that
  /// its entry of `axes` numbers. None of them may have been attached before.
  static void attach_scales(const std::vector<Dataset>& arrays,
                            const std::vector<std::vector<int>>& axes,
                            const std::vector<Dataset>& scales);

 private:
  friend class Group;
  using Object::Object;

  template <class T>
  std::vector<T> read_box(const Shape& start, const Shape& size) const;
  /// Counts `values`, the first of which is element number `first`, in the array's checksum.
  template <class T>
  void add_to_checksum(std::int64_t first, const std::vector<T>& values) const;
  void verify_checksum() const;
};

/// How numbers lie in the file. Text has no chunks; scalars have none, and empty arrays are kPlain.
/// Chunks are whole runs of the last axes, up to 1 MiB, so writing and reading in order is fast.
enum class Storage {
  kPlain,
  kCompact,    ///< Within the data set's header, which has a checksum. At most kMostCompactBytes.
  kChecked,    ///< In chunks with Fletcher-32 checksums, which reading verifies.
  kCompressed  ///< The same, shuffled and deflated.
};

inline constexpr std::int64_t kMostCompactBytes = 60'000;

/// Names may be paths with "/". Members keep the order in which they were made.
class Group : public Object {
 public:
  bool has(const std::string& name) const;
  bool has_group(const std::string& name) const;
  std::vector<std::string> names() const;

  Group group(const std::string& name) const;
  /// Opens the group `name`, after making it and its parents if need be.
  Group make_group(const std::string& name) const;

  Dataset dataset(const std::string& name) const;
  /// A new data set, and any groups on its path. What is never written reads as 0.
  template <class T>
  Dataset create(const std::string& name, const Shape& shape,
                 Storage storage = Storage::kPlain) const;

  /// A new one-dimensional data set of no bytes as yet.
  Dataset create_growing(const std::string& name) const;

  /// A new one-dimensional data set that holds `values`.
  template <class T>
  Dataset write(const std::string& name, const std::vector<T>& values,
                Storage storage = Storage::kPlain) const {
    Dataset result = create<T>(name, {static_cast<std::int64_t>(values.size())}, storage);
    result.write(values);
    return result;
  }

 protected:
  using Object::Object;
};

/// An open file, which is also its root group.
class File : public Group {
 public:
  using Group::create;
  /// Replaces any file at `path`.
  static File create(const std::filesystem::path& path);
  /// To read only.
  static File open(const std::filesystem::path& path);
  /// Whether `path` can be read and has HDF5's signature.
  static bool recognises(const std::filesystem::path& path);

  /// A file that is only in memory. Messages call it `name`.
  static File create_in_memory(const std::string& name);
  /// Closes such a file, and gives the bytes that it would have on disk.
  std::string image() const;
  /// To read such bytes, which must outlive all that is opened in them.
  static File open_image(std::string_view image, const std::string& name);

  /// From now on, reading any part of an array first verifies all of it, if this code wrote it.
  void verify_checksums() const;

  /// Closes the file and all that is open in it, and throws if anything failed to reach the
  /// operating system. Without this call the file closes with its last object, and errors are lost.
  void close() const;

 private:
  using Group::Group;
};

}  // namespace blockggm::hdf5
