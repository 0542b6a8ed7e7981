#include "bindings/common/open_result.hpp"

#include "bindings/common/wording.hpp"

namespace blockggm::bindings {
namespace {

ResultView view_of(const ViewOptions& options, Language language) {
  require_at_most_one({{"bfdr", options.bfdr.has_value()}, {"median", options.median}});
  ResultView view{options.fit, std::nullopt, wording_of(language)};
  if (options.median) view.selection = {Selection::Rule::kMedian};
  if (options.bfdr)
    validate(view.selection.emplace(Selection{Selection::Rule::kBfdr, *options.bfdr}));
  return view;
}

}  // namespace

OpenResult::OpenResult(const Call& call)
    : options(read_request<ViewOptions>(call.arguments)),
      view(view_of(options, call.language)),
      file(hdf5::File::open_image(call.image, options.name)) {}

std::string OpenResult::setting(std::string_view name) const {
  for (const auto& [key, value] : file.settings()) {
    if (key == name) return value;
  }
  return "";
}

}  // namespace blockggm::bindings
