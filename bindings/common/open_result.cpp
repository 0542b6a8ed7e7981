#include "bindings/common/open_result.hpp"

namespace blockggm::bindings {

OpenResult::OpenResult(const Call& call)
    : name(argument_of(call, "name") ? argument_of(call, "name").as<std::string>() : "the result"),
      view(make_view(request_of(call, use::kSummary, {"name", "path", "what"}))),
      file(hdf5::File::open_image(call.image, name)) {}

std::string OpenResult::setting(std::string_view wanted) const {
  for (const auto& [key, value] : file.settings()) {
    if (key == wanted) return value;
  }
  return "";
}

}  // namespace blockggm::bindings
