// race_format FORMAT HIT MISS: times zgc's recognizer for a format and its rivals on the file HIT, in memory.
// Prints "SECONDS NAME" for each. All must reject the file MISS, as one that accepted everything would look fast.
#include "load.h"
#include "recog.h"
#include "rounds.h"
#include "workloads/by-hand.h"

#include <hiredis/hiredis.h>
#include <msgpack.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { HIREDIS_PIECE = 16384 }; // hiredis keeps moving the rest of its buffer, so far larger pieces slow it

typedef struct {
    char *bytes;
    size_t size;
    Place (*by_hand)(Place at, Place end);
} Text;

static bool hand_accepts(const void *work) {
    const Text *text = work;
    Place at = (Place)text->bytes, end = at + text->size;
    while (at && at < end)
        at = text->by_hand(at, end);
    return at;
}

static bool zgc_accepts(const void *work) {
    const Text *text = work;
    return recog_accepts(text->bytes, text->size);
}

// Without functions to make them, the reader builds no replies.
static bool hiredis_accepts(const void *work) {
    const Text *text = work;
    redisReader *reader = redisReaderCreateWithFunctions(NULL);
    if (!reader)
        return false;
    bool ends_with_reply = false;
    for (size_t at = 0; !reader->err && at < text->size; at += HIREDIS_PIECE) {
        size_t left = text->size - at;
        redisReaderFeed(reader, text->bytes + at, left < HIREDIS_PIECE ? left : HIREDIS_PIECE);
        ends_with_reply = false;
        for (void *reply; redisReaderGetReply(reader, &reply) == REDIS_OK && reply;)
            ends_with_reply = reader->pos == reader->len;
    }
    redisReaderFree(reader);
    return ends_with_reply;
}

// One zone serves every value, which spares msgpack-c a malloc for each.
static bool msgpack_c_accepts(const void *work) {
    const Text *text = work;
    msgpack_zone zone;
    if (!msgpack_zone_init(&zone, MSGPACK_ZONE_CHUNK_SIZE))
        return false;
    msgpack_unpack_return status = MSGPACK_UNPACK_EXTRA_BYTES;
    for (size_t at = 0; status == MSGPACK_UNPACK_EXTRA_BYTES; msgpack_zone_clear(&zone)) {
        msgpack_object value;
        status = msgpack_unpack(text->bytes, text->size, &at, &zone, &value);
    }
    msgpack_zone_destroy(&zone);
    return status == MSGPACK_UNPACK_SUCCESS;
}

typedef struct {
    const char *name;
    Place (*by_hand)(Place at, Place end);
    Entrant library;
} Format;

static const Format formats[] = {
    {"resp", resp, {"hiredis", hiredis_accepts, 0}},
    {"msgpack", msgpack, {"msgpack-c", msgpack_c_accepts, 0}},
    {"der", der, {NULL, NULL, 0}},
};

static Text load(const Format *format, const char *path) {
    Text text = {NULL, 0, format->by_hand};
    text.bytes = load_file(path, &text.size);
    return text;
}

static void race(const Format *format, const Text *hit, const Text *miss) {
    Entrant entrants[] = {{"by hand", hand_accepts, 0}, {"zgc", zgc_accepts, 0}, format->library};
    print_race(entrants, format->library.name ? 3 : 2, hit, miss);
}

int main(int argc, char **argv) {
    for (size_t i = 0; argc == 4 && i < sizeof formats / sizeof *formats; i++)
        if (!strcmp(argv[1], formats[i].name)) {
            Text hit = load(&formats[i], argv[2]), miss = load(&formats[i], argv[3]);
            race(&formats[i], &hit, &miss);
            free(hit.bytes);
            free(miss.bytes);
            return 0;
        }
    fputs("usage: race_format resp|msgpack|der HIT MISS\n", stderr);
    return 2;
}
