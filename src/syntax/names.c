// Each taken name remembers how often it was asked for again, so that many like names cost no more than few.
#include "syntax/names.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST_PART = 60, ROOM = 2 * LONGEST_PART + 16 };

static uint32_t take(Names *names, const char *name) {
    uint32_t id = intern(&names->taken, name, strlen(name));
    if (id == names->repeats.count)
        PUSH(names->taken.arena, names->repeats, 1);
    return id;
}

void names_reserve(Names *names, const char *name) {
    take(names, name);
}

// Never cuts inside a UTF-8 character.
static int kept_length(const char *part) {
    int length = (int)strnlen(part, LONGEST_PART);
    while (length && (part[length] & 0xC0) == 0x80)
        length--;
    return length;
}

const char *names_fresh(Names *names, const char *stem, const char *suffix) {
    char name[ROOM];
    size_t length = (size_t)snprintf(name, ROOM, "%.*s", kept_length(stem), stem);
    if (suffix)
        length += (size_t)snprintf(name + length, ROOM - length, "_%.*s", kept_length(suffix), suffix);
    uint32_t clash = intern_find(&names->taken, name, length);
    while (intern_find(&names->taken, name, strlen(name)) != NONE)
        snprintf(name + length, ROOM - length, "_%u", ++names->repeats.items[clash]);
    return interned(&names->taken, take(names, name));
}
