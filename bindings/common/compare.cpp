#include "bindings/common/commands.hpp"
#include "bindings/common/saving.hpp"
#include "bindings/common/watch.hpp"
#include "bindings/common/wording.hpp"
#include "io/hdf5/turn.hpp"
#include "io/result/comparison.hpp"

namespace blockggm::bindings {
namespace {

Comparison compare_images(const Call& call, const CompareRequest& request) {
  if (request.first_bytes < 0 || request.first_bytes > std::ssize(call.image))
    throw Refusal("damaged-file", "the two fits are damaged");
  const hdf5::Turn turn;
  const ResultFile first(hdf5::File::open_image(call.image.substr(0, request.first_bytes), "a"));
  const ResultFile second(hdf5::File::open_image(call.image.substr(request.first_bytes), "b"));
  Watch watch(call.host);
  return compare_populations(read_population(first, "the first fit"),
                             read_population(second, "the second fit"), request.rate,
                             [&watch] { watch.tell(); });
}

}  // namespace

Value compare(const Call& call) {
  const auto request = read_request<CompareRequest>(call.arguments);
  check_output(request.run);
  const Comparison comparison = compare_images(call, request);
  const auto write = [&](const hdf5::Group& root) {
    write_comparison(root, comparison, wording_of(call.language));
  };
  const Call recorded{call.language, call.host, call.command, Value::list()};
  return Value::text(result_image(recorded, request.run, Value::list(), write),
                     Value::Kind::kBytes);
}

}  // namespace blockggm::bindings
