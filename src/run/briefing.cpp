#include "run/briefing.hpp"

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
}

template <class Archive>
void serialize(Archive& archive, Dataset& dataset, unsigned /*version*/) {
  archive& dataset.element& dataset.width& dataset.shape& dataset.bytes;
}

namespace {

/// The job travels in the form in which it is stored.
struct PackedBriefing {
  Datasets job;
  std::vector<int> threads;
  Inventory inventory;

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& job& threads& inventory.stored& inventory.finished;
  }
};

}  // namespace

std::vector<Placement> gather_placements(World& world) {
  const Placement own = Placement::of_this_process();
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

void send_briefing(World& world, const Briefing& briefing) {
  if (world.size() == 1) return;
  Job job = briefing.job;
  job.fit.reset();
  world.share(pack(PackedBriefing{encode_job(job), briefing.threads, briefing.inventory}));
}

Briefing receive_briefing(World& world) {
  const auto packed = unpack<PackedBriefing>(world.take_shared(world.receive()));
  return {decode_job(packed.job, decode_model(packed.job)), packed.threads, packed.inventory};
}

}  // namespace lcse
