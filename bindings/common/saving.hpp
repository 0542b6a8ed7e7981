#pragma once

#include <functional>

#include "bindings/common/options.hpp"
#include "io/result/destination.hpp"

namespace blockggm::bindings {

/// Throws Refusal unless the request's output, if it has one, can be written.
void check_output(const Request& request);

/// The image of a result that `write` fills, which is also saved if the request has an output.
Value result_image(const Call& call, const Request& request,
                   const std::function<void(const hdf5::Group&)>& write);

int threads_of(const Request& request);

}  // namespace blockggm::bindings
