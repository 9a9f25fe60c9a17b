// Times Bison's parser and zgc's recognizer on the same sentences, and prints "TOKENS BISON-SECONDS ZGC-SECONDS".
// Standard input has the sentences, one a line, as indexes into the two arrays of tokens.
#include "recog.h"
#include "rounds.h"

#include <stdio.h>
#include <stdlib.h>

enum { MOST_TOKENS = 1 << 22 };

extern const int bison_tokens[];
extern const recog_token zgc_tokens[];
int yyparse(const int **next);

// Each sentence is followed by Bison's end of input, a zero, which zgc is not given.
typedef struct {
    int for_bison[MOST_TOKENS];
    recog_token for_zgc[MOST_TOKENS];
    size_t starts[MOST_TOKENS], count;
} Sentences;

int yylex(const int **next) {
    return *(*next)++;
}

void yyerror(const int **next, const char *message) {
    (void)next;
    (void)message;
}

static int bison_accepts(const Sentences *sentences, size_t i) {
    const int *next = sentences->for_bison + sentences->starts[i];
    return !yyparse(&next);
}

static int zgc_accepts(const Sentences *sentences, size_t i) {
    size_t start = sentences->starts[i], length = sentences->starts[i + 1] - start - 1;
    return recog_run_tokens(sentences->for_zgc + start, length, NULL, NULL) == RECOG_ACCEPT;
}

// Bison settles conflicts for good, so it rejects some sentences of the grammar. Those are left out.
static void add_if_bison_accepts(Sentences *sentences, char *line) {
    size_t size = sentences->starts[sentences->count];
    for (char *end; size + 2 < MOST_TOKENS; line = end, size++) {
        unsigned long token = strtoul(line, &end, 10);
        if (end == line) {
            sentences->for_bison[size] = 0;
            if (bison_accepts(sentences, sentences->count))
                sentences->starts[++sentences->count] = size + 1;
            return;
        }
        sentences->for_bison[size] = bison_tokens[token];
        sentences->for_zgc[size] = zgc_tokens[token];
    }
}

static bool accepts_all(const Sentences *sentences, int accepts(const Sentences *, size_t)) {
    for (size_t i = 0; i < sentences->count; i++)
        if (!accepts(sentences, i)) {
            fprintf(stderr, "sentence %zu is rejected\n", i);
            return false;
        }
    return true;
}

static bool bison_accepts_all(const void *sentences) {
    return accepts_all(sentences, bison_accepts);
}

static bool zgc_accepts_all(const void *sentences) {
    return accepts_all(sentences, zgc_accepts);
}

int main(void) {
    Sentences *sentences = calloc(1, sizeof *sentences);
    if (!sentences)
        return 2;
    char *line = NULL;
    for (size_t capacity = 0; getline(&line, &capacity, stdin) > 0;)
        add_if_bison_accepts(sentences, line);
    Entrant entrants[] = {{"Bison", bison_accepts_all, 0}, {"zgc", zgc_accepts_all, 0}};
    run_rounds(entrants, 2, sentences);
    printf("%zu %f %f\n", sentences->starts[sentences->count] - sentences->count, entrants[0].seconds,
           entrants[1].seconds);
    free(line);
    free(sentences);
    return 0;
}
