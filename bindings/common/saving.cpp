#include "bindings/common/saving.hpp"

#include "core/base/parallel.hpp"
#include "io/hdf5/turn.hpp"

namespace blockggm::bindings {

void check_output(const Request& request) {
  if (!request.has("output")) return;
  const auto output = request.get<std::string>("output");
  check_destination(output);
  if (!request.has("force") && std::filesystem::exists(output))
    throw Refusal("bad-file", output + " exists", "`force` replaces it");
}

Value result_image(const Call& call, const Request& request,
                   const std::function<void(const hdf5::Group&)>& write) {
  const hdf5::Turn turn;
  const hdf5::File file = hdf5::File::create_in_memory("the result");
  write_heading(file, call.command,
                call.command + (call.language == Language::kR ? " in R" : " in Python"),
                request.settings());
  write(file);
  std::string image = file.image();
  if (request.has("output")) write_whole_file(request.get<std::string>("output"), image);
  return Value::text(std::move(image), Value::Kind::kBytes);
}

int threads_of(const Request& request) {
  // OpenMP ends the process if it cannot start a thread.
  constexpr int kMostThreads = 1024;
  return std::min(request.has("threads") ? request.get<int>("threads") : available_threads(),
                  kMostThreads);
}

}  // namespace blockggm::bindings
