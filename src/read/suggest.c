#include "read/suggest.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST_WORD = 48, FARTHEST = 3 };

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

static bool alike(char a, char b) {
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

// Insertions, deletions, changes and swaps of neighbours, with letter case free. It stops early at `enough`.
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length, size_t enough) {
    size_t table[LONGEST_WORD + 1][LONGEST_WORD + 1];
    for (size_t j = 0; j <= b_length; j++)
        table[0][j] = j;
    for (size_t i = 1; i <= a_length; i++) {
        size_t least = table[i][0] = i;
        for (size_t j = 1; j <= b_length; j++) {
            size_t cost = smaller(smaller(table[i - 1][j], table[i][j - 1]) + 1,
                                  table[i - 1][j - 1] + !alike(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && alike(a[i - 1], b[j - 2]) && alike(a[i - 2], b[j - 1]))
                cost = smaller(cost, table[i - 2][j - 2] + 1);
            table[i][j] = cost;
            least = smaller(least, cost);
        }
        if (least >= enough)
            return enough;
    }
    return table[a_length][b_length];
}

Suggestion suggestion_for(Job *job, const char *word) {
    size_t length = strlen(word);
    return (Suggestion){job, word, NULL, length, smaller(length / 3, FARTHEST) + 1};
}

bool suggestion_is_wanted(const Suggestion *suggestion) {
    return !suggestion->job->last_was_hidden && suggestion->length <= LONGEST_WORD;
}

void suggestion_offer(Suggestion *suggestion, const char *candidate) {
    size_t length = strnlen(candidate, LONGEST_WORD + 1);
    if (!suggestion_is_wanted(suggestion) || length > LONGEST_WORD ||
        length + suggestion->distance <= suggestion->length || suggestion->length + suggestion->distance <= length)
        return;
    size_t distance = edit_distance(suggestion->word, suggestion->length, candidate, length, suggestion->distance);
    if (distance < suggestion->distance) {
        suggestion->distance = distance;
        suggestion->best = candidate;
    }
}

bool suggestion_hint(const Suggestion *suggestion) {
    if (suggestion->best)
        report_hint(suggestion->job, "did you mean '%s'?", suggestion->best);
    return suggestion->best != NULL;
}

bool suggest_from(Job *job, const char *word, const Interner *candidates) {
    Suggestion suggestion = suggestion_for(job, word);
    for (uint32_t id = 0; suggestion_is_wanted(&suggestion) && id < candidates->keys.count; id++)
        suggestion_offer(&suggestion, interned(candidates, id));
    return suggestion_hint(&suggestion);
}
