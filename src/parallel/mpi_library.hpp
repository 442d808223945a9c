// Which MPI library the program runs with.
#pragma once

#include <string>

namespace lcse {

/// Its name and version, such as "Open MPI v4.1.4". This does not start MPI.
std::string mpi_library();

}  // namespace lcse
