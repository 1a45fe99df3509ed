#include "server/keyer/sender.h"

#include <signal.h>
#include <stdio.h>

#include "common/memory.h"
#include "server/keyer/rig/rig.h"

static const int STOP_SIGNALS[] = {SIGINT, SIGTERM, SIGHUP};

enum {
    LETTERS_AHEAD = 32 // the text may be longer than the transmitter's queue
};

typedef struct {
    const Alphabet *alphabet;
    const char *rest; // of the text
    uv_loop_t loop;
    uv_signal_t signals[COUNT_OF(STOP_SIGNALS)];
    Transmitter *transmitter;
    TransmitterObserver observer;
    Rig *rig;
    bool started;
    bool feeding;
    bool ended;
    bool done;
    Problem *problem;
} Sender;

static void end(Sender *sender, bool done) {
    if (!sender->ended) {
        sender->ended = true;
        sender->done = done;
        uv_stop(&sender->loop);
    }
}

static void feed(Sender *sender) {
    sender->feeding = true;
    const TypeAhead *queue = transmitter_status(sender->transmitter).text;
    while (!sender->ended && *sender->rest && queue->count < LETTERS_AHEAD) {
        char letter[sizeof queue->letters[0].typed];
        size_t length = text_letter(sender->alphabet, sender->rest, &(KeyedLetter){0});
        (void)snprintf(letter, sizeof letter, "%.*s", (int)length, sender->rest);
        sender->rest += length;
        if (!transmitter_queue(sender->transmitter, letter, 0, sender->problem)) {
            end(sender, false);
        }
    }
    sender->feeding = false;
}

static const char *advice(StopReason reason) {
    return reason == STOP_KEY_DOWN_LIMIT   ? "; raise --max-key-down if you mean it"
           : reason == STOP_TRANSMIT_LIMIT ? "; raise --max-transmit if you mean it"
                                           : "";
}

static void on_transmitter(const TransmitterEvent *event, void *context) {
    Sender *sender = context;
    if (!sender->started || sender->ended) {
        return;
    }
    bool busy = transmitter_status(sender->transmitter).busy;
    if (event->kind == TRANSMITTER_STOPPED) {
        problem_set(sender->problem, "stopped, because %s%s", stop_message(event->reason),
                    advice(event->reason));
        end(sender, false);
    } else if (event->kind == TRANSMITTER_PROGRESS && busy && !sender->feeding) {
        feed(sender);
    } else if (event->kind == TRANSMITTER_CHANGED && !busy && !*sender->rest) {
        end(sender, true);
    }
}

static void start(void *context) {
    Sender *sender = context;
    if (sender->started) {
        return;
    }
    const Holder holder = {.owner = sender, .name = "brass send"};
    if (!transmitter_take(sender->transmitter, &holder, sender->problem)) {
        end(sender, false);
    }
    sender->started = true;
    feed(sender);
}

static void on_signal(uv_signal_t *handle, int number) {
    (void)number;
    Sender *sender = handle->data;
    transmitter_stop(sender->transmitter, STOP_SHUTDOWN);
    if (!sender->ended) {
        problem_set(sender->problem, "stopped before anything was sent");
        end(sender, false);
    }
}

static void run(Sender *sender, const KeyerSettings *settings) {
    transmitter_observe(sender->transmitter, &sender->observer);
    for (size_t i = 0; i < COUNT_OF(STOP_SIGNALS); i++) {
        (void)uv_signal_init(&sender->loop, &sender->signals[i]);
        sender->signals[i].data = sender;
        (void)uv_signal_start(&sender->signals[i], on_signal, STOP_SIGNALS[i]);
    }
    if (!settings->rig) {
        start(sender);
    } else {
        sender->rig = rig_create(&sender->loop, settings, sender->transmitter, start, sender,
                                 sender->problem);
        if (!sender->rig) {
            end(sender, false);
        }
    }
    (void)uv_run(&sender->loop, UV_RUN_DEFAULT);

    transmitter_close(sender->transmitter);
    if (sender->rig) {
        rig_close(sender->rig);
    }
    for (size_t i = 0; i < COUNT_OF(STOP_SIGNALS); i++) {
        uv_close((uv_handle_t *)&sender->signals[i], NULL);
    }
    (void)uv_run(&sender->loop, UV_RUN_DEFAULT);
    if (sender->rig) {
        rig_destroy(sender->rig);
    }
    transmitter_destroy(sender->transmitter);
}

bool sender_run(const KeyerSettings *settings, const Alphabet *alphabet, const char *text,
                LogFunction *log, Problem *problem) {
    Keyer *keyer = keyer_create(settings, problem);
    if (!keyer) {
        return false;
    }
    Sender sender = {.alphabet = alphabet, .rest = text, .problem = problem};
    sender.observer = (TransmitterObserver){.notify = on_transmitter, .context = &sender};
    int error = uv_loop_init(&sender.loop);
    if (error) {
        problem_set(problem, "cannot start the event loop: %s", uv_strerror(error));
    } else {
        sender.transmitter = transmitter_create(&sender.loop, keyer, alphabet, log, problem);
        if (sender.transmitter) {
            run(&sender, settings);
        }
        (void)uv_loop_close(&sender.loop);
    }
    keyer_destroy(keyer);
    return sender.done;
}
