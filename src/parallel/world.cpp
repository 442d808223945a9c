#include "parallel/world.hpp"

#include <fmt/format.h>

#include <boost/mpi/collectives/broadcast.hpp>
#include <boost/mpi/communicator.hpp>
#include <boost/mpi/environment.hpp>
#include <climits>
#include <deque>
#include <iostream>
#include <utility>

#include "parallel/launcher.hpp"
#include "parallel/packing.hpp"
#include "support/waiting.hpp"

namespace lcse {

namespace mpi = boost::mpi;

template <class Archive>
void serialize(Archive& archive, Message& message, unsigned /*version*/) {
  archive& message.kind& message.items.begin& message.items.end& message.seconds& message.bytes& message.status;
  archive& message.cpu_seconds;
}

namespace {

constexpr int tag = 0;

/// Up to this many shared bytes travel in their announcement, so that rank 0 need not wait for anyone.
constexpr std::size_t inline_bytes = 2048;

/// MPI counts in int, so long broadcasts go in pieces.
constexpr std::uint64_t piece_bytes = std::uint64_t{1} << 20;

}  // namespace

/// Sends and receives without blocking, since the rank at the other end may be busy computing.
class World::Link {
 public:
  Link() : environment_(mpi::threading::serialized, false) {
    MPI_Comm_set_errhandler(ranks_, MPI_ERRORS_ARE_FATAL);
    if (mpi::environment::thread_level() < mpi::threading::serialized) {
      throw Error("this MPI library lacks MPI_THREAD_SERIALIZED; build lcse with one that supports threads");
    }
  }

  [[nodiscard]] const mpi::communicator& ranks() const { return ranks_; }

  void send(int rank, const Message& message) {
    std::string bytes = pack(message);
    if (bytes.size() > INT_MAX) throw Error("the result of one task has passed 2 GB; set a smaller task_size");
    Transfer& transfer = sending_.emplace_back(Transfer{rank, std::move(bytes), {}});
    transfer.request = ranks_.isend(rank, tag, transfer.bytes.data(), static_cast<int>(transfer.bytes.size()));
    all_sent();
  }

  bool all_sent() {
    while (!sending_.empty() && sending_.front().request.test()) sending_.pop_front();
    return sending_.empty();
  }

  std::optional<Message> poll() {
    all_sent();
    // A probe that finds nothing may itself be what brings a message in, so one miss does not count.
    for (int misses = 0; misses < 2;) misses += start_receiving() ? 0 : 1;
    if (receiving_.empty() || !receiving_.front().request.test()) return std::nullopt;
    Transfer transfer = std::move(receiving_.front());
    receiving_.pop_front();
    auto message = unpack<Message>(std::move(transfer.bytes));
    message.source = transfer.rank;
    return message;
  }

  Message receive() {
    for (const Backoff backoff;; backoff.pause()) {
      if (std::optional<Message> message = poll()) return std::move(*message);
    }
  }

  /// Takes part in the broadcast of one piece of at most `left` bytes, and returns its length.
  std::uint64_t broadcast_piece(char* bytes, std::uint64_t left) {
    const std::uint64_t length = std::min(left, piece_bytes);
    mpi::broadcast(ranks_, bytes, static_cast<int>(length), 0);
    return length;
  }

 private:
  struct Transfer {
    int rank;
    std::string bytes;
    mpi::request request;
  };

  bool start_receiving() {
    const auto status = ranks_.iprobe(mpi::any_source, tag);
    if (!status) return false;
    const int length = status->count<char>().value();
    Transfer& transfer = receiving_.emplace_back(Transfer{status->source(), std::string(length, '\0'), {}});
    transfer.request = ranks_.irecv(transfer.rank, tag, transfer.bytes.data(), length);
    return true;
  }

