#include "server/store/store.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>

#include "common/memory.h"
#include "server/store/archive.h"

static const uint64_t NS_PER_S = 1000000000;

enum {
    PRUNE_INTERVAL_S = 60
};

struct Search {
    SpotQuery query;
    SearchHandler *handler;
    void *context;
    atomic_bool cancelled;
    json_t *found;
    bool has_gap;
    Problem problem;
    STAILQ_ENTRY(Search) link;
};

typedef STAILQ_HEAD(, Search) SearchList;

struct Store {
    uv_async_t answered;
    uv_thread_t thread;
    int search_count; // the loop's own

    // The thread's own.
    Archive *archive;
    Search *running;
    uint64_t deadline_ns;
    SpotRow *taken[STORE_MAX_UNSAVED];

    uv_mutex_t lock; // guards the rest, and is never held across the disk
    uv_cond_t work;
    bool stopping;
    SearchList asked;
    SearchList done;
    StoreStatus status;
    uint64_t refused_rows;
    uint64_t refused_id; // the highest
    size_t row_count;
    SpotRow *rows[STORE_MAX_UNSAVED];
};

// True once the store is stopping.
static bool save_rows(Store *store) {
    uv_mutex_lock(&store->lock);
    bool stopping = store->stopping;
    size_t count = store->row_count;
    memcpy(store->taken, store->rows, count * sizeof(SpotRow *));
    store->row_count = 0;
    uv_mutex_unlock(&store->lock);

    for (size_t i = 0; i < count; i++) {
        archive_add(store->archive, store->taken[i]);
    }
    archive_save(store->archive, stopping);

    uv_mutex_lock(&store->lock);
    archive_status(store->archive, &store->status);
    uv_mutex_unlock(&store->lock);
    return stopping;
}

// A long search must not keep new spots from the disk.
static int pause_search(void *context) {
    Store *store = context;
    return save_rows(store) || store->running->cancelled || uv_hrtime() > store->deadline_ns;
}

static void answer(Store *store, Search *search) {
    store->running = search;
    store->deadline_ns = uv_hrtime() + STORE_SEARCH_LIMIT_S * NS_PER_S;
    if (!search->cancelled) {
        search->found =
            archive_search(store->archive, &search->query, pause_search, store, &search->problem);
    }
    uint64_t after_id = search->query.after_id;
    bool has_gap =
        search->found && search->query.oldest_first && archive_has_gap(store->archive, after_id);
    uv_mutex_lock(&store->lock);
    search->has_gap = has_gap || store->refused_id > after_id;
    STAILQ_INSERT_TAIL(&store->done, search, link);
    uv_mutex_unlock(&store->lock);
    (void)uv_async_send(&store->answered);
}

static Search *pop(SearchList *list) {
    Search *search = STAILQ_FIRST(list);
    if (search) {
        STAILQ_REMOVE_HEAD(list, link);
    }
    return search;
}

static void work(void *context) {
    Store *store = context;
    uint64_t prune_ns = 0;
    for (bool stopping = false; !stopping;) {
        uv_mutex_lock(&store->lock);
        if (!store->stopping && !store->row_count && STAILQ_EMPTY(&store->asked) && prune_ns) {
            (void)uv_cond_timedwait(&store->work, &store->lock, NS_PER_S);
        }
        Search *search = pop(&store->asked);
        uv_mutex_unlock(&store->lock);

        stopping = save_rows(store);
        if (uv_hrtime() >= prune_ns) {
            prune_ns =
                archive_prune(store->archive) ? 0 : uv_hrtime() + PRUNE_INTERVAL_S * NS_PER_S;
        }
        if (search) {
            answer(store, search);
        }
    }
}

static void release(Search *search) {
    json_decref(search->found);
    free(search);
}

static void deliver_answers(uv_async_t *answered) {
    Store *store = answered->data;
    uv_mutex_lock(&store->lock);
    Search *search = pop(&store->done);
    bool more = !STAILQ_EMPTY(&store->done);
    uv_mutex_unlock(&store->lock);
    if (search) {
        store->search_count--;
        if (!search->cancelled) {
            search->handler(search->found, &search->problem, search->context);
        }
        release(search);
    }
    // One at a turn, so that live spots go out in between.
    if (more) {
        (void)uv_async_send(answered);
    }
}

Store *store_create(uv_loop_t *loop, const StoreSettings *settings, StorePast *past) {
    Store *store = allocate(1, sizeof *store);
    STAILQ_INIT(&store->asked);
    STAILQ_INIT(&store->done);
    store->archive = archive_create(settings);
    past->spots = archive_search(store->archive, &(SpotQuery){0}, NULL, NULL, &(Problem){0});
    past->nodes = archive_nodes(store->archive);
    past->forgotten_id = archive_forgotten_id(store->archive);
    archive_status(store->archive, &store->status);
    store->answered.data = store;
    // Like memory, these run out only when the machine is past serving.
    if (uv_mutex_init(&store->lock) || uv_cond_init(&store->work) ||
        uv_async_init(loop, &store->answered, deliver_answers) ||
        uv_thread_create(&store->thread, work, store)) {
        settings->log("cannot start a thread; raise the limit on processes");
        exit(EXIT_FAILURE);
    }
    return store;
}

void store_stop(Store *store) {
    uv_mutex_lock(&store->lock);
    store->stopping = true;
    uv_cond_signal(&store->work);
    uv_mutex_unlock(&store->lock);
    (void)uv_thread_join(&store->thread);
    uv_close((uv_handle_t *)&store->answered, NULL);
}

void store_destroy(Store *store) {
    STAILQ_CONCAT(&store->done, &store->asked);
    for (Search *search = pop(&store->done); search; search = pop(&store->done)) {
        release(search);
    }
    archive_destroy(store->archive);
    uv_cond_destroy(&store->work);
    uv_mutex_destroy(&store->lock);
    free(store);
}

void store_put(Store *store, const EventStamp *stamp, const char *json, size_t length,
               const EventStamp *report) {
    SpotRow *row = allocate(1, sizeof *row + length + 1);
    row->id = stamp->spot_id;
    row->utc_ms = stamp->utc_ms;
    memcpy(row->json, json, length);
    if (report) {
        memcpy(row->node, report->node, sizeof row->node);
        row->node_id = report->spot_id;
    }
    uv_mutex_lock(&store->lock);
    if (store->row_count < STORE_MAX_UNSAVED) {
        store->rows[store->row_count++] = row;
        row = NULL;
    } else {
        store->refused_rows++;
        store->refused_id = row->id > store->refused_id ? row->id : store->refused_id;
    }
    uv_cond_signal(&store->work);
    uv_mutex_unlock(&store->lock);
    free(row);
}

Search *store_search(Store *store, const SpotQuery *query, SearchHandler *handler, void *context) {
    if (store->search_count >= STORE_MAX_SEARCHES) {
        return NULL;
    }
    store->search_count++;
    Search *search = allocate(1, sizeof *search);
    search->query = *query;
    search->handler = handler;
    search->context = context;
    uv_mutex_lock(&store->lock);
    STAILQ_INSERT_TAIL(&store->asked, search, link);
    uv_cond_signal(&store->work);
    uv_mutex_unlock(&store->lock);
    return search;
}

bool search_has_gap(const Search *search) {
    return search->has_gap;
}

void search_cancel(Search *search) {
    if (search) {
        search->cancelled = true;
    }
}

void store_status(Store *store, StoreStatus *status) {
    uv_mutex_lock(&store->lock);
    *status = store->status;
    status->lost_spots += store->refused_rows;
    uv_mutex_unlock(&store->lock);
}
