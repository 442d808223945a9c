// The ranks of a run and the messages between them. Nothing else in the program calls MPI.
//
// The other ranks only ever wait for rank 0, and each wait starts with a message from it. So rank 0 can end the run
// at any point by sending `end`, and a rank that has failed reports to rank 0 and waits for that.
#pragma once

#include <cstdint>
#include <exception>
#include <memory>
#include <optional>
#include <string>

#include "parallel/ranges.hpp"
#include "support/error.hpp"

namespace lcse {

struct Message {
  enum class Kind : std::uint8_t { task, result, shared, stop, failure, end };

  Kind kind = Kind::end;
  ItemRange items{};
  double seconds = 0;
  std::string bytes{};
  ExitStatus status = ExitStatus::done;
  double cpu_seconds = 0;
  int source = 0;  ///< filled in on arrival

  /// The length of what a `shared` message announces.
  [[nodiscard]] std::size_t shared_size() const { return bytes.size() + items.size(); }
};

/// The bytes of rank 0's messages.
struct Traffic {
  std::uint64_t received = 0;
  std::uint64_t shared = 0;
};

/// Thrown on the other ranks when rank 0 ends the run while they still expect something from it.
struct Dismissed : std::exception {};

/// Only one thread at a time may use it.
class World {
 public:
  /// One process, without MPI.
  World();
  /// The ranks that mpirun or srun has started, or just this process if there is no launcher.
  static World join();
  /// Waits until all ranks have got this far.
  ~World();

  [[nodiscard]] int rank() const { return rank_; }
  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] Traffic traffic() const { return traffic_; }

  /// Returns at once. Messages between two ranks keep their order.
  void send(int rank, const Message& message);
  /// The next message, if one has arrived. Throws a failure that another rank reports, and Dismissed.
  std::optional<Message> poll();
  /// Waits for the next message.
  Message receive();

  /// Gives bytes of any length from rank 0 to all others, which get a `shared` message and pass it to `take_shared`.
  void share(std::string_view bytes);
  void take_shared(const Message& announcement, char* destination);

  /// Hands an error on another rank to rank 0, which ends the run with it.
  void report(const std::exception_ptr& error);

 private:
  class Link;

  explicit World(std::unique_ptr<Link> link);
  void dismiss_others();
  void await_dismissal();

  std::unique_ptr<Link> link_;
  int rank_ = 0;
  int size_ = 1;
  Traffic traffic_;
  bool dismissed_ = false;
  std::uint64_t announced_ = 0;  // bytes of a broadcast that this rank has yet to take part in
};

}  // namespace lcse
