/* What spares divide and conquer its search.

   A part is a name whose rules leave no choice on a given span, so they can be run. That settles its items, and tells
   where it can end.

   A pin says that a scope will take only one value of some counters. It goes down from the scope's body to each last
   part, less what the others have added. A pinned frame may leave out all other values. So once a number field is
   read, a counted run or a sized item has only one length to try. */
#pragma once

#include "runtime/logspace/frames.h"

#if ZG_HAS_SHORTCUTS
typedef struct {
    uint32_t name, from;
    uint32_t least, most; /* the ends that are wanted */
    /* The first end at or after `least`, or else the last before it, or 0. The value is that of the former. */
    uint32_t end;
    int64_t value[ZG_MAX_WORDS];
    bool has_missed; /* a counter is to blame that it got no further */
} zg_part;

/* parts.c. False if the name is no part, or there was a choice after all, or the free frames can't hold its calls. */
ZG_INTERNAL bool zg_run_part(zg_search *search, zg_part *part);

/* cuts.c. What is known at once of the values of the frame's item that matter. The one goes to `value`. */
typedef enum { ZG_UNSETTLED, ZG_NO_VALUES, ZG_ONE_VALUE } zg_settlement;
ZG_INTERNAL zg_settlement zg_settle_item(zg_search *search, zg_frame *frame, int64_t *value);
/* False if the planner's split can't be right. It then goes on at the next that can. */
ZG_INTERNAL bool zg_split_can_hold(zg_search *search, zg_frame *frame);
/* The pin for the last part of the frame's plan. If there is one, `wanted` gets its values. */
ZG_INTERNAL uint8_t zg_pin_last_part(const zg_search *search, zg_frame *frame, const int64_t *known, int64_t *wanted);
ZG_INTERNAL bool zg_pins_all(const zg_search *search, const zg_frame *frame); /* the scope that its plan checks */
#else
#define zg_pin_last_part(search, frame, known, wanted) 0
#define zg_pins_all(search, frame) false
#endif
