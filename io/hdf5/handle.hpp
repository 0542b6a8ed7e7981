#pragma once

#include <hdf5.h>

#include <functional>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "io/hdf5/file.hpp"

// Private to io/hdf5.

namespace blockggm::hdf5 {

/// What the handles of one file share.
struct FileState {
  std::string name;
  bool writable = false;
  std::set<hid_t, std::greater<>> open;  // Descending, which puts the file itself last.
  std::string failure;                   // The cause of the first failure to close a handle.
  std::string memory;                    // The bytes of a file that is created in memory.
  bool verifies = false;                 // Whether checksums are verified.
  std::set<std::string> verified;        // The places of the arrays that have passed.

  /// Throws the file's kind of error.
  [[noreturn]] void fail(const std::string& place, const std::string& cause) const;
  void release(hid_t id);
};

/// Owns one HDF5 identifier, and blames errors on the object at `place`.
class Handle {
 public:
  /// Throws if `id` is the result of a failed call.
  Handle(std::shared_ptr<FileState> file, hid_t id, std::string place);
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;
  ~Handle() { file_->release(id_); }

  operator hid_t() const { return id_; }
  const std::string& place() const { return place_; }
  FileState& file() const { return *file_; }

  /// Takes a data space, type, property list or attribute that is used with this object.
  Handle own(hid_t id) const { return {file_, id, place_}; }
  /// Takes the group or data set `name` of this group.
  std::shared_ptr<Handle> member(hid_t id, const std::string& name) const;

  /// Passes on the result of an HDF5 call, or throws if it failed.
  template <class Result>
  Result check(Result result) const {
    if (result < 0) fail(last_cause());
    return result;
  }
  [[noreturn]] void fail(const std::string& cause) const { file_->fail(place_, cause); }

  /// Why the last HDF5 call failed, in the operating system's words if it was the cause.
  static std::string last_cause();

 private:
  std::shared_ptr<FileState> file_;
  hid_t id_;
  std::string place_;
};

/// Stops HDF5 from printing errors, and from closing at exit the files that it failed to write.
void prepare_library();

template <class T>
hid_t number_type() {
  if (std::is_same_v<T, double>) return H5T_NATIVE_DOUBLE;
  if (std::is_same_v<T, std::int64_t>) return H5T_NATIVE_INT64;
  return std::is_signed_v<T> ? H5T_NATIVE_INT8 : H5T_NATIVE_UINT8;
}

/// A copy of the HDF5 type that holds a T in memory.
template <class T>
Handle memory_type(const Handle& owner);
Type classify(hid_t type);

/// Reads `size` strings of fixed or variable length through `read(memory type, buffer)`.
std::vector<std::string> read_strings(const Handle& owner, hid_t stored_type, std::size_t size,
                                      const std::function<herr_t(hid_t, void*)>& read);

/// Creation properties of the given class that keep attributes, and a group's links, in order.
hid_t ordered_properties(hid_t property_class);

/// Creation properties for a data set of elements of `element_bytes`.
hid_t dataset_properties(const Shape& shape, std::size_t element_bytes, Storage storage);

}  // namespace blockggm::hdf5
