// The code for one shift, one reduction, or the step after a name; and the tests that choose in a fork.
#include "automaton/report.h"
#include "emit/code/coder.h"
#include "runtime/stream/automaton.h"

static const LrState *state_at(const Coder *coder, uint32_t state) {
    return &coder->automaton->states.items[state];
}

static Guard checks_of_state(const Coder *coder, uint32_t state) {
    return checks_in_row(coder->out->arena, coder->automaton, state_at(coder, state)->bounds[BOUND_OF_ALL]);
}

bool changes_nothing(const Coder *coder, const LrState *from, const Transition *transition) {
    return !transition->pops && !transition->pushes && !transition->effect && !transition->digit &&
           from->bounds[BOUND_OF_ALL] == state_at(coder, transition->target)->bounds[BOUND_OF_ALL];
}

static void require_depth(Coder *coder, uint32_t depth, const char *failure) {
    if (depth && coder->may_lack_entries)
        give_up_if(coder, arena_printf(coder->out->arena, "top - stack < %u", depth), failure);
}

static void add_counts(Registers *registers, const Transition *transition) {
    add_effect_in_code(registers, transition->effect);
    if (transition->digit)
        add_growth(registers, transition);
}

static void prepare_push(Registers *registers, uint32_t state, const Transition *transition) {
    Coder *coder = registers->coder;
    if (state != ANY_STATE) {
        if (transition->pops)
            require_checks(registers,
                           checks_before_push(coder->out->arena, coder->automaton, state_at(coder, state), transition));
        else
            give_up_if(coder, "top == stack_end", registers->failure);
        summarize_push(registers, state_at(coder, transition->pushed ? transition->pushed : state));
    }
    begin_frame(registers);
}

// A position counts symbols.
static void emit_advance(Coder *coder) {
    code_line(coder, coder->is_in_multibyte_case ? "at += symbol.size;" : "at++;");
    if (coder->is_in_multibyte_case && coder->grammar->stream.sizing)
        code_line(coder, "origin -= symbol.size - 1;");
}

// Its guard has been tested, which without a push, pop or digit says all about its target.
static void emit_shift(Coder *coder, uint32_t state, const Transition *transition, const char *failure) {
    Registers registers = registers_for(coder, state, failure);
    require_depth(coder, transition->pops, failure);
    pop_frames(&registers, transition->pops);
    if (transition->pushes)
        prepare_push(&registers, state, transition);
    add_counts(&registers, transition);
    if (transition->pops || transition->pushes || transition->digit)
        require_checks(&registers, checks_of_state(coder, transition->target));
    if (transition->digit)
        require_claim(&registers, state_at(coder, transition->target));
    commit_registers(&registers);
    if (transition->digit && transition->digit < ZG_OFFSET_DIGIT)
        code_line(coder, "field %s= growth;", transition->digit == ZG_FIRST_DIGIT ? "" : "+");
    if (transition->pops)
        code_line(coder, "top -= %u;", transition->pops);
    if (transition->pushes)
        note_push_in_code(coder);
    note_digit_in_code(coder, transition);
    if (transition->pushed)
        code_line(coder, "*top++ = %u;", transition->pushed);
    else if (transition->pushes)
        code_line(coder, "*top++ = %s;", state_as_code(coder, state));
    if (transition->is_empty)
        code_line(coder, "reduced_at = NULL;");
    else
        emit_advance(coder);
    emit_jump(coder, state, transition->target);
}

// It pops all but the entry where the name began. The first reduction at a place notes where to go back to.
static void emit_reduction(Coder *coder, uint32_t state, const Reduction *reduction, const char *failure) {
    Registers registers = registers_for(coder, state, failure);
    uint32_t column = coder->automaton->columns.of_name[reduction->name];
    uint32_t scope = coder->automaton->network->rules->names.items[reduction->name].scope;
    intern(&coder->columns, &column, sizeof column);
    require_depth(coder, reduction->depth, failure);
    require_room_for_node(coder, reduction, failure);
    pop_frames(&registers, reduction->depth - 1);
    add_effect_in_code(&registers, reduction->effect);
    if (scope)
        leave_scope_in_code(&registers, scope);
    if (coder->follows_symbol[state] && coder->follows_name[state])
        code_line(coder, "if (reduced_at != at)");
    if (coder->follows_symbol[state])
        code_line(coder, "%sZG_BEFORE_REDUCING(%s);", coder->follows_name[state] ? "    " : "",
                  state_as_code(coder, state));
    commit_registers(&registers);
    if (reduction->depth > 1)
        code_line(coder, "top -= %u;", reduction->depth - 1);
    note_node_in_code(coder, reduction);
    code_line(coder, "goto reduced_%u;", column);
}

