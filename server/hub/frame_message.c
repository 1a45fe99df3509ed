#include "server/hub/frame_message.h"

#include "proto/frame_json.h"
#include "proto/json_text.h"

static json_t *list_stations(const Frame *frame, const ReceiverStatus *receiver,
                             const Transcripts *transcripts) {
    const ViewStation *stations = frame->data;
    json_t *list = json_array();
    for (const ViewStation *each = stations; each < stations + frame->count; each++) {
        const Transcript *known = transcripts_find(transcripts, receiver, each->channel);
        (void)json_array_append_new(
            list, json_pack("{sI sf sf sf sb so*}", "channel", (json_int_t)each->channel, "freq_hz",
                            json_round(each->freq_hz, 10), "wpm", json_round(each->wpm, 10),
                            "snr_db", json_round(each->snr_db, 10), "sending", each->sending,
                            "call", json_optional_text(known ? known->call : NULL)));
    }
    return list;
}

Message *frame_message(const Frame *frame, const ReceiverStatus *receiver,
                       const Transcripts *transcripts) {
    static const char *const types[] = {[TAP_SPECTRUM] = "waterfall",
                                        [TAP_CLOSE_UP] = "waterfall",
                                        [TAP_SIGNAL] = "audio",
                                        [TAP_STATIONS] = "channels"};
    const TapSettings *tap = &frame->settings;
    json_t *json =
        json_pack("{ss ss so sf}", "type", types[tap->kind], "node", receiver->node, "receiver",
                  json_text(receiver->name), "t", json_round(frame->t, 1000));
    if (tap->kind == TAP_STATIONS) {
        (void)json_object_set_new(json, "channels", list_stations(frame, receiver, transcripts));
    } else if (tap->kind == TAP_SIGNAL) {
        (void)json_object_update_new(json, json_pack("{sf sf}", "freq_hz", tap->low_hz, "rate_hz",
                                                     frame->count / frame->frame_s));
        frame_put_signal(json, frame->data, frame->count);
    } else {
        (void)json_object_update_new(
            json, json_pack("{sf sf si sb sf}", "low_hz", tap->low_hz, "high_hz", tap->high_hz,
                            "columns", tap->columns, "close_up", tap->kind == TAP_CLOSE_UP, "row_s",
                            frame->frame_s / frame->count));
        frame_put_rows(json, frame->data, frame->count, tap->columns);
    }
    return message_from_json(json);
}
