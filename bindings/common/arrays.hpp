#pragma once

#include "core/base/labelled_array.hpp"
#include "core/request/value.hpp"
#include "io/hdf5/file.hpp"

// An array goes to a language as a list of its `values` and its `axes`, each with its marks by
// name.

namespace blockggm::bindings {

Value array_value(LabelledArray array, Value::Kind kind = Value::Kind::kReal);
/// The data set `name` of `group`, which may hold text.
Value stored_array(const hdf5::Group& group, const std::string& name);

}  // namespace blockggm::bindings
