// The paper's t-normal form: every derivation branches t ways at each of n levels, so all have one bracket pattern.
// A nonterminal is copied to each level on which it is used. Fillers, which derive only the empty word, make up for
// missing branches and levels.
#include "base/limits.h"
#include "convert/forms.h"

#define FILLER NONE

typedef struct {
    uint32_t nonterminal, level;
} Copy;

typedef struct {
    const Grammar *sections;
    size_t width; // t
    Arena *arena;
    Grammar *grammar;
    Interner copies; // copy i is nonterminal i
    Items items;
    size_t item_count;
} Leveler;

static uint32_t copy_at(Leveler *leveler, uint32_t nonterminal, uint32_t level) {
    Grammar *grammar = leveler->grammar;
    uint32_t id = intern(&leveler->copies, &(Copy){nonterminal, level}, sizeof(Copy));
    if (id == grammar->nonterminals.count) {
        Naming name = naming_of(leveler->sections, nonterminal == FILLER ? leveler->sections->start : nonterminal);
        const char *stem = nonterminal == FILLER ? "filler" : name.stem;
        grammar_add_nonterminal(leveler->arena, grammar,
                                (Naming){stem, arena_printf(leveler->arena, "V%u", level), name.span});
    }
    return id;
}

static void add_copy(Leveler *leveler, uint32_t nonterminal, uint32_t level) {
    PUSH(leveler->arena, leveler->items, name_item(copy_at(leveler, nonterminal, level)));
}

static void add_production(Leveler *leveler, uint32_t head, Copy copy, const Production *production) {
    size_t count = count_names(production->items);
    bool branches = count > 1 || (copy.nonterminal == FILLER && copy.level);
    leveler->items.count = 0;
    EACH (item, production->items) {
        if (item->kind == ITEM_NAME)
            add_copy(leveler, item->nonterminal, copy.level - branches);
        else if (item->kind == ITEM_SYMBOL)
            PUSH(leveler->arena, leveler->items, *item);
    }
    while (branches && leveler->items.count < leveler->width)
        add_copy(leveler, FILLER, copy.level - 1);
    if (!branches && !count && copy.level)
        add_copy(leveler, FILLER, copy.level);
    grammar_add_production(leveler->arena, leveler->grammar, head, leveler->items.items, leveler->items.count,
                           production_effect(production));
    leveler->item_count += leveler->items.count;
}

static bool is_too_large(const Leveler *leveler) {
    return grammar_is_too_large(leveler->grammar) || leveler->item_count > LIMIT_PRODUCTIONS;
}

// A pattern that is too long for a machine is given by its recurrence.
static void write_comment(Text *out, uint32_t levels, size_t width) {
    text_printf(out, "# t-normal form with n = %u and t = %zu; a rule whose name has _Vi is on level i\n", levels,
                width);
    const char *pattern = " [ ]";
    for (size_t level = 0, length = 2; level < levels; level++) {
        length = 2 + length * width;
        if (length > LIMIT_TAPES) {
            text_printf(out, "# pattern p(%u), where p(0) is [ ] and p(i + 1) is %zu copies of p(i) inside [ ]\n",
                        levels, width);
            return;
        }
        Text longer = {.arena = out->arena};
        for (size_t i = 0; i < width; i++)
            text_puts(&longer, pattern);
        pattern = arena_printf(out->arena, " [%s ]", longer.data);
    }
    text_printf(out, "# pattern%s\n", pattern);
}

Spec *in_t_normal_form(Job *job, const Spec *ultralinear, Text *comment) {
    Arena *arena = job->arena;
    const Grammar *sections = grammar_in_sections(job, ultralinear);
    if (!sections)
        return NULL;
    Leveler leveler = {sections, 1, arena, grammar_new(arena, ultralinear), .copies.arena = arena};
    EACH (production, sections->productions)
        if (count_names(production->items) > leveler.width)
            leveler.width = production_parts(production).count;
    uint32_t levels = measure_branching(arena, sections)[sections->start].depth;
    for (uint32_t head = copy_at(&leveler, sections->start, levels); head < leveler.grammar->nonterminals.count;
         head++) {
        Copy copy = *(const Copy *)interned(&leveler.copies, head);
        if (copy.nonterminal == FILLER)
            add_production(&leveler, head, copy, &(Production){0});
        else
            EACH_TARGET (index, sections->productions_of, copy.nonterminal)
                if (!is_too_large(&leveler))
                    add_production(&leveler, head, copy, &sections->productions.items[*index]);
        if (is_too_large(&leveler)) {
            grammar_report_size(job, leveler.grammar, "giving every derivation the same levels");
            return NULL;
        }
    }
    write_comment(comment, levels, leveler.width);
    grammar_index_productions(arena, leveler.grammar);
    return grammar_to_spec(arena, leveler.grammar);
}
