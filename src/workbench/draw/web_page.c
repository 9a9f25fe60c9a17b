// A spec as one HTML page that needs no script and no other file: an index, and a section for each rule or state.
#include "base/files.h"
#include "syntax/print.h"
#include "syntax/uses.h"
#include "workbench/draw/draw.h"
#include "workbench/draw/railroad.h"
#include "workbench/markup.h"
#include "workbench/search/word.h"

#include <string.h>
#include <strings.h>

static const char page_style[] =
    "body { margin: 0; font: 15px/1.4 sans-serif; color: #111; background: #fff }\n"
    "h1, h2, li, td, code, .notes { font-family: monospace; white-space: pre-wrap; overflow-wrap: anywhere }\n"
    "h1 { font-size: 17px } h2 { font-size: 16px; margin: 0 } p { margin: 4px 0; color: #555 }\n"
    "a { color: #1a4fa0; text-decoration: none } a:hover { text-decoration: underline }\n"
    "nav { padding: 0 16px; background: #f5f6f8; box-sizing: border-box }\n"
    "ul { list-style: none; padding: 0; font-size: 13px; columns: 14em }\n"
    "section, main > p { margin: 0; padding: 14px 16px; border-bottom: 1px solid #ddd }\n"
    "section:target { background: #fffbe8 } section div { overflow-x: auto }\n"
    "svg { display: block } text { white-space: pre } a:hover rect { fill: #c5d8f7 }\n"
    "td { padding: 1px 16px 1px 0; font-size: 13px; vertical-align: top }\n"
    "@media screen and (min-width: 800px) {\n"
    "  nav { position: fixed; width: 280px; height: 100%; overflow-y: auto } main { margin-left: 280px }\n"
    "}\n";

// A rule or a state.
typedef struct {
    const char *name;
    const char *id; // null when it is not on the page
} Entry;

// Made of the name, so that a link into the page outlasts an edit of the spec.
static const char *id_for(Arena *arena, const char *kind, const char *name) {
    Text id = {.arena = arena};
    text_printf(&id, "%s-", kind);
    for (; *name; name++) {
        bool is_plain = strchr("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-", *name);
        if (is_plain)
            text_putc(&id, *name);
        else
            text_printf(&id, ".%02X", (unsigned char)*name);
    }
    return id.data;
}

static void write_name(Text *out, Entry entry) {
    Text name = {.arena = out->arena};
    print_name(&name, entry.name);
    if (entry.id)
        text_printf(out, "<a href=\"#%s\">", entry.id);
    xml_text(out, text_string(&name));
    text_puts(out, entry.id ? "</a>" : "");
}

static int compare_entries(const void *left, const void *right) {
    const Entry *a = left, *b = right;
    int order = strcasecmp(a->name, b->name);
    return order ? order : strcmp(a->name, b->name);
}

static void open_page(Text *out, const Spec *spec, const Entry *entries, size_t count) {
    Text spelled = {.arena = out->arena}, title = {.arena = out->arena};
    const char *file = base_name(spec->source->path);
    spell_text(&spelled, file, strlen(file));
    xml_text(&title, text_string(&spelled));
    text_printf(out,
                "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\"/>\n"
                "<meta name=\"viewport\" content=\"width=device-width\"/>\n<title>%s</title>\n"
                "<style>\n%s%s</style>\n</head>\n<body>\n<nav>\n<h1>%s</h1>\n<ul>\n",
                text_string(&title), page_style, railroad_style, text_string(&title));
    Entry *sorted = arena_copy(out->arena, entries, count * sizeof *entries);
    sort_array(sorted, count, sizeof *sorted, compare_entries);
    for (size_t i = 0; i < count; i++) {
        if (!sorted[i].id)
            continue;
        text_puts(out, "<li>");
        write_name(out, sorted[i]);
        text_puts(out, "</li>\n");
    }
    text_puts(out, "</ul>\n</nav>\n<main>\n");
}

static void close_page(Text *out) {
    text_puts(out, "</main>\n</body>\n</html>\n");
}

static void write_notes(Text *out, const Text *notes) {
    if (!notes->length)
        return;
    text_puts(out, "<p class=\"notes\">");
    xml_text(out, notes->data);
    text_puts(out, "</p>\n");
}

static void open_section(Text *out, Entry entry, const Text *notes) {
    text_printf(out, "<section id=\"%s\">\n<h2>", entry.id);
    write_name(out, entry);
    text_puts(out, "</h2>\n");
    write_notes(out, notes);
}

