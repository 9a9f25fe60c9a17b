// Whether a machine ever has a choice. The test is on the moves as written, whether or not a run comes to them.
#pragma once

#include "syntax/machine.h"

typedef struct {
    bool is_known;              // false if there are too many moves to compare
    const Move *first, *second; // two that can apply at once, or null
} Choice;

Choice find_choice(const Machine *machine);