  mpi::environment environment_;
  mpi::communicator ranks_;
  std::deque<Transfer> sending_;  // a deque never moves its elements, which MPI points into
  std::deque<Transfer> receiving_;
};

World::World() = default;

World::World(std::unique_ptr<Link> link)
    : link_(std::move(link)), rank_(link_->ranks().rank()), size_(link_->ranks().size()) {}

World World::join() { return started_by_launcher() ? World(std::make_unique<Link>()) : World(); }

World::~World() {
  if (!link_) return;
  try {
    rank_ == 0 ? dismiss_others() : await_dismissal();
    for (const Backoff backoff; !link_->all_sent();) backoff.pause();
  } catch (const std::exception& error) {
    std::cerr << "lcse: rank " << rank_ << " cannot end in good order: " << error.what() << '\n';
    MPI_Abort(MPI_COMM_WORLD, static_cast<int>(ExitStatus::failure));
  }
}

void World::dismiss_others() {
  for (int rank = 1; rank < size_; ++rank) send(rank, {Message::Kind::end});
  for (int present = size_ - 1; present > 0;) present -= link_->receive().kind == Message::Kind::end ? 1 : 0;
}

void World::await_dismissal() {
  while (!dismissed_) {
    std::string scrap(std::min(announced_, piece_bytes), '\0');
    while (announced_ > 0) announced_ -= link_->broadcast_piece(scrap.data(), announced_);
    const Message message = link_->receive();
    if (message.kind == Message::Kind::shared) announced_ = message.items.size();
    dismissed_ = message.kind == Message::Kind::end;
  }
  send(0, {Message::Kind::end});
}

void World::send(int rank, const Message& message) { link_->send(rank, message); }

std::optional<Message> World::poll() {
  if (dismissed_) throw Dismissed();
  std::optional<Message> message = link_->poll();
  if (!message) return std::nullopt;
  traffic_.received += message->bytes.size();
  if (message->kind == Message::Kind::failure) throw Error(message->bytes, message->status);
  if (message->kind == Message::Kind::shared) announced_ = message->items.size();
  dismissed_ = message->kind == Message::Kind::end;
  if (dismissed_) throw Dismissed();
  return message;
}

Message World::receive() {
  for (const Backoff backoff;; backoff.pause()) {
    if (std::optional<Message> message = poll()) return std::move(*message);
  }
}

void World::share(std::string_view bytes) {
  if (size_ == 1) return;
  traffic_.shared += bytes.size();
  Message announcement{Message::Kind::shared};
  if (bytes.size() <= inline_bytes) announcement.bytes = std::exchange(bytes, {});
  announcement.items.end = bytes.size();
  for (int rank = 1; rank < size_; ++rank) send(rank, announcement);
  // MPI takes one pointer for both ends of a broadcast, but only reads from the sender's.
  while (!bytes.empty()) bytes.remove_prefix(link_->broadcast_piece(const_cast<char*>(bytes.data()), bytes.size()));
}

void World::take_shared(const Message& announcement, char* destination) {
  if (announcement.kind != Message::Kind::shared) throw Error("internal error: the ranks are out of step");
  std::ranges::copy(announcement.bytes, destination);
  // Other ranks may be reading the destination, so MPI must not use it for anything unfinished.
  std::string piece(std::min(announced_, piece_bytes), '\0');
  while (announced_ > 0) {
    const std::uint64_t length = link_->broadcast_piece(piece.data(), announced_);
    destination = std::copy_n(piece.data(), length, destination);
    announced_ -= length;
  }
}

void World::report(const std::exception_ptr& error) {
  const auto fail = [&](std::string_view text, ExitStatus status) {
    send(0, {.kind = Message::Kind::failure, .bytes = fmt::format("{} (on rank {})", text, rank_), .status = status});
  };
  try {
    std::rethrow_exception(error);
  } catch (const Dismissed&) {
    return;  // rank 0 knows why
  } catch (const Error& known) {
    fail(known.what(), known.status());
  } catch (const std::bad_alloc&) {
    fail("out of memory; lower the order, or run fewer ranks with more threads each", ExitStatus::failure);
  } catch (const std::exception& other) {
    fail(other.what(), ExitStatus::failure);
  }
}

}  // namespace lcse
