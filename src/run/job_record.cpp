#include "run/job_record.hpp"

#include "model/results.hpp"
#include "store/series_layout.hpp"

namespace lcse {
namespace {

constexpr std::array fit_parts{
    std::pair{"fit/text", &FitOutput::text},         std::pair{"fit/json", &FitOutput::json},
    std::pair{"fit/warnings", &FitOutput::warnings}, std::pair{"fit/report", &FitOutput::report},
    std::pair{"fit/plot", &FitOutput::plot},         std::pair{"fit/landscape", &FitOutput::landscape}};

}  // namespace

Datasets encode_job(const Job& job) {
  std::vector<int> orders;
  orders.reserve(series_kinds.size());
  for (const SeriesKind& kind : series_kinds) orders.push_back((job.orders.*kind.order).value_or(-1));
  std::vector<std::string> reuse;
  reuse.reserve(job.reuse.size());
  for (const std::filesystem::path& path : job.reuse) reuse.push_back(std::filesystem::absolute(path).string());
  const FitRequest fit = job.fit.value_or(FitRequest{});
  Datasets datasets{{"job/source", Dataset::of_text(job.source)},
                    {"job/text", Dataset::of_text(job.text)},
                    {"job/orders", Dataset::of_numbers(orders)},
                    {"job/reuse", Dataset::of_texts(reuse)},
                    {"job/threads", Dataset::of_number(job.threads.value_or(0))},
                    {"job/task_size", Dataset::of_number<std::uint64_t>(job.task_size.value_or(0))},
                    {"job/checkpoint_interval", Dataset::of_number(job.checkpoint_interval)},
                    {"job/fit/wanted", Dataset::of_number(job.fit ? 1 : 0)},
                    {"job/fit/data_name", Dataset::of_text(fit.data_name)},
                    {"job/fit/data", Dataset::of_bytes(fit.data)},
                    {"job/fit/arguments", Dataset::of_texts(fit.arguments)}};
  datasets.merge(encode_model(job.model));
  return datasets;
}

Job decode_job(const Datasets& datasets, Model model) {
  Job job;
  job.source = datasets.at("job/source").text();
  job.text = datasets.at("job/text").text();
  job.model = std::move(model);
  const std::vector<int> orders = datasets.at("job/orders").numbers<int>();
  for (std::size_t i = 0; i < std::min(series_kinds.size(), orders.size()); ++i) {
    if (orders[i] >= 0) job.orders.*series_kinds[i].order = orders[i];
  }
  for (const std::string& path : datasets.at("job/reuse").texts()) job.reuse.emplace_back(path);
  if (const int threads = datasets.at("job/threads").number<int>()) job.threads = threads;
  if (const auto size = datasets.at("job/task_size").number<std::uint64_t>()) job.task_size = size;
  job.checkpoint_interval = datasets.at("job/checkpoint_interval").number<double>();
  if (datasets.at("job/fit/wanted").number<int>() != 0) {
    job.fit = {datasets.at("job/fit/data_name").text(), datasets.at("job/fit/data").bytes,
               datasets.at("job/fit/arguments").texts()};
  }
  return job;
}

Job load_job(const Snapshot& file) {
  const Model model = file.decode("model/", decode_model);
  return file.decode("job/", [&](const Datasets& datasets) { return decode_job(datasets, model); });
}

void put_fit(Changes& changes, const std::optional<FitOutput>& fit) {
  for (const auto& [name, part] : fit_parts) {
    changes[name] = fit ? Change{Change::Kind::put, Dataset::of_text(*fit.*part)} : Change{Change::Kind::remove, {}};
  }
}

std::optional<FitOutput> load_fit(const Snapshot& file) {
  return file.decode("fit/", [](const Datasets& datasets) -> std::optional<FitOutput> {
    if (datasets.empty()) return std::nullopt;
    FitOutput fit;
    for (const auto& [name, part] : fit_parts) fit.*part = datasets.at(name).text();
    return fit;
  });
}

}  // namespace lcse
