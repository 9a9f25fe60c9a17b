// Chooses between a lexer and plain rules.
#include "words/words.h"

#include "words/lexer.h"

// Messages should speak of the rules and counters that were written. A copy of a counter has that one's span.
static const Spec *with_written_names(Arena *arena, const Spec *plain) {
    Spec *shown = spec_with_own_rules(arena, plain);
    EACH (rule, shown->rules)
        rule->name = rule->variant_of ? plain->rules.items[rule->variant_of - 1].name : rule->name;
    shown->counters = spec_like(arena, plain)->counters;
    EACH (counter, shown->counters)
        for (const Counter *earlier = shown->counters.items; earlier < counter; earlier++)
            counter->name = earlier->span.offset == counter->span.offset ? earlier->name : counter->name;
    return shown;
}

const Spec *spec_for_engines(Job *job, const Spec *spec, bool has_nodes) {
    const Spec *plain =
        spec->skip ? lexing_of(job->arena, has_nodes ? spec : spec_without_captures(job->arena, spec)).spec : NULL;
    plain = plain ? plain : spec_without_words(job, spec, has_nodes);
    return plain ? with_written_names(job->arena, plain) : NULL;
}
