#include "decoder/spotter/call_list.h"

#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "decoder/spotter/call_form.h"
#include "decoder/spotter/call_table.h"

struct CallList {
    CallTable calls;
};

static const char SEPARATORS[] = " \t\r\n,";
static const char CALL_ENDS[] = " \t\r\n,#";

// MASTER.SCP holds its release date as a false call, such as VER20230502.
static bool is_version_marker(const char *call) {
    return strncmp(call, "VER20", strlen("VER20")) == 0;
}

static bool add_call(CallList *list, const char *word, size_t length, size_t line,
                     Problem *problem) {
    CallText call;
    if (!call_text_set(&call, word, length)) {
        return problem_set(problem,
                           "line %zu: not a callsign; give up to %d letters, figures and slashes "
                           "for each call, and start a comment with #",
                           line, CALL_MAX_LENGTH);
    }
    if (!is_version_marker(call.text)) {
        call_table_put(&list->calls, &call, 1);
    }
    if (list->calls.count > CALL_LIST_MAX_CALLS) {
        return problem_set(problem, "line %zu: more than %d calls; shorten the list", line,
                           CALL_LIST_MAX_CALLS);
    }
    return true;
}

CallList *call_list_parse(const char *text, Problem *problem) {
    CallList *list = allocate(1, sizeof(CallList));
    text = skip_byte_order_mark(text);
    for (size_t line = 1; *text;) {
        size_t length = 1;
        if (*text == '#') {
            length = strcspn(text, "\n");
        } else if (strchr(SEPARATORS, *text)) {
            line += *text == '\n';
        } else {
            length = strcspn(text, CALL_ENDS);
            if (!add_call(list, text, length, line, problem)) {
                call_list_destroy(list);
                return NULL;
            }
        }
        text += length;
    }
    return list;
}

void call_list_destroy(CallList *list) {
    if (list) {
        call_table_clear(&list->calls);
        free(list);
    }
}

size_t call_list_count(const CallList *list) {
    return list ? list->calls.count : 0;
}

bool call_list_has(const CallList *list, const char *call) {
    return list && call_table_get(&list->calls, call, strlen(call)) != 0;
}

bool call_list_covers(const CallList *list, const char *call) {
    CallForm form;
    CallText home;
    return call_list_has(list, call) || (call_form_parse(call, &form) &&
                                         call_text_set(&home, form.home.text, form.home.length) &&
                                         call_list_has(list, home.text));
}

const char *call_list_next(const CallList *list, size_t *cursor) {
    while (list && *cursor < list->calls.capacity) {
        const char *call = list->calls.keys[(*cursor)++].text;
        if (call[0]) {
            return call;
        }
    }
    return NULL;
}
