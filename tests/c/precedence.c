// precedence SPEC: prints the flat grammar's levels. Each line is a production of a rule or a group: its head, its
// level, and after a colon the level of each symbol in it.
#include "flat/grammar.h"
#include "read/read.h"
#include "syntax/spelling.h"

static void print_levels(const Grammar *grammar) {
    EACH (level, grammar->spec->precedences)
        puts(associativity_names[level->associativity]);
    EACH (production, grammar->productions) {
        const Nonterminal *head = &grammar->nonterminals.items[production->head];
        printf("%s %u:", head->origin ? "()" : grammar->spec->rules.items[head->rule].name, production->precedence);
        EACH (item, production->items)
            if (item->kind == ITEM_SYMBOL)
                printf(" %u", item->precedence);
        putchar('\n');
    }
}

int main(int count, char **arguments) {
    Arena arena = {0};
    Job job = {.arena = &arena, .messages = stderr};
    const Spec *spec = count == 2 ? read_spec(&job, arguments[1], (ReadOptions){0}) : NULL;
    const Grammar *grammar = spec ? grammar_from_spec(&job, spec) : NULL;
    if (grammar)
        print_levels(grammar);
    arena_free(&arena);
    return grammar ? 0 : 2;
}
