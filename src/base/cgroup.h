/* The memory limits of Linux's control groups, which containers, systemd and Slurm set. */
#ifndef CBM_BASE_CGROUP_H
#define CBM_BASE_CGROUP_H

/* The fewest bytes that the process's group or one above it has left, in version 1 or 2; INFINITY
 * if none has a limit. `root` goes before every path, and is "" but in tests. */
double cgroup_memory_left(const char *root);

#endif
