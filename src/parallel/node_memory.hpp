// The memory in which the ranks of one node keep a single copy of the tables.
//
// It is a sparse file without a name, so nothing is left behind when the ranks are killed. Each rank makes one, and
// then all on a node open that of the first. A rank for which any of this fails just keeps its tables to itself.
#pragma once

#include <string>

#include "support/pages.hpp"

namespace lcse {

class NodeMemory {
 public:
  NodeMemory();
  NodeMemory(const NodeMemory&) = delete;
  NodeMemory& operator=(const NodeMemory&) = delete;
  ~NodeMemory();

  /// How another process of this node can find this one's file. Empty if there is none.
  [[nodiscard]] const std::string& address() const { return address_; }
  /// Uses the file at that address from now on. An empty address means none.
  void join(const std::string& address);

  /// The place of the table with that number, which is private without a file.
  [[nodiscard]] SharedPlace place(std::uint64_t table) const;

 private:
  int own_ = -1;
  int joined_ = -1;
  std::string address_;
};

}  // namespace lcse
