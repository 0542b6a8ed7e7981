#include "bindings/common/commands.hpp"
#include "bindings/common/saving.hpp"
#include "bindings/common/watch.hpp"
#include "bindings/common/wording.hpp"
#include "io/hdf5/turn.hpp"
#include "io/result/comparison.hpp"

namespace blockggm::bindings {

Value compare(const Call& call) {
  const Request request = request_of(call, use::kCompare, {"first_bytes"});
  check_output(request);
  const auto split = argument_of(call, "first_bytes").as<std::int64_t>();
  if (split < 0 || split > std::ssize(call.image))
    throw Refusal("damaged-file", "the two fits are damaged");
  const Comparison comparison = [&] {
    const hdf5::Turn turn;
    const ResultFile first(hdf5::File::open_image(call.image.substr(0, split), "a"));
    const ResultFile second(hdf5::File::open_image(call.image.substr(split), "b"));
    Watch watch(call.host);
    return compare_populations(read_population(first, "the first fit"),
                               read_population(second, "the second fit"),
                               request.get<double>("fdr"), [&watch] { watch.tell(); });
  }();
  return result_image(call, request, [&](const hdf5::Group& root) {
    write_comparison(root, comparison, wording_of(call.language));
  });
}

}  // namespace blockggm::bindings