void emit_way_if(Coder *coder, uint32_t state, Way way, const char *condition, const char *failure) {
    if (condition) {
        code_line(coder, "if (%s) {", condition);
        coder->indent++;
    }
    coder->tested = condition;
    if (way.transition)
        emit_shift(coder, state, way.transition, failure);
    else
        emit_reduction(coder, state, way.reduction, failure);
    coder->tested = NULL;
    if (condition) {
        coder->indent--;
        code_line(coder, "}");
    }
}

// That its own guard holds, and no competing way's. False if one of those is always open.
static bool condition_for(Coder *coder, const Guard *guards, size_t count, size_t chosen, Text *condition) {
    Registers registers = registers_for(coder, ANY_STATE, NULL);
    text_puts(condition, guards[chosen].count ? guard_as_code(&registers, guards[chosen]) : "");
    for (size_t i = 0; i < count; i++) {
        if (i == chosen ||
            guards_exclude(coder->automaton, guards[chosen], guards[i], coder->grammar->stream.has_conflicts))
            continue;
        if (!guards[i].count)
            return false;
        text_printf(condition, "%s!(%s)", condition->length ? " && " : "", guard_as_code(&registers, guards[i]));
    }
    return true;
}

void emit_fork(Coder *coder, uint32_t state, Fork fork, const char *failure) {
    Arena *arena = coder->out->arena;
    Guard *guards = NEW_ARRAY(arena, Guard, fork.count);
    for (size_t i = 0; state != ANY_STATE && i < fork.count; i++) {
        const Transition *shift = fork.items[i].transition;
        if (fork.count > 1 || (shift && !changes_nothing(coder, state_at(coder, state), shift)))
            guards[i] = guard_of(arena, coder->automaton, state_at(coder, state), fork.items[i]);
    }
    for (size_t i = 0; i < fork.count; i++) {
        Text condition = {.arena = arena};
        if (!condition_for(coder, guards, fork.count, i, &condition))
            continue;
        emit_way_if(coder, state, fork.items[i], condition.length ? text_string(&condition) : NULL, failure);
        if (!condition.length)
            return;
    }
    code_line(coder, "%s;", failure);
}

// A state's own steps trust that it is viable, if they leave its bounds as they are or pass a run.
static bool trusts_its_bounds(const Coder *coder, uint32_t state) {
    const zg_counting *counting = coder->grammar->stream.counting;
    EACH (transition, state_at(coder, state)->transitions)
        if (transition->column < coder->automaton->columns.first_name &&
            changes_nothing(coder, state_at(coder, state), transition))
            return true;
    return counting && counting[state].loop;
}

// The entry where the name began is on top. To push that state again is to leave it there.
static void emit_go_to(Coder *coder, const Transition *transition) {
    Registers registers = registers_for(coder, ANY_STATE, "goto stop");
    const Columns *columns = &coder->automaton->columns;
    uint32_t pops = transition->pops + !transition->pushes;
    note_what_name_leaves(&registers, columns->names.items[transition->column - columns->first_name]);
    require_depth(coder, transition->pops ? pops : 0, registers.failure);
    pop_frames(&registers, pops);
    add_counts(&registers, transition);
    if (trusts_its_bounds(coder, transition->target))
        require_checks(&registers, checks_of_state(coder, transition->target));
    commit_registers(&registers);
    if (pops)
        code_line(coder, "top -= %u;", pops);
    emit_goto(coder, transition->target);
}

void emit_after_name(Coder *coder, uint32_t column) {
    Arena scratch = {0};
    Interner moves = {.arena = &scratch};
    Edges states = {0};
    for (uint32_t state = ZG_START_STATE; state < coder->automaton->states.count; state++) {
        Transitions fork = transitions_on(coder->automaton, state_at(coder, state), column);
        if (fork.count != 1)
            continue;
        Transition move = *fork.items;
        move.pushes = move.pushes != ZG_NO_PUSH;
        move.precedence = 0;
        PUSH(&scratch, states, (Edge){intern(&moves, &move, sizeof move), state});
    }
    Graph states_of = graph_from_edges(&scratch, moves.keys.count, states);
    const Columns *columns = &coder->automaton->columns;
    Text name = {.arena = &scratch};
    text_puts(&name, "after ");
    print_called_name(&name, coder->automaton, columns->names.items[column - columns->first_name]);
    text_printf(coder->out, "reduced_%u: %s\n", column, as_comment(&scratch, text_string(&name)));
    code_line(coder, "switch (top[-1]) {");
    for (uint32_t i = 0; i < moves.keys.count; i++) {
        emit_numbered_labels(
            coder, (Indexes){states_of.targets + states_of.first[i], states_of.first[i + 1] - states_of.first[i], 0});
        coder->indent++;
        emit_go_to(coder, interned(&moves, i));
        coder->indent--;
    }
    code_line(coder, "}");
    code_line(coder, "goto stop;");
    arena_free(&scratch);
}
