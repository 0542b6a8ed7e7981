#include "drivers/coordinator/network.hpp"

#include <mpi.h>

#include <cstdlib>
#include <list>

#include "drivers/coordinator/clock.hpp"

namespace blockggm {
namespace {

constexpr int kLastPartTag = 1;
constexpr int kEarlierPartTag = 2;

Network* current_network = nullptr;

bool started_by_launcher() {
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK", "PMI_ID"}) {
    if (std::getenv(name) != nullptr) return true;
  }
  return false;
}

void wait_asleep(MPI_Request& request) {
  PollPause pause;
  for (int done = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE), done == 0;)
    sleep_seconds(pause.next(5e-4));
}

std::vector<CpuMask> masks_on_this_node() {
  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  int ranks = 0;
  MPI_Comm_size(node, &ranks);
  std::vector<CpuMask> masks(ranks);
  const CpuMask mine = affinity_mask();
  MPI_Allgather(&mine, sizeof mine, MPI_BYTE, masks.data(), sizeof mine, MPI_BYTE, node);
  MPI_Comm_free(&node);
  return masks;
}

}  // namespace

struct Network::Outbox {
  struct Sending {
    Bytes bytes;
    std::vector<MPI_Request> parts;
  };
  std::list<Sending> messages;
};

Network::Network(std::size_t part_bytes) : part_bytes_(part_bytes) {
  current_network = this;
  if (!started_by_launcher()) {
    resources_ = {local_resources(std::vector{affinity_mask()})};
    return;
  }
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  outbox_ = std::make_unique<Outbox>();
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &size_);
  const Resources mine = local_resources(masks_on_this_node());
  if (rank_ == 0) resources_.resize(size_);
  MPI_Gather(&mine, sizeof mine, MPI_BYTE, resources_.data(), sizeof mine, MPI_BYTE, 0,
             MPI_COMM_WORLD);
}

Network::~Network() {
  current_network = nullptr;
  if (!outbox_) return;
  for (PollPause pause; bytes_under_way() > 0;) sleep_seconds(pause.next(1e-3));
  MPI_Finalize();
}

Network& Network::current() {
  if (current_network == nullptr) throw std::logic_error("there is no network");
  return *current_network;
}

void Network::send(int rank, Bytes bytes) {
  auto& message = outbox_->messages.emplace_back();
  message.bytes = std::move(bytes);
  std::span<const std::uint8_t> rest = message.bytes;
  do {
    const std::size_t size = std::min(rest.size(), part_bytes_);
    // A synchronous send, so that a fast sender cannot fill the receiver's memory.
    MPI_Issend(rest.data(), static_cast<int>(size), MPI_BYTE, rank,
               size == rest.size() ? kLastPartTag : kEarlierPartTag, MPI_COMM_WORLD,
               &message.parts.emplace_back());
    rest = rest.subspan(size);
  } while (!rest.empty());
}

std::size_t Network::bytes_under_way() {
  if (!outbox_) return 0;
  std::size_t total = 0;
  outbox_->messages.remove_if([&total](Outbox::Sending& message) {
    int done = 0;
    MPI_Testall(count(message.parts), message.parts.data(), &done, MPI_STATUSES_IGNORE);
    if (done == 0) total += std::max<std::size_t>(message.bytes.size(), 1);
    return done != 0;
  });
  return total;
}

std::optional<Network::Message> Network::receive() {
  if (!outbox_) return std::nullopt;
  MPI_Status status;
  const auto has_part = [&status](int source) {
    int found = 0;
    // A probe may only set the arrival going, which the second then sees.
    for (int i = 0; i < 2 && found == 0; ++i) {
      MPI_Iprobe(source, MPI_ANY_TAG, MPI_COMM_WORLD, &found, &status);
    }
    return found != 0;
  };
  if (!has_part(MPI_ANY_SOURCE)) return std::nullopt;
  Message message{status.MPI_SOURCE, {}};
  while (true) {
    int size = 0;
    MPI_Get_count(&status, MPI_BYTE, &size);
    message.bytes.resize(message.bytes.size() + size);
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Irecv(message.bytes.data() + message.bytes.size() - size, size, MPI_BYTE, message.rank,
              status.MPI_TAG, MPI_COMM_WORLD, &request);
    wait_asleep(request);
    if (status.MPI_TAG == kLastPartTag) return message;
    for (PollPause pause; !has_part(message.rank);) sleep_seconds(pause.next(5e-4));
  }
}

}  // namespace blockggm
