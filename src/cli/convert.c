// zgc convert: writes a spec in another form.
#include "convert/convert.h"
#include "cli/command.h"

static ExitStatus convert(Job *job, const Options *options) {
    if (!options->values[FLAG_TO]) {
        report_error(job, (Span){0}, "'zgc convert' needs --to FORM");
        report_hint(job, "the forms are cnf, z, cfgc, ulgc, t-normal, machine, tapes and sweeping");
        return EXIT_ERROR;
    }
    int form = option_choice(job, options, FLAG_TO, form_names);
    const Spec *spec = form < 0 ? NULL : load_spec(job, options, 0);
    Text text = {.arena = job->arena};
    return spec && convert_spec(&text, job, spec, (Form)form) ? write_output(job, options, &text) : EXIT_ERROR;
}

const Command convert_command = {
    .name = "convert",
    .usage = "SPEC --to FORM [-o FILE]",
    .summary = "Write a spec with the same language in another form.",
    .details = "  --to FORM         one of:\n"
               "      z             a Z-grammar; a grammar keeps its rules\n"
               "      cnf           Chomsky normal form\n"
               "      cfgc          a grammar whose counters grow and end equal in pairs\n"
               "      ulgc          the same, from an ultralinear grammar or a finite-turn machine\n"
               "      t-normal      a ulgc grammar whose derivations all have one bracket pattern\n"
               "      machine       a pushdown machine, with %turns if the grammar is ultralinear\n"
               "      tapes         a paired machine with no stack, from what ulgc takes\n"
               "      sweeping      a two-way machine that turns only on the end markers\n"
               "  -o FILE           where to write it (default: standard output)\n",
    .flags = TAKES(FLAG_TO) | TAKES(FLAG_OUTPUT),
    .spec_count = 1,
    .run = convert,
};
