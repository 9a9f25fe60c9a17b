// The run of a machine with no grammar, from the facts that the runtime has kept.
#include "workbench/explain/explainer.h"

#include "base/limits.h"
#include "runtime/core/memory.h"
#include "runtime/machine/closure.h"
#include "tables/tables.h"

// From the last to the first. A fact may be used again and again, so a run can be far longer than the list of facts.
static bool trace_back(const Explainer *explainer, const Recognizer *recognizer, const zg_closure *closure,
                       uint32_t last, Indexes *moves) {
    Indexes pending = {0};
    PUSH(explainer->arena, pending, last);
    while (pending.count && budget_spend(explainer->budget, 4)) {
        const zg_fact *fact = zg_fact_at(closure, pending.items[--pending.count]);
        if (fact->before)
            PUSH(explainer->arena, pending, fact->before);
        if (fact->pop)
            PUSH(explainer->arena, pending, fact->pop);
        else if (fact->before && recognizer->origin_of_move[fact->move] != NONE)
            PUSH(explainer->arena, *moves, recognizer->origin_of_move[fact->move]);
        if (moves->count > LIMIT_DERIVATION)
            return budget_stop(explainer->budget, "it is too long to show");
    }
    return !explainer->budget->stopped;
}

bool explain_by_closure(Job *job, const Explainer *explainer) {
    Explanation *explanation = explainer->explanation;
    const Recognizer *recognizer = recognizer_build(job, explanation->spec, RECOG_AUTO);
    if (!recognizer)
        return false;
    zg_task task;
    zg_closure closure;
    zg_input input = {(const unsigned char *)explanation->input.text, .size = explanation->input.length};
    zg_task_open(&task, &recognizer->grammar,
                 &(recog_options){.memory_limit = explainer->budget->memory, .step_limit = explainer->budget->steps});
    uint32_t last = zg_close(&closure, &task, &input);
    take_verdict(explanation, task.status);
    Indexes moves = {0};
    if (task.status == RECOG_ACCEPT && trace_back(explainer, recognizer, &closure, last, &moves)) {
        indexes_reverse(moves, 0);
        explanation->first.run = run_of_moves(explainer->arena, explanation->spec, moves);
        explanation->is_ambiguous = ANSWER_UNDECIDED;
    } else if (task.status == RECOG_ACCEPT) {
        explanation->verdict = ANSWER_UNDECIDED;
        explanation->reason =
            arena_printf(explainer->arena, "it is accepted, but no run was found: %s", explainer->budget->stopped);
    }
    zg_release_all(&task);
    return true;
}
