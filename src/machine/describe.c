// Names a spec's class as Ibarra and McQuillan do, and looks up the bounds that their paper gives for it.
#include "machine/describe.h"

#include "machine/determinism.h"
#include "machine/lower.h"
#include "machine/paths.h"
#include "machine/steps/steps.h"
#include "syntax/print.h"
#include "syntax/ultralinear.h"

#include <math.h>
#include <string.h>

// How a bound grows with n: at most like n^degree, like c^(n^degree), or faster.
typedef struct {
    enum { POLYNOMIAL, EXPONENTIAL, FASTER } kind;
    double degree;
    double value; // of a constant, which is a polynomial of degree 0
} Growth;

static bool is_constant(Growth growth) {
    return growth.kind == POLYNOMIAL && growth.degree == 0;
}

static Growth growth_of_power(Growth base, Growth exponent) {
    if (is_constant(exponent) && exponent.value == 0)
        return (Growth){.value = 1};
    if (is_constant(base) && (is_constant(exponent) || base.value <= 1))
        return (Growth){.value = base.value <= 1 ? 1 : pow(base.value, exponent.value)};
    if (is_constant(exponent))
        return (Growth){base.kind, base.kind == POLYNOMIAL ? base.degree * exponent.value : base.degree, 0};
    return (Growth){is_constant(base) && exponent.kind == POLYNOMIAL ? EXPONENTIAL : FASTER, exponent.degree, 0};
}

static Growth growth_of_step(BoundOp op, Growth a, Growth b) {
    if (op == BOUND_POWER)
        return growth_of_power(a, b);
    if (a.kind != b.kind)
        return a.kind > b.kind ? a : b;
    bool degrees_add = op == BOUND_MULTIPLY && a.kind == POLYNOMIAL;
    return (Growth){a.kind, degrees_add ? a.degree + b.degree : fmax(a.degree, b.degree),
                    op == BOUND_ADD ? a.value + b.value : a.value * b.value};
}

static Growth growth_of(Bound bound) {
    Growth stack[BOUND_STACK + 1] = {0}, *top = stack;
    EACH (step, bound) {
        if (step->op == BOUND_NUMBER || step->op == BOUND_LENGTH) {
            *++top = (Growth){POLYNOMIAL, step->op == BOUND_LENGTH, (double)step->number};
        } else if (step->op == BOUND_SQRT) {
            *top = (Growth){top->kind, top->kind == POLYNOMIAL ? top->degree / 2 : top->degree, sqrt(top->value)};
        } else {
            top--;
            *top = growth_of_step(step->op, top[0], top[1]);
        }
    }
    return *top;
}

// What the paper's results depend on.
typedef struct {
    bool has_counters, has_stack, is_finite_turn, is_deterministic, is_two_way, is_sweeping;
    bool has_free_head;
    uint32_t flips;
    Growth head_reversals;
} Traits;

static const char *space_bound(const Traits *traits) {
    Growth growth = traits->head_reversals;
    bool stays_finite_turn =
        traits->is_finite_turn && (is_constant(growth) || traits->is_sweeping || !traits->has_stack);
    bool is_dpda = traits->is_deterministic && !traits->has_counters && !traits->flips;
    if (growth.kind == POLYNOMIAL)
        return !stays_finite_turn ? "DSPACE(log^2 n)" : is_dpda ? "DLOG" : "NLOG, and so DSPACE(log^2 n)";
    if (stays_finite_turn)
        return is_dpda ? "DSPACE(log(n R(n))) for R(n) reversals" : "NSPACE(log(n R(n))) for R(n) reversals";
    if (growth.kind == EXPONENTIAL && growth.degree <= 1)
        return growth.degree <= 0.5 ? "DSPACE(n)" : "DSPACE(n^2)";
    return "DSPACE(log^2(n R(n))) for R(n) reversals";
}

static void describe_bounds(Text *out, const Traits *traits) {
    text_printf(out, "paper's space bound: %s\npaper's time bound: ", space_bound(traits));
    if (traits->head_reversals.kind != POLYNOMIAL)
        text_puts(out, traits->flips ? "none\n" : traits->has_counters ? "NP\n" : "P\n");
    else if (!traits->has_counters && is_constant(traits->head_reversals))
        text_printf(out, "P, within n^%u steps\n", 3 + traits->flips);
    else
        text_puts(out, "P\n");
}

// With polynomial counts, the configurations without their stacks are polynomially many.
static void describe_bounds_of_simulated(Text *out, const Machine *machine, const Traits *traits) {
    Growth reversals = growth_of(machine->growing_reversals);
    bool counts_are_polynomial = !traits->has_counters || growth_of(machine->max_count).kind == POLYNOMIAL;
    bool turns_are_polynomial =
        traits->head_reversals.kind == POLYNOMIAL && (!traits->has_counters || reversals.kind == POLYNOMIAL);
    bool is_in_np = turns_are_polynomial && (!traits->has_free_head || is_constant(reversals));
    const char *space =
        traits->has_counters
            ? (!traits->has_stack && counts_are_polynomial && turns_are_polynomial && is_constant(reversals) ? "NLOG"
                                                                                                             : "none")
        : traits->has_stack        ? "DSPACE(n^2)"
        : traits->is_deterministic ? "DLOG"
                                   : "NLOG";
    text_printf(out, "paper's space bound: %s\npaper's time bound: %s\n", space,
                counts_are_polynomial && turns_are_polynomial ? "P"
                : is_in_np                                    ? "NP"
                                                              : "none");
}

