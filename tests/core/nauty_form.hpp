// Canonical forms and automorphisms from nauty, to check and to time our own.
#pragma once

#include <vector>

#include "graphs/multigraph.hpp"

namespace lcse::test {

struct NautyForm {
  std::vector<unsigned long> certificate;
  double automorphisms;
};

NautyForm nauty_form(const Multigraph& multigraph);

}  // namespace lcse::test
