// What `zgc check` says about the tables: their sizes, and the engine's cost.
#include "automaton/report.h"
#include "runtime/logspace/logspace.h"

static void describe_stream_engine(Text *out, const Recognizer *recognizer) {
    const zg_grammar *grammar = &recognizer->grammar;
    bool has_conflicts = grammar->stream.has_conflicts;
    text_printf(out, "engine: stream, with an automaton of %u states%s; logspace when memory is short\n",
                grammar->stream.state_count - 1,
                has_conflicts && !grammar->counters.declared ? "; chart when that is cheaper" : "");
    if (!has_conflicts) {
        text_puts(out, zg_has_views(grammar) ? "cost: linear for each view\n" : "cost: linear on every input\n");
        return;
    }
    text_puts(out, "cost: linear while the first guess holds or few parses are alive at once; polynomial at worst\n");
    report_conflicts(out, recognizer->automaton);
}

static void describe_logspace_engine(Text *out, const zg_grammar *grammar) {
    size_t part_count = 0;
    for (size_t name = 0; grammar->logspace.part_of && name < grammar->normal.name_count; name++)
        part_count += grammar->logspace.part_of[name] != 0;
    text_printf(out, "logspace method: replay%s",
                grammar->stream.has_conflicts ? " while forks are short, and else divide and conquer"
                                              : ", in polynomial time");
    if (part_count)
        text_printf(out, ", which can run %zu of the names", part_count);
    text_printf(out, "\nlogspace workspace: at most %zu bytes\n", zg_logspace_size(grammar, UINT32_MAX));
}

void recognizer_describe(Text *out, const Recognizer *recognizer) {
    const zg_grammar *grammar = &recognizer->grammar;
    if (grammar->machine.move_start) {
        text_puts(out, "engine: chart, over the machine's configurations; the other two can't run it\n"
                       "cost: linear in the configurations that are reached, and with a stack cubic at worst\n");
        return;
    }
    text_printf(out, "normal form: %zu names, %zu rules, %u classes of symbols, %zu periods\n",
                recognizer->cnf->names.count, recognizer->cnf->rules.count, grammar->alphabet.class_count - ZG_END - 1,
                recognizer->period_count);
    if (recognizer->counters.count)
        text_printf(out, "counting: %u carried by the engines, %u determined by the letters\n",
                    grammar->counters.declared, grammar->counters.letter_count);
    describe_stream_engine(out, recognizer);
    if (recognizer->captured.count)
        text_printf(out, "nodes: %s\n",
                    recognizer->deriver ? "at the end of the input, which is kept, as a cycle can read nothing"
                    : grammar->stream.has_conflicts ? "as the input is read, but for where parses fork"
                                                    : "as the input is read");
    if (zg_has_views(grammar))
        text_puts(out, "views: the engine runs once for each count of sweeps and each placing of the flips\n");
    describe_logspace_engine(out, grammar);
}

void recognizer_list_states(Text *out, const Recognizer *recognizer) {
    if (recognizer->automaton)
        report_states(out, recognizer->automaton);
    else
        text_puts(out, "states: none, as the stream engine can't run it\n");
}
