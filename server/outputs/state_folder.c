#include "server/outputs/state_folder.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "common/memory.h"

static const struct {
    const char *variable;
    const char *below;
} PLACES[] = {
    {"STATE_DIRECTORY", ""},
    {"XDG_STATE_HOME", "/brass"},
    {"HOME", "/.local/state/brass"},
};

// A failure shows when the file is opened.
static void make_folders(char *path) {
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        (void)mkdir(path, S_IRWXU);
        *slash = '/';
    }
}

bool state_folder_path(const char *name, char path[PATH_MAX], Problem *problem) {
    for (size_t i = 0; i < COUNT_OF(PLACES); i++) {
        const char *base = getenv(PLACES[i].variable);
        if (base && base[0] == '/' &&
            snprintf(path, PATH_MAX, "%s%s/%s", base, PLACES[i].below, name) < PATH_MAX) {
            make_folders(path);
            return true;
        }
    }
    return problem_set(problem, "there is no folder for %s, because HOME is not set", name);
}
