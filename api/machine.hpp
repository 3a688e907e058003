// What the machine has to offer, and what a process takes of it.
#pragma once

#include <sys/types.h>

namespace thom {

// The cores that this process may run on.
int available_cores();

// Most of the RAM, or of the container's share of it.
long default_megabytes();

// Resident memory that no file backs; 0 once the process is gone.
long resident_megabytes(pid_t process);

}  // namespace thom
