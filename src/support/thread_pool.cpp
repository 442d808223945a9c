#include "support/thread_pool.hpp"

#include <fmt/format.h>

#include "support/error.hpp"
#include "support/waiting.hpp"

namespace lcse {

ThreadPool::ThreadPool(int threads) {
  try {
    for (int i = 1; i < threads; ++i) threads_.emplace_back([this](const std::stop_token& stop) { serve(stop); });
  } catch (const std::system_error& error) {
    throw Error(fmt::format("cannot start {} threads: {}; ask for fewer", threads, error.what()));
  }
}

void ThreadPool::run(std::size_t helpers, const std::function<void()>& work) {
  helpers = std::min(helpers, threads_.size());
  {
    const std::lock_guard guard(mutex_);
    work_ = &work;
    vacancies_ = helpers;
  }
  if (helpers > 0) called_.notify_all();
  work();
  {
    const std::lock_guard guard(mutex_);
    vacancies_ = 0;
  }
  for (const Backoff backoff; working_ > 0;) backoff.pause();
}

void ThreadPool::serve(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  while (called_.wait(lock, stop, [&] { return vacancies_ > 0; })) {
    --vacancies_;
    ++working_;
    const std::function<void()>& work = *work_;
    lock.unlock();
    work();
    --working_;
    lock.lock();
  }
}

}  // namespace lcse
