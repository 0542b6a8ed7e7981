#include "io/hdf5/handle.hpp"

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <mutex>
#include <stdexcept>
#include <string_view>

#include "core/base/finding.hpp"

namespace blockggm::hdf5 {
namespace {

constexpr std::int64_t kChunkBytes = 1 << 20;

herr_t keep_deepest_cause(unsigned depth, const H5E_error2_t* error, void* result) {
  constexpr std::string_view kSystemMark = "error message = '";
  std::string& cause = *static_cast<std::string*>(result);
  const std::string_view text = error->desc == nullptr ? "" : error->desc;
  if (const auto mark = text.find(kSystemMark); mark != std::string_view::npos) {
    const std::string_view rest = text.substr(mark + kSystemMark.size());
    cause = rest.substr(0, rest.find('\''));
    return 1;
  }
  if (depth == 0) cause = text;
  return 0;
}

}  // namespace

void FileState::fail(const std::string& place, const std::string& cause) const {
  // HDF5 never frees some of what it has read of a damaged file. At exit it would complain of an
  // "infinite loop closing library", unless its printing of errors is off by then.
  static std::once_flag once;
  std::call_once(once, [] {
    static_cast<void>(std::atexit([] { H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr); }));
  });
  const std::string message = (writable ? "cannot write " : "cannot read ") + name +
                              (place.empty() ? "" : " at " + place) + ": " +
                              (failure.empty() ? cause : failure);
  if (writable) throw std::runtime_error(message);
  throw Refusal("unreadable-file", message);
}

void FileState::release(hid_t id) {
  if (open.erase(id) == 0) return;
  const herr_t status = H5Iget_type(id) == H5I_FILE ? H5Fclose(id) : H5Idec_ref(id);
  if (status < 0 && failure.empty()) failure = Handle::last_cause();
}

Handle::Handle(std::shared_ptr<FileState> file, hid_t id, std::string place)
    : file_(std::move(file)), id_(id), place_(std::move(place)) {
  file_->open.insert(check(id));
}

std::shared_ptr<Handle> Handle::member(hid_t id, const std::string& name) const {
  return std::make_shared<Handle>(file_, id, name.starts_with('/') ? name : place_ + "/" + name);
}

std::string Handle::last_cause() {
  std::string cause = "unknown HDF5 error";
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_deepest_cause, &cause);
  return cause;
}

void prepare_library() {
#if !H5_VERSION_GE(1, 10, 7) || (H5_VERSION_GE(1, 11, 0) && !H5_VERSION_GE(1, 12, 1))
  setenv("HDF5_USE_FILE_LOCKING", "FALSE", 0);  // These versions lack H5Pset_file_locking.
#endif
  H5dont_atexit();
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);  // A thread-safe HDF5 keeps this for each thread.
}

template <class T>
Handle memory_type(const Handle& owner) {
  if constexpr (std::is_same_v<T, std::string>) {
    const hid_t type = H5Tcopy(H5T_C_S1);
    H5Tset_size(type, H5T_VARIABLE);
    H5Tset_cset(type, H5T_CSET_UTF8);
    return owner.own(type);
  } else {
    return owner.own(H5Tcopy(number_type<T>()));
  }
}
template Handle memory_type<double>(const Handle&);
template Handle memory_type<std::int64_t>(const Handle&);
template Handle memory_type<std::int8_t>(const Handle&);
template Handle memory_type<std::uint8_t>(const Handle&);
template Handle memory_type<std::string>(const Handle&);

Type classify(hid_t type) {
  const H5T_class_t kind = H5Tget_class(type);
  if (kind == H5T_FLOAT) return Type::kReal;
  if (kind == H5T_STRING) return Type::kText;
  if (kind != H5T_INTEGER) return Type::kOther;
  if (H5Tget_size(type) > 1) return Type::kInteger;
  return H5Tget_sign(type) == H5T_SGN_NONE ? Type::kByte : Type::kInt8;
}

std::vector<std::string> read_strings(const Handle& owner, hid_t stored_type, std::size_t size,
                                      const std::function<herr_t(hid_t, void*)>& read) {
  if (classify(stored_type) != Type::kText) owner.fail("expected text");
  const Handle type = owner.own(H5Tcopy(stored_type));
  std::vector<std::string> result;
  if (H5Tis_variable_str(type) > 0) {
    std::vector<char*> pointers(size);
    owner.check(read(type, pointers.data()));
    for (char* pointer : pointers) {
      result.emplace_back(pointer == nullptr ? "" : pointer);
      H5free_memory(pointer);
    }
    return result;
  }
  const std::size_t width = H5Tget_size(type);
  std::vector<char> buffer(size * width);
  owner.check(read(type, buffer.data()));
  for (std::size_t i = 0; i < size; ++i) {
    result.emplace_back(&buffer[i * width], strnlen(&buffer[i * width], width));
  }
  return result;
}

hid_t ordered_properties(hid_t property_class) {
  constexpr unsigned kOrdered = H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED;
  const hid_t properties = H5Pcreate(property_class);
  H5Pset_obj_track_times(properties, false);
  H5Pset_attr_creation_order(properties, kOrdered);
  if (property_class == H5P_DATASET_CREATE) return properties;
  H5Pset_link_creation_order(properties, kOrdered);
  // Up to so many members and attributes are listed in the header, which is quicker than a tree.
  constexpr unsigned kMostListed = 32;
  H5Pset_link_phase_change(properties, kMostListed, kMostListed);
  H5Pset_attr_phase_change(properties, kMostListed, kMostListed);
  return properties;
}

hid_t dataset_properties(const Shape& shape, std::size_t element_bytes, Storage storage) {
  const hid_t properties = ordered_properties(H5P_DATASET_CREATE);
  if (storage == Storage::kPlain || std::count(shape.begin(), shape.end(), 0) > 0) {
    return properties;
  }
  if (storage == Storage::kCompact || shape.empty()) {
    H5Pset_layout(properties, H5D_COMPACT);
    return properties;
  }
  std::vector<hsize_t> chunk(shape.size());
  std::int64_t room = kChunkBytes / static_cast<std::int64_t>(element_bytes);
  for (std::size_t axis = shape.size(); axis-- > 0;) {
    const std::int64_t length = std::clamp<std::int64_t>(room, 1, shape[axis]);
    chunk[axis] = length;
    room /= length;
  }
  H5Pset_chunk(properties, static_cast<int>(chunk.size()), chunk.data());
  if (storage == Storage::kCompressed) {
    H5Pset_shuffle(properties);
    H5Pset_deflate(properties, 1);
  }
  H5Pset_fletcher32(properties);
  return properties;
}

}  // namespace blockggm::hdf5
