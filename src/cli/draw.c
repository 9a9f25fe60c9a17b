// zgc draw: a picture of the spec.
#include "workbench/draw/draw.h"
#include "cli/command.h"
#include "pipeline.h"
#include "syntax/uses.h"

static ExitStatus draw(Job *job, const Options *options) {
    const Spec *spec = load_spec(job, options, 0);
    if (!spec || (first_sized_item(spec) && !spec_in_normal_form(job, spec))) // it reports a cycle through one
        return EXIT_ERROR;
    Text picture = {.arena = job->arena};
    (spec->machine ? draw_machine : draw_railroad)(&picture, spec);
    return write_output(job, options, &picture);
}

const Command draw_command = {
    .name = "draw",
    .usage = "SPEC [-o FILE]",
    .summary = "Draw a grammar as railroad diagrams in SVG, or a machine in Graphviz dot.",
    .details = "  -o FILE           where to write it (default: standard output)\n",
    .flags = TAKES(FLAG_OUTPUT),
    .spec_count = 1,
    .run = draw,
};
