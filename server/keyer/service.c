#include "server/keyer/service.h"

#include <stdlib.h>

#include "common/memory.h"
#include "server/keyer/operators/cwdaemon.h"
#include "server/keyer/operators/requests.h"

struct KeyService {
    KeyServiceSetup setup;
    Desk desk;
    TransmitterObserver observer;
    Extension key_requests;
    Extension rig_requests;
    Cwdaemon *cwdaemon;
};

KeyService *key_service_create(const KeyServiceSetup *setup) {
    KeyService *service = allocate(1, sizeof *service);
    Desk *desk = &service->desk;
    service->setup = *setup;
    desk->settings = desk->jitter.settings = setup->settings;
    service->observer = (TransmitterObserver){.notify = desk_on_transmitter, .context = desk};
    service->key_requests = (Extension){
        .prefix = "key_", .execute = key_requests_execute, .forget = desk_forget, .context = desk};
    service->rig_requests =
        (Extension){.prefix = "rig_", .execute = key_requests_execute, .context = desk};
    return service;
}

static bool start_transmitter(KeyService *service, uv_loop_t *loop, Problem *problem) {
    const KeyServiceSetup *setup = &service->setup;
    Desk *desk = &service->desk;
    if (!token_load(&desk->token, setup->settings, setup->log, problem)) {
        return false;
    }
    desk->transmitter =
        transmitter_create(loop, setup->keyer, setup->alphabet, setup->log, problem);
    if (desk->transmitter) {
        transmitter_observe(desk->transmitter, &service->observer);
    }
    return desk->transmitter != NULL;
}

bool key_service_start(KeyService *service, uv_loop_t *loop, Outputs *outputs, Problem *problem) {
    const KeyServiceSetup *setup = &service->setup;
    Desk *desk = &service->desk;
    outputs_extend(outputs, &service->key_requests);
    outputs_extend(outputs, &service->rig_requests);
    if (!setup->keyer) {
        return true;
    }
    if (!start_transmitter(service, loop, problem)) {
        return false;
    }
    if (setup->settings->rig) {
        desk->rig =
            rig_create(loop, setup->settings, desk->transmitter, desk_on_rig, desk, problem);
        if (!desk->rig) {
            return false;
        }
    }
    if (setup->settings->cwdaemon) {
        service->cwdaemon = cwdaemon_create(loop, setup->settings, desk->transmitter,
                                            setup->alphabet, setup->log, problem);
        return service->cwdaemon != NULL;
    }
    return true;
}

Transmitter *key_service_transmitter(const KeyService *service) {
    return service->desk.transmitter;
}

const Rig *key_service_rig(const KeyService *service) {
    return service->desk.rig;
}

void key_service_stop(KeyService *service) {
    if (service->desk.transmitter) {
        transmitter_close(service->desk.transmitter);
    }
    if (service->cwdaemon) {
        cwdaemon_close(service->cwdaemon);
    }
    if (service->desk.rig) {
        rig_close(service->desk.rig);
    }
}

void key_service_destroy(KeyService *service) {
    if (service->desk.rig) {
        rig_destroy(service->desk.rig);
    }
    if (service->desk.transmitter) {
        transmitter_destroy(service->desk.transmitter);
    }
    free(service->desk.watchers.clients);
    free(service);
}
