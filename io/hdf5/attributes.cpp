#include <algorithm>

#include "io/hdf5/handle.hpp"

namespace blockggm::hdf5 {
namespace {

void write_attribute(const Handle& object, const std::string& name, hid_t type, const void* value) {
  if (object.check(H5Aexists(object, name.c_str())) > 0) {
    object.check(H5Adelete(object, name.c_str()));
  }
  const Handle space = object.own(H5Screate(H5S_SCALAR));
  const Handle attribute =
      object.own(H5Acreate2(object, name.c_str(), type, space, H5P_DEFAULT, H5P_DEFAULT));
  object.check(H5Awrite(attribute, type, value));
}

Handle open_attribute(const Handle& object, const std::string& name) {
  if (object.check(H5Aexists(object, name.c_str())) == 0) {
    object.fail("there is no attribute " + name);
  }
  return object.own(H5Aopen(object, name.c_str(), H5P_DEFAULT));
}

template <class T>
T read_attribute(const Handle& object, const std::string& name) {
  const Handle attribute = open_attribute(object, name);
  if (H5Sget_simple_extent_npoints(object.own(H5Aget_space(attribute))) != 1) {
    object.fail("the attribute " + name + " is not a single value");
  }
  if constexpr (std::is_same_v<T, std::string>) {
    const auto read = [&](hid_t type, void* buffer) { return H5Aread(attribute, type, buffer); };
    return read_strings(object, object.own(H5Aget_type(attribute)), 1, read).front();
  } else {
    T value{};
    object.check(H5Aread(attribute, memory_type<T>(object), &value));
    return value;
  }
}

}  // namespace

const std::string& Object::file_name() const {
  return handle().file().name;
}

void Object::set_text(const std::string& name, const std::string& value) const {
  const char* pointer = value.c_str();
  write_attribute(handle(), name, memory_type<std::string>(handle()), &pointer);
}

void Object::set_integer(const std::string& name, std::int64_t value) const {
  write_attribute(handle(), name, H5T_NATIVE_INT64, &value);
}

void Object::set_real(const std::string& name, double value) const {
  write_attribute(handle(), name, H5T_NATIVE_DOUBLE, &value);
}

bool Object::has_attribute(const std::string& name) const {
  return handle().check(H5Aexists(handle(), name.c_str())) > 0;
}

std::vector<std::string> Object::attribute_names() const {
  const auto collect = [](hid_t, const char* name, const H5A_info_t*, void* result) {
    static_cast<std::vector<std::string>*>(result)->emplace_back(name);
    return herr_t{0};
  };
  std::vector<std::string> result;
  handle().check(H5Aiterate2(handle(), H5_INDEX_NAME, H5_ITER_NATIVE, nullptr, collect, &result));
  std::ranges::sort(result);  // Not by HDF5, for the reason that Group::names() gives.
  return result;
}

Type Object::attribute_type(const std::string& name) const {
  return classify(handle().own(H5Aget_type(open_attribute(handle(), name))));
}

std::string Object::text(const std::string& name) const {
  return read_attribute<std::string>(handle(), name);
}

std::int64_t Object::integer(const std::string& name) const {
  return read_attribute<std::int64_t>(handle(), name);
}

double Object::real(const std::string& name) const {
  return read_attribute<double>(handle(), name);
}

std::vector<double> Object::reals(const std::string& name) const {
  const Handle attribute = open_attribute(handle(), name);
  const hssize_t size = H5Sget_simple_extent_npoints(handle().own(H5Aget_space(attribute)));
  if (size < 0 || size > 1 << 16) handle().fail("the attribute " + name + " is too large");
  std::vector<double> values(size);
  if (size > 0) handle().check(H5Aread(attribute, H5T_NATIVE_DOUBLE, values.data()));
  return values;
}

}  // namespace blockggm::hdf5
