#include <hdf5_hl.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <string_view>

#include "io/hdf5/handle.hpp"

namespace blockggm::hdf5 {
namespace {

/// Makes HDF5 write into `bytes`, and leave them there when it closes the file. H5Fget_file_image
/// will not do: in version 1.10 it spoils the checksum of the superblock.
void write_into(std::string& bytes, const Handle& access) {
  H5FD_file_image_callbacks_t callbacks{};
  callbacks.image_realloc = [](void*, std::size_t size, H5FD_file_image_op_t, void* held) -> void* {
    std::string& own = *static_cast<std::string*>(held);
    try {
      own.resize(size);
    } catch (const std::bad_alloc&) {
      return nullptr;
    }
    return own.data();
  };
  callbacks.image_free = [](void*, H5FD_file_image_op_t, void*) { return herr_t{0}; };
  callbacks.udata_copy = [](void* held) { return held; };
  callbacks.udata_free = [](void*) { return herr_t{0}; };
  callbacks.udata = &bytes;
  access.check(H5Pset_fapl_core(access, 1 << 16, false));
  access.check(H5Pset_file_image_callbacks(access, &callbacks));
}

std::shared_ptr<Handle> open_hdf5_file(const std::filesystem::path& path, bool create,
                                       bool in_memory = false) {
  prepare_library();
  const auto state = std::make_shared<FileState>();
  state->name = path.string();
  state->writable = create;

  const Handle access(state, H5Pcreate(H5P_FILE_ACCESS), "");
#if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && !H5_VERSION_GE(1, 11, 0))
  H5Pset_file_locking(access, false, true);
#endif
  constexpr std::size_t kCacheSlots = 521;
  H5Pset_cache(access, 0, kCacheSlots, 16 << 20, 1);
  if (!create)
    return std::make_shared<Handle>(state, H5Fopen(path.c_str(), H5F_ACC_RDONLY, access), "");

  // The format of HDF5 1.8 has checksums on its metadata, and every reader knows it.
  H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18);
  // The metadata cache takes many times its nominal size, and would grow with a study's fits.
  H5AC_cache_config_t cache{};
  cache.version = H5AC__CURR_CACHE_CONFIG_VERSION;
  H5Pget_mdc_config(access, &cache);
  cache.initial_size = cache.min_size = cache.max_size = 256 << 10;
  H5Pset_mdc_config(access, &cache);
  const Handle creation = access.own(ordered_properties(H5P_FILE_CREATE));
  if (in_memory) write_into(state->memory, access);
  // HDF5 would first read a file of the same name into memory, so this one cannot exist.
  const char* name = in_memory ? "/dev/null/memory" : path.c_str();
  return std::make_shared<Handle>(state, H5Fcreate(name, H5F_ACC_TRUNC, creation, access), "");
}

}  // namespace

bool Group::has(const std::string& name) const {
  if (name == "/") return true;
  const auto slash = name.rfind('/');
  if (slash != std::string::npos && slash > 0 && !has_group(name.substr(0, slash))) return false;
  return handle().check(H5Lexists(handle(), name.c_str(), H5P_DEFAULT)) > 0;
}

bool Group::has_group(const std::string& name) const {
  return has(name) && H5Iget_type(*handle().member(H5Oopen(handle(), name.c_str(), H5P_DEFAULT),
                                                   name)) == H5I_GROUP;
}

// To give them in order HDF5 1.10 makes a table, which it frees wrongly if the group is damaged.
std::vector<std::string> Group::names() const {
  using Links = std::set<std::pair<std::int64_t, std::string>>;
  const auto collect = [](hid_t, const char* name, const H5L_info_t* link, void* links) {
    // Other programs' files seldom record the order.
    static_cast<Links*>(links)->emplace(link->corder_valid ? link->corder : 0, name);
    return herr_t{0};
  };
  Links links;
  handle().check(H5Literate(handle(), H5_INDEX_NAME, H5_ITER_NATIVE, nullptr, collect, &links));
  std::vector<std::string> result;
  for (const auto& [order, name] : links) result.push_back(name);
  return result;
}

Group Group::group(const std::string& name) const {
  return Group(handle().member(H5Gopen2(handle(), name.c_str(), H5P_DEFAULT), name));
}

Group Group::make_group(const std::string& name) const {
  if (has(name)) return group(name);
  if (const auto slash = name.rfind('/'); slash != std::string::npos && slash > 0) {
    return make_group(name.substr(0, slash)).make_group(name.substr(slash + 1));
  }
  const Handle properties = handle().own(ordered_properties(H5P_GROUP_CREATE));
  H5Pset_est_link_info(properties, 24, 16);  // Room in the header, which is slow to grow.
  return Group(handle().member(
      H5Gcreate2(handle(), name.c_str(), H5P_DEFAULT, properties, H5P_DEFAULT), name));
}

Dataset Group::dataset(const std::string& name) const {
  return Dataset(handle().member(H5Dopen2(handle(), name.c_str(), H5P_DEFAULT), name));
}

File File::create(const std::filesystem::path& path) {
  return File(open_hdf5_file(path, true));
}

File File::open(const std::filesystem::path& path) {
  return File(open_hdf5_file(path, false));
}

File File::create_in_memory(const std::string& name) {
  return File(open_hdf5_file(name, true, true));
}

std::string File::image() const {
  close();
  std::string bytes = std::move(handle().file().memory);
  // The buffer grew in steps. The superblock has the true length here, lowest byte first.
  constexpr int kLengthAt = 28;
  std::size_t length = 0;
  for (int k = 7; k >= 0; --k)
    length = length << 8 | static_cast<unsigned char>(bytes.at(kLengthAt + k));
  bytes.resize(length);
  return bytes;
}

File File::open_image(std::string_view image, const std::string& name) {
  prepare_library();
  const auto state = std::make_shared<FileState>();
  state->name = name;
  const hid_t id = H5LTopen_file_image(const_cast<char*>(image.data()), image.size(),
                                       H5LT_FILE_IMAGE_DONT_COPY | H5LT_FILE_IMAGE_DONT_RELEASE);
  if (id < 0) state->fail("", "it is not HDF5, or is damaged");
  return File(std::make_shared<Handle>(state, id, ""));
}

bool File::recognises(const std::filesystem::path& path) {
  // Looking here, not through H5Fis_hdf5, leaves pipes unread. The signature may follow a user
  // block of 512 bytes times a power of two.
  constexpr std::string_view kSignature = "\x89HDF\r\n\x1a\n";
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) return false;
  std::ifstream stream(path, std::ios::binary);
  std::array<char, kSignature.size()> bytes{};
  for (std::streamoff at = 0; stream.seekg(at).read(bytes.data(), bytes.size());
       at = std::max<std::streamoff>(512, 2 * at)) {
    if (std::string_view(bytes.data(), bytes.size()) == kSignature) return true;
  }
  return false;
}

void File::verify_checksums() const {
  handle().file().verifies = true;
}

void File::close() const {
  FileState& state = handle().file();
  while (!state.open.empty()) state.release(*state.open.begin());
  if (!state.failure.empty()) state.fail("", state.failure);
}

}  // namespace blockggm::hdf5
