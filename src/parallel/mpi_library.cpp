#include "parallel/mpi_library.hpp"

#include <mpi.h>

#include <array>
#include <sstream>

namespace lcse {

std::string mpi_library() {
  std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> text{};
  int length = 0;
  MPI_Get_library_version(text.data(), &length);
  // MPICH sets its version off with tabs.
  const std::string description = text.data();
  std::istringstream words(description.substr(0, description.find_first_of(",\n")));
  std::string name;
  for (std::string word; words >> word;) name += (name.empty() ? "" : " ") + word;
  return name;
}

}  // namespace lcse
