// What the machine has to offer, and what a process takes of it.
#pragma once

#include <sys/types.h>

#include <optional>
#include <string>

namespace thom {

// The cores that this process may run on.
int available_cores();

// Most of the RAM, or of the share of it that a container or a job is given.
long default_megabytes();

// The tightest limit on the control groups of a process and on those above them, from its folder in /proc.
std::optional<long> control_group_megabytes(const std::string& process_folder);

// Resident memory that no file backs; 0 once the process is gone.
long resident_megabytes(pid_t process);
// The memory that was mapped in on its behalf so far, though it may have been freed since.
long megabytes_touched_by_this_thread();

// Empty if it is not set.
std::string environment(const char* name);

// The file thom/NAME in the folder that an XDG variable names, else in this one below $HOME. Empty without either.
std::string user_file(const char* variable, const std::string& below_home, const std::string& name);
// As far as that is possible.
void make_folders_for(const std::string& path);

}  // namespace thom