// Each source once, as the edges from an entry come in the order of their targets.
static void write_sources(Text *out, const char *lead, const Entry *entries, Graph sources, uint32_t entry) {
    uint32_t last = NONE;
    EACH_TARGET (source, sources, entry) {
        if (*source == last)
            continue;
        if (last == NONE)
            text_printf(out, "<p>%s <code>", lead);
        else
            text_puts(out, ", ");
        write_name(out, entries[last = *source]);
    }
    text_puts(out, last == NONE ? "" : "</code></p>\n");
}

static Graph reversed(Arena *arena, Graph graph) {
    Edges edges = {0};
    for (uint32_t node = 0; node < graph.node_count; node++)
        EACH_TARGET (target, graph, node)
            PUSH(arena, edges, (Edge){*target, node});
    return graph_from_edges(arena, graph.node_count, edges);
}

static void write_diagram(Text *out, const Spec *grammar, const char *const *links, uint32_t rule) {
    Arena scratch = {0};
    Sheet sheet = {grammar, links, .body.arena = &scratch};
    sheet_add_diagram(&sheet, rule);
    text_printf(out, "<div><svg width=\"%ld\" height=\"%ld\">\n%s</svg></div>\n", sheet.width + 2L * SHEET_MARGIN,
                sheet.height, sheet.body.data);
    arena_free(&scratch);
}

void draw_grammar_page(Text *out, const Spec *grammar, Indexes rules) {
    Arena *arena = out->arena;
    Entry *entries = NEW_ARRAY(arena, Entry, grammar->rules.count);
    const char **links = NEW_ARRAY(arena, const char *, grammar->rules.count);
    EACH (rule, rules)
        links[*rule] = id_for(arena, "rule", grammar->rules.items[*rule].name);
    for (size_t rule = 0; rule < grammar->rules.count; rule++)
        entries[rule] = (Entry){grammar->rules.items[rule].name, links[rule]};
    Graph users = reversed(arena, rule_graph(arena, grammar, NULL));
    Conditions conditions = spec_conditions(arena, grammar);
    open_page(out, grammar, entries, grammar->rules.count);
    EACH (rule, rules) {
        Text notes = {.arena = arena};
        text_puts(&notes, *rule == grammar->start ? "the start rule\n" : "");
        describe_rule(&notes, grammar, conditions, *rule);
        open_section(out, entries[*rule], &notes);
        write_sources(out, "Used by", entries, users, *rule);
        write_diagram(out, grammar, links, *rule);
        text_puts(out, "</section>\n");
    }
    close_page(out);
}

static void write_moves(Text *out, const Spec *spec, const Entry *entries, Graph moves, uint32_t state) {
    text_puts(out, "<table>\n");
    EACH_TARGET (number, moves, state) {
        const Move *move = &spec->machine->moves.items[*number];
        Text clauses = {.arena = out->arena};
        print_clauses(&clauses, spec, move);
        text_puts(out, "<tr><td>");
        xml_text(out, clauses.length ? clauses.data : "ε");
        text_puts(out, "</td><td>→ ");
        write_name(out, entries[move->to]);
        text_puts(out, "</td></tr>\n");
    }
    text_puts(out, "</table>\n");
}

void draw_machine_page(Text *out, const Spec *spec) {
    Arena *arena = out->arena;
    const Machine *machine = spec->machine;
    size_t count = machine->states.count;
    Entry *entries = NEW_ARRAY(arena, Entry, count);
    for (size_t i = 0; i < count; i++)
        entries[i] = (Entry){machine->states.items[i].name, id_for(arena, "state", machine->states.items[i].name)};
    Edges steps = {0}, numbers = {0};
    for (uint32_t i = 0; i < machine->moves.count; i++) {
        PUSH(arena, steps, (Edge){machine->moves.items[i].from, machine->moves.items[i].to});
        PUSH(arena, numbers, (Edge){machine->moves.items[i].from, i});
    }
    Graph sources = reversed(arena, graph_from_edges(arena, count, steps));
    Graph moves = graph_from_edges(arena, count, numbers);
    Text bounds = {.arena = arena};
    describe_bounds(&bounds, spec);
    open_page(out, spec, entries, count);
    write_notes(out, &bounds);
    for (uint32_t state = 0; state < count; state++) {
        Text notes = {.arena = arena};
        text_puts(&notes, state == machine->start ? "the start state\n" : "");
        text_puts(&notes, machine->states.items[state].accepts ? "accepts\n" : "");
        open_section(out, entries[state], &notes);
        write_sources(out, "Entered from", entries, sources, state);
        write_moves(out, spec, entries, moves, state);
        text_puts(out, "</section>\n");
    }
    close_page(out);
}
