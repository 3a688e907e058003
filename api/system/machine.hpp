// What the machine has to offer, and what a process takes of it.
#pragma once

#include <sys/types.h>

#include <string>

namespace thom {

// The cores that this process may run on.
int available_cores();

// Most of the RAM, or of the container's share of it.
long default_megabytes();

// Resident memory that no file backs; 0 once the process is gone.
long resident_megabytes(pid_t process);

// Empty if it is not set.
std::string environment(const char* name);

// The file thom/NAME in the folder that an XDG variable names, else in this one below $HOME. Empty without either.
std::string user_file(const char* variable, const std::string& below_home, const std::string& name);
// As far as that is possible.
void make_folders_for(const std::string& path);

}  // namespace thom
