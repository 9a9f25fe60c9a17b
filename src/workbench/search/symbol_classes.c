#include "workbench/search/symbol_classes.h"

#include "base/limits.h"
#include "syntax/partition.h"
#include "workbench/search/word.h"

#include <string.h>

typedef VEC(SymbolSet) Sets;

static void add_used_sets(Arena *arena, Sets *sets, const BinaryForm *form) {
    for (size_t variable = 0; form && variable < form->variables.count; variable++)
        EACH_TARGET (number, form->rewrites_of, variable)
            if (form->rewrites.items[*number].length)
                PUSH(arena, *sets, form->terminals.items[form->rewrites.items[*number].terminal]);
}

static SymbolClasses character_classes(const BinaryForm *first, const BinaryForm *second, Budget *budget) {
    Arena *arena = budget->arena;
    Sets sets = {0};
    add_used_sets(arena, &sets, first);
    add_used_sets(arena, &sets, second);
    Partition partition = partition_symbols(arena, sets.items, sets.count, budget->steps);
    SymbolClasses alphabet = {0};
    if (!budget_spend(budget, partition.work))
        return alphabet;
    for (const Stretch *stretch = partition.stretches.items; stretch->first <= LAST_CODE_POINT; stretch++) {
        if (!stretch->class_id)
            continue;
        if (stretch->class_id > alphabet.classes.count)
            PUSH(arena, alphabet.classes, (SymbolClass){0});
        Letters letters = {{stretch->first, stretch[1].first - 1}, stretch->class_id - 1};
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

static SymbolClasses token_classes(const BinaryForm *first, const BinaryForm *second, Arena *arena) {
    VEC(SidedToken) tokens = {0};
    for (uint32_t side = 0; side < (second ? 2 : 1); side++) {
        const Spec *spec = (side ? second : first)->grammar->spec;
        for (uint32_t symbol = 0; symbol < spec->tokens.count; symbol++)
            PUSH(arena, tokens, (SidedToken){spec->tokens.items[symbol], side, symbol});
    }
    sort_array(tokens.items, tokens.count, sizeof(SidedToken), compare_words);
    SymbolClasses alphabet = {0};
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

SymbolClasses symbol_classes_of(const BinaryForm *first, const BinaryForm *second, Budget *budget) {
    return first->grammar->spec->input == INPUT_TOKENS ? token_classes(first, second, budget->arena)
                                                       : character_classes(first, second, budget);
}

void symbol_classes_thin_out(SymbolClasses *alphabet, Arena *arena) {
    SymbolClasses thin = {0};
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
