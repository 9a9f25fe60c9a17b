// features TEXT: prints TEXT as the emitter resolves it, where ZG_HAS_ON and ZG_HAS_OFF are the only features.
#include "emit/emitter.h"

#include <stdio.h>

int main(int argc, char **argv) {
    if (argc != 2)
        return 2;
    Arena arena = {0};
    Text out = {.arena = &arena};
    Feature features[] = {{"ON", true}, {"OFF", false}};
    Emitter emitter = {&out, NULL, "recog", "RECOG", {features, LENGTH_OF(features), 0}};
    emit_runtime_text(&emitter, argv[1]);
    fputs(text_string(&out), stdout);
    arena_free(&arena);
    return 0;
}
