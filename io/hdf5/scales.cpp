#include <hdf5_hl.h>

#include <algorithm>
#include <cstddef>

#include "io/hdf5/handle.hpp"

namespace blockggm::hdf5 {
namespace {

/// An element of a scale's REFERENCE_LIST, as HDF5's specification of dimension scales has it.
struct ScaleUse {
  hobj_ref_t dataset;
  int dimension;
};

hobj_ref_t reference_to(const Handle& object) {
  hobj_ref_t reference{};
  object.check(H5Rcreate(&reference, object, ".", H5R_OBJECT, -1));
  return reference;
}

template <class T>
void write_list(const Handle& object, const char* name, hid_t type, const std::vector<T>& values) {
  if (values.empty()) return;
  const hsize_t length = values.size();
  const Handle space = object.own(H5Screate_simple(1, &length, nullptr));
  const Handle attribute =
      object.own(H5Acreate2(object, name, type, space, H5P_DEFAULT, H5P_DEFAULT));
  object.check(H5Awrite(attribute, type, values.data()));
}

}  // namespace

void Dataset::make_scale(const std::string& name) const {
  handle().check(H5DSset_scale(handle(), name.c_str()));
}

// H5DSattach_scale would read, delete and rewrite both lists for every axis.
void Dataset::attach_scales(const std::vector<Dataset>& arrays,
                            const std::vector<std::vector<int>>& axes,
                            const std::vector<Dataset>& scales) {
  if (scales.empty()) return;
  const Handle& owner = scales.front().handle();
  const Handle list_type = owner.own(H5Tvlen_create(H5T_STD_REF_OBJ));
  const Handle use_type = owner.own(H5Tcreate(H5T_COMPOUND, sizeof(ScaleUse)));
  H5Tinsert(use_type, "dataset", offsetof(ScaleUse, dataset), H5T_STD_REF_OBJ);
  H5Tinsert(use_type, "dimension", offsetof(ScaleUse, dimension), H5T_NATIVE_INT);
  std::vector<hobj_ref_t> references(scales.size());
  std::ranges::transform(scales, references.begin(),
                         [](const Dataset& scale) { return reference_to(scale.handle()); });
  std::vector<std::vector<ScaleUse>> uses(scales.size());
  for (std::size_t k = 0; k < arrays.size(); ++k) {
    const hobj_ref_t array = reference_to(arrays[k].handle());
    std::vector<hvl_t> lists;
    for (const int scale : axes[k]) {
      ScaleUse& use = uses[scale].emplace_back();  // Its padding, which is stored, is now zero.
      use.dataset = array;
      use.dimension = static_cast<int>(lists.size());
      lists.push_back({1, &references[scale]});
    }
    write_list(arrays[k].handle(), DIMENSION_LIST, list_type, lists);
  }
  for (std::size_t k = 0; k < scales.size(); ++k)
    write_list(scales[k].handle(), REFERENCE_LIST, use_type, uses[k]);
}

std::string Dataset::scale_path(int axis) const {
  const auto take_path = [](hid_t, unsigned, hid_t scale, void* result) {
    std::string& path = *static_cast<std::string*>(result);
    path.resize(std::max<ssize_t>(H5Iget_name(scale, nullptr, 0), 0));
    H5Iget_name(scale, path.data(), path.size() + 1);
    return herr_t{1};
  };
  std::string path;
  if (handle().check(H5DSget_num_scales(handle(), axis)) > 0) {
    handle().check(H5DSiterate_scales(handle(), axis, nullptr, take_path, &path));
  }
  return path;
}

}  // namespace blockggm::hdf5
