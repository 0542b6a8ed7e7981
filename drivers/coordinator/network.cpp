#include "drivers/coordinator/network.hpp"

#include <mpi.h>

#include <algorithm>
#include <list>
#include <map>
#include <set>

#include "drivers/coordinator/clock.hpp"

namespace blockggm {
namespace {

constexpr int kLastPartTag = 1;
constexpr int kEarlierPartTag = 2;
constexpr int kMostTestedAtOnce = 16;

Network* current_network = nullptr;

/// A message takes up some room in MPI, however short it is.
std::size_t weight_of(const Bytes& message) {
  return std::max<std::size_t>(message.size(), 16 << 10);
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

struct Network::Traffic {
  struct Sending {
    Bytes bytes;
    std::vector<MPI_Request> parts;
  };
  struct Arriving {
    int rank;
    bool is_last;
    Bytes bytes;
    MPI_Request request = MPI_REQUEST_NULL;
  };
  std::list<Sending> sending;
  std::size_t sending_weight = 0;
  std::list<Arriving> arriving;  // Parts, in the order in which they were sent.
  std::size_t arriving_weight = 0;
  std::map<int, Bytes> earlier_parts;  // By rank.
};

Network::Network(const Launch& launch, std::size_t part_bytes) : part_bytes_(part_bytes) {
  current_network = this;
  if (!launch.needs_mpi()) {
    resources_ = {
        local_resources(std::vector{affinity_mask()}, launch.kind == Launch::Kind::kRank)};
    return;
  }
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  traffic_ = std::make_unique<Traffic>();
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &size_);
  const Resources mine = local_resources(masks_on_this_node(), true);
  if (rank_ == 0) resources_.resize(size_);
  MPI_Gather(&mine, sizeof mine, MPI_BYTE, resources_.data(), sizeof mine, MPI_BYTE, 0,
             MPI_COMM_WORLD);
}

Network::~Network() {
  current_network = nullptr;
  if (!traffic_) return;
  for (PollPause pause; !has_room(1);) sleep_seconds(pause.next(1e-3));
  MPI_Finalize();
}

void Network::abort(int status) {
  if (!traffic_) MPI_Init(nullptr, nullptr);
  sleep_seconds(0.2);  // For the launcher to pass on our last words.
  MPI_Abort(MPI_COMM_WORLD, status);
}

Network& Network::current() {
  if (current_network == nullptr) throw std::logic_error("there is no network");
  return *current_network;
}

void Network::send(int rank, Bytes bytes) {
  auto& message = traffic_->sending.emplace_back();
  message.bytes = std::move(bytes);
  traffic_->sending_weight += weight_of(message.bytes);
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

// A few at a time, by turns, for there may be thousands.
void Network::forget_sent() {
  auto& sending = traffic_->sending;
  for (int left = std::min(count(sending), kMostTestedAtOnce); left > 0; --left) {
    int done = 0;
    std::vector<MPI_Request>& parts = sending.front().parts;
    MPI_Testall(count(parts), parts.data(), &done, MPI_STATUSES_IGNORE);
    if (done != 0) traffic_->sending_weight -= weight_of(sending.front().bytes);
    done != 0 ? sending.pop_front() : sending.splice(sending.end(), sending, sending.begin());
  }
}

bool Network::has_room(std::size_t bytes) {
  if (traffic_ && traffic_->sending_weight >= bytes) forget_sent();
  return !traffic_ || traffic_->sending_weight < bytes;
}

bool Network::is_receiving() const {
  return traffic_ && !traffic_->arriving.empty();
}

void Network::begin_receiving() {
  constexpr std::size_t kMostArriving = 8 << 20;
  // A probe may only set the arrival going, which the second then sees.
  for (int misses = 0; misses < 2 && traffic_->arriving_weight < kMostArriving &&
                       count(traffic_->arriving) < kMostTestedAtOnce;) {
    int found = 0;
    MPI_Status status;
    MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &found, &status);
    misses += found == 0 ? 1 : 0;
    if (found == 0) continue;
    int size = 0;
    MPI_Get_count(&status, MPI_BYTE, &size);
    auto& part = traffic_->arriving.emplace_back(
        Traffic::Arriving{status.MPI_SOURCE, status.MPI_TAG == kLastPartTag, Bytes(size)});
    traffic_->arriving_weight += weight_of(part.bytes);
    MPI_Irecv(part.bytes.data(), size, MPI_BYTE, part.rank, status.MPI_TAG, MPI_COMM_WORLD,
              &part.request);
  }
}

std::optional<Network::Message> Network::receive() {
  if (!traffic_) return std::nullopt;
  forget_sent();
  begin_receiving();
  std::set<int> held_up;  // The ranks with an earlier part still on its way.
  for (auto part = traffic_->arriving.begin(); part != traffic_->arriving.end();) {
    int done = 0;
    if (!held_up.contains(part->rank)) MPI_Test(&part->request, &done, MPI_STATUS_IGNORE);
    if (done == 0) {
      held_up.insert(part++->rank);
      continue;
    }
    traffic_->arriving_weight -= weight_of(part->bytes);
    Message message{part->rank, std::move(part->bytes)};
    const bool is_last = part->is_last;
    part = traffic_->arriving.erase(part);
    if (auto earlier = traffic_->earlier_parts.extract(message.rank))
      message.bytes.insert(message.bytes.begin(), earlier.mapped().begin(), earlier.mapped().end());
    if (is_last) return message;
    traffic_->earlier_parts[message.rank] = std::move(message.bytes);
  }
  return std::nullopt;
}

}  // namespace blockggm
