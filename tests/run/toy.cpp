#include "run/toy.hpp"

#include "algebra/integer.hpp"
#include "model/results.hpp"

namespace lcse::test {
namespace {

using std::to_string;

std::string stored(const Integer& value) {
  std::string bytes;
  value.append_to(bytes);
  return bytes;
}

Integer parsed(std::string_view bytes) { return Integer::take_from(bytes); }

template <class Compute>
const Table& run_items(Runner& runner, Step step, const Compute& compute) {
  step.compute = [&](std::size_t begin, std::size_t end, Table& rows) {
    for (std::size_t item = begin; item < end; ++item) compute(item, rows);
  };
  runner.run(step);
  return runner.table(step.table);
}

void fill_weights(Runner& runner, int order, const Table& graphs) {
  const Table& weights = runner.table("weights");
  std::vector<std::string_view> lacking;
  for (std::size_t i = 0; i < graphs.size(); ++i) {
    if (!weights.contains(graphs[i].key)) lacking.push_back(graphs[i].key);
  }
  run_items(runner, {Stage::weights, order, "weights", Merge::fill, lacking.size(), {}},
            [&](std::size_t i, Table& rows) {
              const Integer number(std::stol(std::string(lacking[i])) - 100);
              rows.insert(lacking[i], stored(number * number * number * (Int128{1} << 120)));
            });
}

void compute_order(Runner& runner, int order, const std::string& result) {
  const std::size_t count = 200 * order;
  const Table& graphs =
      run_items(runner, {Stage::graphs, order, "graphs/" + to_string(order), Merge::collect, 2 * count, {}},
                [&](std::size_t i, Table& rows) { rows.insert(to_string(i * 7 % count)); });
  fill_weights(runner, order, graphs);
  const Table& weights = runner.table("weights");
  const std::string scratch = result + "/scratch";
  const Table& reduced =
      run_items(runner, {Stage::reduce, order, scratch, Merge::collect, graphs.size(), {}},
                [&](std::size_t i, Table& rows) { rows.insert(graphs[i].key, weights.find(graphs[i].key).value()); });
  runner.run(
      {Stage::embed, order, result, Merge::sum, reduced.size(), [&](std::size_t begin, std::size_t end, Table& rows) {
         std::map<char, Integer> by_digit;
         for (std::size_t i = begin; i < end; ++i) by_digit[reduced[i].key.back()] += parsed(reduced[i].value);
         for (const auto& [digit, sum] : by_digit) rows.insert({&digit, 1}, stored(sum));
       }});
  runner.discard(scratch);
}

void add_order(Runner& runner, const Model& model, int order, const std::string& name, std::optional<Series>& series) {
  const std::string result = "embed/" + name + "/" + to_string(order);
  if (!runner.finished(result)) compute_order(runner, order, result);
  if (!series) series.emplace();
  series->order = order;
  Powers powers(model.lattice.couplings.size());
  powers.front() = order;
  const Table& sums = runner.table(result);
  for (std::size_t i = 0; i < sums.size(); ++i) {
    add_term(series->terms, powers, Rational(parsed(sums[i].value).to_mpz()) / sums[i].key.front());
  }
}

class WatchingRunner : public Runner {
 public:
  WatchingRunner(Runner& runner, const TaskWatcher& before) : runner_(runner), before_(before) {}

  const Table& table(const std::string& name) override { return runner_.table(name); }
  bool finished(const std::string& name) override { return runner_.finished(name); }
  void discard(const std::string& name) override { runner_.discard(name); }
  void run(const Step& step) override {
    Step watched = step;
    watched.compute = [&](std::size_t begin, std::size_t end, Table& rows) {
      before_(step, begin, end);
      step.compute(begin, end, rows);
    };
    runner_.run(watched);
  }

 private:
  Runner& runner_;
  const TaskWatcher& before_;
};

}  // namespace

Results toy_expand(const Model& model, const Orders& orders, Runner& runner,
                   const std::function<void(const Results&)>& on_order) {
  Results results{model, {}, {}, {}};
  for (int order = 1; order <= highest_order(orders); ++order) {
    if (order <= orders.free_energy) add_order(runner, model, order, "free_energy", results.free_energy);
    if (order <= orders.susceptibility) add_order(runner, model, order, "susceptibility", results.susceptibility);
    if (on_order) on_order(results);
  }
  return results;
}

Expander watched(const Expander& expansion, const TaskWatcher& before) {
  return [=](const Model& model, const Orders& orders, Runner& runner, const auto& on_order) {
    WatchingRunner watching(runner, before);
    return expansion(model, orders, watching, on_order);
  };
}

}  // namespace lcse::test
