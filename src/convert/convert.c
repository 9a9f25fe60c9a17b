// Decides whether a spec has a form, and picks the constructions that lead there.
#include "convert/convert.h"

#include "base/limits.h"
#include "convert/forms.h"
#include "machine/lower.h"
#include "pipeline.h"
#include "syntax/print.h"
#include "syntax/ultralinear.h"
#include "syntax/uses.h"

const char *const form_names[] = {"cnf", "z", "cfgc", "ulgc", "t-normal", "machine", "tapes", "sweeping", NULL};

static bool needs_levels(Form form) {
    return form == FORM_ULGC || form == FORM_T_NORMAL || form == FORM_TAPES;
}

static Span start_of(const Spec *spec) {
    return spec->machine ? spec->machine->states.items[spec->machine->start].span : spec->rules.items[spec->start].span;
}

static bool scopes_survive(Job *job, const Spec *spec, Form form) {
    if (form == FORM_CNF || form == FORM_Z)
        return true;
    const Expr *sized = first_sized_item(spec);
    if (sized) {
        report_error(job, sized->span, "the form '%s' cannot express %%sized, or the scope of its counter '%s'",
                     form_names[form], spec->counters.items[sized->sized.counter].name);
        report_hint(job, "only 'z' and 'cnf' keep sized items and scopes");
        return false;
    }
    EACH (counter, spec->counters)
        if (counter->scope != NONE) {
            report_error(job, counter->span, "the form '%s' cannot express the scope of counter '%s'", form_names[form],
                         counter->name);
            report_hint(job, "its counters are checked once, at the end; only 'z' and 'cnf' keep scopes");
            return false;
        }
    return true;
}

static bool reads_the_input_itself(Job *job, const Spec *machine, View view, Form form) {
    if (!view.head_reversals.count && !view.flips)
        return true;
    report_error(job, start_of(machine), "a machine that %s has no form '%s'",
                 view.flips ? "flips its stack" : "turns its head", form_names[form]);
    report_hint(job, "such machines accept languages that no grammar with counters has, so zgc runs them on %s",
                view.flips ? "the input with parts of it reversed" : "copies of the input");
    return false;
}

static bool has_levels(Job *job, const Spec *source, const Spec *grammar, Form form) {
    uint32_t rule = rule_without_level(job->arena, grammar);
    if (rule == NONE)
        return true;
    Span span = grammar->rules.items[rule].span;
    if (source->machine) {
        report_error(job, span,
                     "the form '%s' needs a finite-turn machine, and this one's stack can turn without bound",
                     form_names[form]);
        report_hint(job, "%%turns T allows only the runs with at most T turns");
    } else {
        report_error(job, span, "the form '%s' needs an ultralinear grammar, and rule '%s' has no level",
                     form_names[form], grammar->rules.items[rule].name);
        report_hint(job, "a rule that leads back to itself may have only finite languages beside that use");
    }
    return false;
}

static const Spec *to_sweeping(Job *job, const Spec *spec) {
    if (spec->machine && spec->machine->head_reversals.count)
        return spec_as_sweeping_machine(job, spec);
    report_error(job, start_of(spec), "the form 'sweeping' needs a machine with %%two-way, and this is a %s",
                 spec->machine ? "one-way machine" : "grammar");
    return NULL;
}

static const Spec *to_paired_grammar(Job *job, const Spec *grammar, Form form, Text *comment) {
    Spec *paired = with_paired_counters(job, grammar);
    if (paired && form == FORM_T_NORMAL)
        paired = in_t_normal_form(job, paired, comment);
    if (paired)
        paired->kind = form == FORM_CFGC ? KIND_CFGC : KIND_ULGC;
    return paired;
}

static const Spec *from_grammar(Job *job, const Spec *grammar, Form form, Text *comment) {
    switch (form) {
    case FORM_CNF:
        return spec_in_normal_form(job, grammar);
    case FORM_Z:
        if (first_sized_item(grammar) && !spec_in_normal_form(job, grammar)) // it reports a cycle through one
            return NULL;
        return with_integer_counters(job, grammar);
    case FORM_MACHINE:
        return as_pushdown_machine(job, grammar);
    case FORM_TAPES:
        return as_paired_machine(job, grammar);
    default:
        return to_paired_grammar(job, grammar, form, comment);
    }
}

static const Spec *to_form(Job *job, const Spec *spec, Form form, Text *comment) {
    if (form == FORM_SWEEPING)
        return to_sweeping(job, spec);
    if (spec->machine && form == (spec->machine->pattern ? FORM_TAPES : FORM_MACHINE))
        return spec;
    if (!scopes_survive(job, spec, form))
        return NULL;
    if (form == FORM_Z && spec->has_words && spec->kind != KIND_CFGC && spec->kind != KIND_ULGC)
        return from_grammar(job, spec, form, comment);
    if (form != FORM_Z || spec->has_words)
        spec = spec_for_language_alone(job->arena, spec);
    const Spec *grammar = needs_levels(form) ? spec_as_leveled_grammar(job, spec) : spec_as_grammar(job, spec);
    if (!grammar || !reads_the_input_itself(job, spec, grammar->view, form) ||
        (needs_levels(form) && !has_levels(job, spec, grammar, form)))
        return NULL;
    return from_grammar(job, grammar, form, comment);
}

bool convert_spec(Text *out, Job *job, const Spec *spec, Form form) {
    const Spec *result = to_form(job, spec, form, out);
    if (!result)
        return false;
    print_spec(out, result);
    if (out->length <= LIMIT_SPEC_BYTES)
        return true;
    report_error(job, start_of(spec), "in the form '%s' this spec takes %zu bytes, past the limit of %d for a spec",
                 form_names[form], out->length, LIMIT_SPEC_BYTES);
    return false;
}
