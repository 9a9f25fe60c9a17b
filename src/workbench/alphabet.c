#include "workbench/alphabet.h"

#include "base/limits.h"
#include "workbench/word.h"

#include <stdlib.h>
#include <string.h>

typedef VEC(SymbolSet) Sets;

static void add_used_sets(Arena *arena, Sets *sets, const Grammar *grammar) {
    for (size_t variable = 0; grammar && variable < grammar->variables.count; variable++)
        EACH_TARGET (number, grammar->rewrites_of, variable)
            if (grammar->rewrites.items[*number].length)
                PUSH(arena, *sets, grammar->terminals.items[grammar->rewrites.items[*number].terminal]);
}

// The symbols at which some set starts or stops, in order.
static Indexes find_borders(Arena *arena, Sets sets) {
    Indexes borders = {0};
    EACH (set, sets)
        EACH (range, *set) {
            PUSH(arena, borders, range->first);
            PUSH(arena, borders, range->last + 1);
        }
    PUSH(arena, borders, LAST_CODE_POINT + 1);
    sort_array(borders.items, borders.count, sizeof(uint32_t), compare_uint32);
    size_t kept = 0;
    EACH (border, borders)
        if (!kept || *border != borders.items[kept - 1])
            borders.items[kept++] = *border;
    borders.count = kept;
    return borders;
}

// Colours the stretch after each border, so that two have the same colour when the same sets hold them; 0 for none.
static uint32_t *colour_stretches(Indexes borders, Sets sets, Budget *budget, size_t *colour_count) {
    uint32_t *colours = NEW_ARRAY(budget->arena, uint32_t, borders.count);
    Indexes split_into = {0}; // by colour: what its part inside the latest set that met it became
    PUSH(budget->arena, split_into, 0);
    EACH (set, sets) {
        size_t first_new = split_into.count;
        EACH (range, *set) {
            const uint32_t *border =
                bsearch(&range->first, borders.items, borders.count, sizeof(uint32_t), compare_uint32);
            for (; *border <= range->last && budget_spend(budget, 1); border++) {
                uint32_t *colour = &colours[border - borders.items];
                if (split_into.items[*colour] < first_new) {
                    split_into.items[*colour] = (uint32_t)split_into.count;
                    PUSH(budget->arena, split_into, 0);
                }
                *colour = split_into.items[*colour];
            }
        }
    }
    *colour_count = split_into.count;
    return colours;
}

static Alphabet character_classes(const Grammar *first, const Grammar *second, Budget *budget) {
    Arena *arena = budget->arena;
    Sets sets = {0};
    add_used_sets(arena, &sets, first);
    add_used_sets(arena, &sets, second);
    Indexes borders = find_borders(arena, sets);
    size_t colour_count;
    const uint32_t *colours = colour_stretches(borders, sets, budget, &colour_count);
    uint32_t *class_after = NEW_ARRAY(arena, uint32_t, colour_count); // by colour, its class plus one
    Alphabet alphabet = {0};
    for (size_t i = 0; borders.items[i] <= LAST_CODE_POINT; i++) {
        if (!colours[i])
            continue;
        if (!class_after[colours[i]]) {
            PUSH(arena, alphabet.classes, (SymbolClass){0});
            class_after[colours[i]] = (uint32_t)alphabet.classes.count;
        }
        Letters letters = {{borders.items[i], borders.items[i + 1] - 1}, class_after[colours[i]] - 1};
        PUSH(arena, alphabet.letters, letters);
        PUSH(arena, alphabet.classes.items[letters.class].members, letters.symbols);
        alphabet.classes.items[letters.class].size += letters.symbols.last - letters.symbols.first + 1;
    }
    EACH (class, alphabet.classes)
        class->symbol[0] = class->symbol[1] = plainest_symbol(class->members);
    return alphabet;
}

typedef struct {
    Token token;
    uint32_t side, symbol;
} SidedToken;

static int compare_words(const void *left, const void *right) {
    const Token *a = left, *b = right;
    int order = memcmp(a->word, b->word, least_of(a->length, b->length));
    return order ? order : (a->length > b->length) - (a->length < b->length);
}

static Alphabet token_classes(const Grammar *first, const Grammar *second, Arena *arena) {
    VEC(SidedToken) tokens = {0};
    for (uint32_t side = 0; side < (second ? 2 : 1); side++) {
        const Spec *spec = (side ? second : first)->source->spec;
        for (uint32_t symbol = 0; symbol < spec->tokens.count; symbol++)
            PUSH(arena, tokens, (SidedToken){spec->tokens.items[symbol], side, symbol});
    }
    sort_array(tokens.items, tokens.count, sizeof(SidedToken), compare_words);
    Alphabet alphabet = {0};
    EACH (token, tokens) {
        if (token == tokens.items || compare_words(token - 1, token))
            PUSH(arena, alphabet.classes, (SymbolClass){.size = 1, .symbol = {NONE, NONE}});
        uint32_t class = (uint32_t)alphabet.classes.count - 1;
        alphabet.classes.items[class].symbol[token->side] = token->symbol;
        if (!token->side)
            PUSH(arena, alphabet.letters, (Letters){{token->symbol, token->symbol}, class});
    }
    return alphabet;
}

Alphabet alphabet_of(const Grammar *first, const Grammar *second, Budget *budget) {
    return first->source->spec->input == INPUT_TOKENS ? token_classes(first, second, budget->arena)
                                                      : character_classes(first, second, budget);
}

void alphabet_thin_out(Alphabet *alphabet, Arena *arena) {
    Alphabet thin = {0};
    EACH (letters, alphabet->letters) {
        const SymbolClass *class = &alphabet->classes.items[letters->class];
        if (class->size <= LIMIT_LISTED_CLASS) {
            PUSH(arena, thin.letters, *letters);
            continue;
        }
        SymbolSet members = class->members;
        uint32_t kept[] = {members.items[0].first, class->symbol[0], members.items[members.count - 1].last};
        for (size_t i = 0; i < LENGTH_OF(kept); i++)
            if (kept[i] >= letters->symbols.first && kept[i] <= letters->symbols.last && (!i || kept[i] != kept[i - 1]))
                PUSH(arena, thin.letters, (Letters){{kept[i], kept[i]}, letters->class});
    }
    alphabet->letters = thin.letters;
}
