// "Did you mean": of the candidates offered, the one nearest to a word, if any is near enough.
#pragma once

#include "base/diagnostics.h"
#include "base/intern.h"

typedef struct {
    Job *job;
    const char *word, *best;
    size_t length, distance;
} Suggestion;

// Call it just after the report that the hint belongs to.
Suggestion suggestion_for(Job *job, const char *word);
bool suggestion_is_wanted(const Suggestion *suggestion); // false when the report was hidden: skip the search
void suggestion_offer(Suggestion *suggestion, const char *candidate);
bool suggestion_hint(const Suggestion *suggestion); // whether there was one

bool suggest_from(Job *job, const char *word, const Interner *candidates);
