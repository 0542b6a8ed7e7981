#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "drivers/coordinator/launch.hpp"
#include "drivers/coordinator/resources.hpp"
#include "io/checkpoint/codec.hpp"

namespace blockggm {

/// The job's ranks and the messages between them: all of the program's MPI. With one rank, MPI
/// is never started. Only the main thread may use it, and it never
/// spins.
class Network {
 public:
  struct Message {
    int rank;
    Bytes bytes;
  };

  /// Messages travel in parts of at most `part_bytes`, so their size has no limit.
  explicit Network(const Launch& launch, std::size_t part_bytes = std::size_t{1} << 30);
  Network(const Network&) = delete;
  Network& operator=(const Network&) = delete;
  ~Network();

  /// The process's one instance, which main() owns.
  static Network& current();

  int rank() const { return rank_; }
  int size() const { return size_; }
  /// On rank 0, each rank's.
  const std::vector<Resources>& resources() const { return resources_; }

  /// Returns at once. Messages to one rank arrive in order.
  void send(int rank, Bytes bytes);
  /// Whether the messages that have not yet been received come to less than `bytes`.
  bool has_room(std::size_t bytes);
  /// Whether a message has begun to arrive.
  bool is_receiving() const;
  /// A message that has arrived, if any. Many may be arriving at once.
  std::optional<Message> receive();

  /// Ends every rank, and makes the launcher exit with `status`.
  void abort(int status);

 private:
  struct Traffic;

  void forget_sent();
  void begin_receiving();

  std::size_t part_bytes_;
  int rank_ = 0;
  int size_ = 1;
  std::vector<Resources> resources_;
  std::unique_ptr<Traffic> traffic_;  // Null without MPI.
};

/// The pause between polls: short just after something happened, and longer the quieter it is.
class PollPause {
 public:
  void shorten() { seconds_ = kShortest; }
  double next(double longest) { return seconds_ = std::min(longest, 1.25 * seconds_); }

 private:
  static constexpr double kShortest = 5e-5;
  double seconds_ = kShortest;
};

}  // namespace blockggm
