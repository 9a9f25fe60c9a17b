// What every use of isl shares: a context that gives up at a deadline, and conditions as isl sets.
// isl calls take null and return null, so a chain of them needs one check at its end.
#pragma once

#include "syntax/spec.h"

#include <isl/aff.h>
#include <isl/ctx.h>
#include <isl/set.h>
#include <isl/val.h>

typedef struct Presburger Presburger;

// Once `seconds` have passed, calls on the context fail. One may be open at a time.
Presburger *presburger_open(Arena *arena, unsigned seconds);
isl_ctx *presburger_context(const Presburger *presburger);
bool presburger_timed_out(const Presburger *presburger);
void presburger_close(Presburger *presburger); // free every isl object first

// Between these two, calls fail once isl has done `limit` operations, its allocations and pivots. The count returned is
// the same on any machine, and is `limit` if that was reached.
void presburger_start_counting(Presburger *presburger, uint32_t limit);
uint32_t presburger_stop_counting(Presburger *presburger);

isl_val *presburger_number(isl_ctx *context, int64_t number);
bool presburger_take_number(isl_val *value, int64_t *number); // frees the value; false if it is no int64_t

// The vectors of `dimension` counters that meet all the conditions.
isl_set *presburger_conditions(isl_ctx *context, size_t dimension, Conditions conditions);
