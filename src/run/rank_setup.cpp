#include "run/rank_setup.hpp"

#include "parallel/packing.hpp"
#include "run/job_record.hpp"
#include "store/series_layout.hpp"

// After the archives, which declare what these two use.
#include <boost/serialization/map.hpp>
#include <boost/serialization/set.hpp>

namespace lcse {

template <class Archive>
void serialize(Archive& archive, Placement& place, unsigned /*version*/) {
  archive& place.host& place.cpus& place.unbound_cpus& place.cpu_quota& place.node_memory& place.process_memory;
  archive& place.table_memory;
}

template <class Archive>
void serialize(Archive& archive, Dataset& dataset, unsigned /*version*/) {
  archive& dataset.element& dataset.width& dataset.shape& dataset.bytes;
}

namespace {

/// The job travels in the form in which it is stored.
struct PackedRankSetup {
  Datasets job;
  std::vector<int> threads;
  std::vector<std::string> table_memory;
  TableNames names;

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& job& threads& table_memory& names.stored& names.finished;
  }
};

}  // namespace

std::vector<Placement> gather_placements(World& world, const NodeMemory& memory) {
  Placement own = Placement::of_this_process();
  own.table_memory = memory.address();
  if (world.rank() != 0) {
    world.send(0, {.kind = Message::Kind::result, .bytes = pack(own)});
    return {};
  }
  std::vector<Placement> placements(world.size(), own);
  for (int heard = 1; heard < world.size(); ++heard) {
    Message message = world.receive();
    placements.at(message.source) = unpack<Placement>(std::move(message.bytes));
  }
  return placements;
}

void send_setup(World& world, const RankSetup& setup) {
  if (world.size() == 1) return;
  Job job = setup.job;
  job.fit.reset();
  world.share(pack(PackedRankSetup{encode_job(job), setup.threads, setup.table_memory, setup.names}));
}

RankSetup receive_setup(World& world, const Message& announcement) {
  std::string bytes(announcement.shared_size(), '\0');
  world.take_shared(announcement, bytes.data());
  const auto packed = unpack<PackedRankSetup>(std::move(bytes));
  return {decode_job(packed.job, decode_model(packed.job)), packed.threads, packed.table_memory, packed.names};
}

}  // namespace lcse
