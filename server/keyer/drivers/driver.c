#include "server/keyer/drivers/driver.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/mman.h>

void *shared_allocate(size_t size) {
    void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED) {
        (void)fputs("brass: out of memory\n", stderr);
        abort();
    }
    return memory;
}

void shared_free(void *memory, size_t size) {
    (void)munmap(memory, size);
}

bool driver_cannot_open(const char *path, const char *group, Problem *problem) {
    if (errno == EACCES) {
        return problem_set(problem, "cannot open %s: %s; join the group that owns it, usually %s",
                           path, strerror(errno), group);
    }
    return problem_set(problem, "cannot open %s: %s; check the path, and that it is plugged in",
                       path, strerror(errno));
}

bool driver_lock(int port, const char *path, Problem *problem) {
    return flock(port, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK ||
           problem_set(problem, "%s is in use; stop the program that has locked it", path);
}
