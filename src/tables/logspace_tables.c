// What the logspace engine knows of each name beforehand.
#include "analysis/facts.h"
#include "tables/tables.h"

void build_logspace_tables(Recognizer *recognizer) {
    const Cnf *cnf = recognizer->cnf;
    size_t count = cnf->names.count;
    zg_logspace_tables *tables = &recognizer->grammar.logspace;
    Table lengths = STRUCT_TABLE(
        zg_lengths, uint32_t, "name_lengths", "shortest, longest, residue, stride, level, long first and last, list",
        name_lengths(recognizer->arena, cnf, recognizer->alphabet, recognizer->grammar.normal.names), count);
    lengths.labels = recognizer->labels;
    tables->lengths = add_table(recognizer, lengths);
    const uint8_t *contexts = name_contexts(recognizer->arena, cnf);
    if (contexts)
        tables->contexts = add_table(recognizer, (Table){"uint8_t", "contexts", "how each name can contain each other",
                                                         1, count, contexts, count, .labels = recognizer->labels});
    tables->longest_scope_chain = longest_scope_chain(recognizer->arena, cnf);
}
