#include "bindings/common/open_result.hpp"

#include "bindings/common/wording.hpp"

namespace blockggm::bindings {

OpenResult::OpenResult(const Call& call)
    : options(read_request<ViewOptions>(call.arguments)),
      view(make_view(options.fit, options.network, options.bfdr, options.median,
                     wording_of(call.language))),
      file(hdf5::File::open_image(call.image, options.name)) {}

std::string OpenResult::setting(std::string_view name) const {
  for (const auto& [key, value] : file.settings()) {
    if (key == name) return value;
  }
  return "";
}

}  // namespace blockggm::bindings