static void describe_grammar(Text *out, Job *job, const Spec *grammar) {
    if (spec_has_scopes(grammar)) {
        text_puts(out, "class: Z-grammar with scoped counters\npaper's bounds: none, as its models have no scopes\n");
        return;
    }
    Traits traits = {.has_counters = grammar->counters.count, .has_stack = true};
    traits.is_finite_turn = !grammar->skip && rule_without_level(job->arena, grammar) == NONE;
    static const char *const classes[2][2] = {
        {"context-free grammar (CFG), as strong as an NPDA",
         "ultralinear grammar (ULG), as strong as a finite-turn NPDA"},
        {"context-free grammar with counters (CFGC, Z-grammar), as strong as an NPCM",
         "ultralinear grammar with counters (ULGC), as strong as a finite-turn NPCM"}};
    text_printf(out, "class: %s\n", classes[traits.has_counters][traits.is_finite_turn]);
    describe_bounds(out, &traits);
}

static void describe_machine_class(Text *out, const Machine *machine, const Traits *traits) {
    static const char *const stores[2][2] = {{"FA", "CM"}, {"PDA", "PCM"}};
    text_puts(out, "class: ");
    if (machine->pattern)
        text_printf(out, "paired %zu-tape ", strlen(machine->pattern));
    if (traits->has_free_head) {
        text_puts(out, traits->is_sweeping ? "sweeping " : "");
    } else if (traits->is_two_way) {
        Growth growth = traits->head_reversals;
        if (growth.kind == POLYNOMIAL) {
            text_puts(out, is_constant(growth) ? "finite" : "poly");
        } else {
            text_putc(out, '(');
            print_bound(out, machine->head_reversals);
            text_putc(out, ')');
        }
        text_puts(out, traits->is_sweeping ? "-reversal sweeping " : "-reversal ");
    }
    if (traits->has_stack && traits->is_finite_turn)
        text_puts(out, "finite-turn ");
    if (traits->flips)
        text_printf(out, "%u-flip ", traits->flips);
    text_printf(out, "%s%c%s", traits->is_two_way ? "2" : "", traits->is_deterministic ? 'D' : 'N',
                stores[traits->has_stack][traits->has_counters]);
    if (traits->has_counters && machine->growing_reversals.count) {
        text_puts(out, " with (");
        print_bound(out, machine->growing_reversals);
        text_puts(out, ")-reversal counters");
    }
    text_putc(out, '\n');
}

static size_t line_of(Span span) {
    size_t line = 1;
    for (size_t i = 0; i < span.offset; i++)
        line += span.source->text[i] == '\n';
    return line;
}

static void describe_choice(Text *out, const Machine *machine, Choice choice) {
    if (!choice.first) {
        text_printf(out, "deterministic: %s\n", choice.is_known ? "yes" : "not known, as there are too many moves");
        return;
    }
    text_puts(out, "deterministic: no, state ");
    print_name(out, machine->states.items[choice.first->from].name);
    text_puts(out, " has a choice");
    if (choice.first->span.source && choice.second->span.source)
        text_printf(out, " between the moves on lines %zu and %zu", line_of(choice.first->span),
                    line_of(choice.second->span));
    text_putc(out, '\n');
}

// Without %turns the states may still bound the turns, or the stack itself, which shows in the machine's grammar.
static bool is_finite_turn(const Spec *spec) {
    if (spec->machine->turns != UNBOUNDED || most_changes(spec->machine, turns_stack) != UNBOUNDED)
        return true;
    if (spec->machine->head_reversals.count || spec->machine->flips)
        return false;
    Arena scratch = {0};
    const Spec *grammar = spec_as_leveled_grammar(&(Job){.arena = &scratch}, spec);
    bool has_levels = grammar && rule_without_level(&scratch, grammar) == NONE;
    arena_free(&scratch);
    return has_levels;
}

static void describe_machine(Text *out, const Spec *spec) {
    const Machine *machine = spec->machine;
    Choice choice = find_choice(machine);
    Traits traits = {.has_counters = spec->counters.count,
                     .is_finite_turn = is_finite_turn(spec),
                     .is_deterministic = choice.is_known && !choice.first,
                     .is_two_way = machine->head_reversals.count,
                     .has_free_head = has_free_head(machine),
                     .is_sweeping = is_sweeping(machine),
                     .head_reversals = growth_of(machine->head_reversals)};
    bool flips = false;
    EACH (move, machine->moves) {
        traits.has_stack |= move->push.count > 0;
        flips |= move->flips;
    }
    traits.flips = flips && traits.has_stack ? machine->flips : 0;
    describe_machine_class(out, machine, &traits);
    describe_choice(out, machine, choice);
    traits.is_deterministic &= !machine->pattern; // where the tapes begin is still a guess
    if (reason_to_simulate(spec))
        describe_bounds_of_simulated(out, machine, &traits);
    else
        describe_bounds(out, &traits);
}

void spec_describe_class(Text *out, Job *job, const Spec *spec) {
    if (spec->machine)
        describe_machine(out, spec);
    else
        describe_grammar(out, job, spec);
}
