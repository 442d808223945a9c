#include "run/job_record.hpp"

#include "formats/job/fit_section.hpp"
#include "formats/text/yaml.hpp"
#include "model/results.hpp"
#include "store/series_layout.hpp"

namespace lcse {
namespace {

constexpr std::array fit_parts{
    std::pair{"fit/text", &FitOutput::text},         std::pair{"fit/json", &FitOutput::json},
    std::pair{"fit/warnings", &FitOutput::warnings}, std::pair{"fit/report", &FitOutput::report},
    std::pair{"fit/plot", &FitOutput::plot},         std::pair{"fit/landscape", &FitOutput::landscape}};

/// Older files lack it, so it is there only if it was asked for.
constexpr const char* fit_curves_dataset = "fit/curves";

/// "job/fit/data", "job/fit/data_2", ...
std::string fit_file_dataset(std::size_t index) {
  return index == 0 ? "job/fit/data" : "job/fit/data_" + std::to_string(index + 1);
}

Datasets encode_fit_files(const FitRequest& fit) {
  Datasets datasets;
  std::vector<std::string> names;
  for (const auto& [name, bytes] : fit.contents) {
    datasets.emplace(fit_file_dataset(names.size()), Dataset::of_bytes(bytes));
    names.push_back(name);
  }
  datasets.emplace("job/fit/data_name", names.size() == 1 ? Dataset::of_text(names.front()) : Dataset::of_texts(names));
  return datasets;
}

/// The options are read again from the job's text, and its files from the datasets.
FitRequest decode_fit(const Datasets& datasets, const Job& job) {
  const std::vector<std::string> names = datasets.at("job/fit/data_name").texts();
  const auto read = [&](const std::filesystem::path& path, std::size_t) {
    return datasets.at(fit_file_dataset(std::ranges::find(names, path.string()) - names.begin())).bytes;
  };
  return read_fit(parse_yaml(job.text, job.source).require("fit", "{data: chi.csv}"), "", read);
}

/// A PDF or PNG picture is no text.
Dataset text_or_bytes(const std::string& contents) {
  return contents.find('\0') == std::string::npos ? Dataset::of_text(contents) : Dataset::of_bytes(contents);
}

}  // namespace

Datasets encode_job(const Job& job) {
  std::vector<int> orders;
  orders.reserve(series_kinds.size());
  for (const SeriesKind& kind : series_kinds) orders.push_back((job.orders.*kind.order).value_or(-1));
  std::vector<std::string> reuse;
  reuse.reserve(job.reuse.size());
  for (const std::filesystem::path& path : job.reuse) reuse.push_back(std::filesystem::absolute(path).string());
  Datasets datasets{{"job/source", Dataset::of_text(job.source)},
                    {"job/text", Dataset::of_text(job.text)},
                    {"job/orders", Dataset::of_numbers(orders)},
                    {"job/reuse", Dataset::of_texts(reuse)},
                    {"job/threads", Dataset::of_number(job.threads.value_or(0))},
                    {"job/task_size", Dataset::of_number<std::uint64_t>(job.task_size.value_or(0))},
                    {"job/trace_loops", Dataset::of_number(job.trace_loops.value_or(0))},
                    {"job/checkpoint_interval", Dataset::of_number(job.checkpoint_interval)},
                    {"job/fit/wanted", Dataset::of_number(job.fit ? 1 : 0)}};
  if (job.fit) datasets.merge(encode_fit_files(*job.fit));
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
  if (const auto loops = datasets.find("job/trace_loops");
      loops != datasets.end() && loops->second.number<int>() != 0) {
    job.trace_loops = loops->second.number<int>();
  }
  job.checkpoint_interval = datasets.at("job/checkpoint_interval").number<double>();
  if (datasets.at("job/fit/wanted").number<int>() != 0) {
    job.fit = decode_fit(datasets, job);
    job.time_budget = read_time_budget(parse_yaml(job.text, job.source));
  }
  return job;
}

Job load_job(const Snapshot& file) {
  const Model model = file.decode("model/", decode_model);
  return file.decode("job/", [&](const Datasets& datasets) { return decode_job(datasets, model); });
}

void put_fit(Changes& changes, const std::optional<FitOutput>& fit) {
  for (const auto& [name, part] : fit_parts) {
    changes[name] = fit ? Change{Change::Kind::put, text_or_bytes(*fit.*part)} : Change{Change::Kind::remove, {}};
  }
  changes[fit_curves_dataset] = fit && !fit->curves.empty() ? Change{Change::Kind::put, text_or_bytes(fit->curves)}
                                                            : Change{Change::Kind::remove, {}};
}

std::optional<FitOutput> load_fit(const Snapshot& file) {
  return file.decode("fit/", [](const Datasets& datasets) -> std::optional<FitOutput> {
    if (datasets.empty()) return std::nullopt;
    FitOutput fit;
    for (const auto& [name, part] : fit_parts) {
      const Dataset& dataset = datasets.at(name);
      fit.*part = dataset.element == Element::byte ? dataset.bytes : dataset.text();
    }
    if (const auto curves = datasets.find(fit_curves_dataset); curves != datasets.end())
      fit.curves = curves->second.text();
    return fit;
  });
}

}  // namespace lcse
