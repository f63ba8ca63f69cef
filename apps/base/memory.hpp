// How much memory a run needs, and how much of the machine it may have.
#pragma once

#include "apps/base/files.hpp"
#include "mhd/method.hpp"

namespace elsa {

/// The limit of this process's control group and those above it: a container's, or a Slurm job's.
/// `root` holds proc and sys.
double group_limit(const Path& root);

/// By this process's affinity, and the quota of its control group.
int usable_cores();

/// The bytes that the machine has.
double physical_memory();

/// The bytes that this process may use.
double memory_limit();

/// In bytes, for such a problem on a mesh of this many triangles before any split. Its own mesh
/// need not be made yet. notes/performance.md has the fit.
double estimate_memory(double triangles, const Method& method, const Problem& problem = {});

/// Throws std::invalid_argument, with both figures, if the estimate is more than there is.
void check_memory(double estimate, const std::string& cure = "Choose a coarser mesh");

/// The same check, for a method. It also finds out whether `automatic` may take Newton's method.
void check_memory(double triangles, Method& method, const Problem& problem = {});

/// Makes an allocation beyond the machine's memory fail, so that it can be reported. Linux would
/// grant it, and later kill the program without a word.
void refuse_memory_beyond_the_machine();

/// For a program whose runs go to other machines: this one's memory does not limit them.
void leave_memory_to_launched_runs();

/// The most bytes that this process has held.
double peak_memory();

}  // namespace elsa
