// What the logspace engine knows of each name beforehand.
#include "analysis/facts.h"
#include "tables/tables.h"

static void add_profiles(Recognizer *recognizer, zg_logspace_tables *tables) {
    Arena *arena = recognizer->arena;
    const Cnf *cnf = recognizer->cnf;
    const zg_name *all_sets = outer_symbols(arena, cnf, recognizer->alphabet);
    const zg_lengths *all_lengths = name_lengths(arena, cnf, recognizer->alphabet, all_sets);
    uint32_t *profile_of = NEW_ARRAY(arena, uint32_t, cnf->names.count);
    Interner profiles = {.arena = arena};
    VEC(zg_lengths) lengths = {0};
    VEC(zg_name) sets = {0};
    for (size_t name = 0; name < cnf->names.count; name++) {
        struct {
            zg_lengths lengths;
            zg_name sets;
        } profile = {all_lengths[name], all_sets[name]};
        if ((profile_of[name] = intern(&profiles, &profile, sizeof profile)) < lengths.count)
            continue;
        PUSH(arena, lengths, profile.lengths);
        PUSH(arena, sets, profile.sets);
    }
    tables->profile_of =
        add_indexes(recognizer, "profile_of", "by name, its row in the next two", profile_of, cnf->names.count);
    tables->lengths =
        add_table(recognizer, STRUCT_TABLE(zg_lengths, uint32_t, "name_lengths",
                                           "shortest, longest, residue, stride, level, long first and last, list",
                                           lengths.items, lengths.count));
    tables->names = add_table(recognizer, STRUCT_TABLE(zg_name, uint32_t, "names",
                                                       "the sets: first, last, before, after", sets.items, sets.count));
}

void build_logspace_tables(Recognizer *recognizer) {
    const Cnf *cnf = recognizer->cnf;
    size_t count = cnf->names.count;
    zg_logspace_tables *tables = &recognizer->grammar.logspace;
    add_profiles(recognizer, tables);
    const uint8_t *contexts = name_contexts(recognizer->arena, cnf);
    if (contexts)
        tables->contexts = add_table(recognizer, (Table){"uint8_t", "contexts", "how each name can contain each other",
                                                         1, count, contexts, count, .labels = recognizer->labels});
    tables->longest_scope_chain = longest_scope_chain(recognizer->arena, cnf);
}
