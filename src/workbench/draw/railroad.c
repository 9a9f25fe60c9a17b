// Each expression is first measured, as a Track, and then drawn.
#include "workbench/draw/railroad.h"

#include "syntax/print.h"
#include "workbench/markup.h"

#include <inttypes.h>

enum { GLYPH = 8, HALF_BOX = 12, BEND = 10, GAP = 10, LINE = 18, WRAP_WIDTH = 800 };

typedef enum { TRACK_BOX, TRACK_ROW, TRACK_ROWS, TRACK_FORK, TRACK_LOOP, TRACK_FRAME } TrackKind;

// It is entered on the left and left on the right at the same height, and reaches `up` and `down` from there.
typedef struct Track {
    TrackKind kind;
    const char *label, *style; // of a box; a frame has a label too, and a loop may
    VEC(struct Track *) parts;
    long width, up, down;
    const char *link; // of a name's box, or null
} Track;

static long larger(long a, long b) {
    return a > b ? a : b;
}

static long width_of(const char *text) {
    return GLYPH * (long)display_width(text);
}

static Track *new_track(Arena *arena, TrackKind kind) {
    Track *track = NEW(arena, Track);
    track->kind = kind;
    return track;
}

static Track *box(Arena *arena, const char *label, const char *style) {
    Track *track = NEW(arena, Track);
    *track = (Track){TRACK_BOX, label, style, .width = width_of(label) + 2 * GAP, HALF_BOX, HALF_BOX};
    return track;
}

static void add_to_row(Arena *arena, Track *row, Track *part) {
    row->width += part->width + (row->parts.count ? GAP : 0);
    row->up = larger(row->up, part->up);
    row->down = larger(row->down, part->down);
    PUSH(arena, row->parts, part);
}

// How far the line of one branch lies below that of the one before.
static long step_between(const Track *upper, const Track *lower) {
    return larger(upper->down + GAP + lower->up, 2 * BEND);
}

static void add_to_fork(Arena *arena, Track *fork, Track *part) {
    const Track *last = fork->parts.count ? fork->parts.items[fork->parts.count - 1] : NULL;
    fork->width = larger(fork->width, part->width + 4 * BEND);
    fork->up = last ? fork->up : part->up;
    fork->down = last ? fork->down - last->down + step_between(last, part) + part->down : part->down;
    PUSH(arena, fork->parts, part);
}

// How far the line that leads back lies below a row or a loop's body, and the next row below that line.
static long clearance(long reach) {
    return larger(reach + GAP, 2 * BEND);
}

static void add_to_rows(Arena *arena, Track *rows, Track *row) {
    const Track *last = rows->parts.count ? rows->parts.items[rows->parts.count - 1] : NULL;
    rows->width = larger(rows->width, row->width + 5 * BEND);
    rows->up = last ? rows->up : row->up;
    rows->down = row->down + (last ? rows->down - last->down + clearance(last->down) + clearance(row->up) : 0);
    PUSH(arena, rows->parts, row);
}

static Track *measure(Arena *arena, const Sheet *sheet, const Expr *expr);

// A long sequence goes on in the next row.
static Track *measure_sequence(Arena *arena, const Sheet *sheet, const Expr *sequence) {
    Track *rows = new_track(arena, TRACK_ROWS), *row = new_track(arena, TRACK_ROW);
    EACH (item, sequence->items) {
        Track *part = measure(arena, sheet, *item);
        if (row->width > WRAP_WIDTH / 4 && row->width + part->width > WRAP_WIDTH) {
            add_to_rows(arena, rows, row);
            row = new_track(arena, TRACK_ROW);
        }
        add_to_row(arena, row, part);
    }
    add_to_rows(arena, rows, row);
    return rows->parts.count > 1 ? rows : row;
}

static Track *measure_choice(Arena *arena, const Sheet *sheet, const Expr *choice) {
    if (!choice->items.count)
        return box(arena, "no way through", "note");
    if (choice->items.count == 1)
        return measure(arena, sheet, choice->items.items[0]);
    Track *fork = new_track(arena, TRACK_FORK);
    EACH (item, choice->items)
        add_to_fork(arena, fork, measure(arena, sheet, *item));
    return fork;
}

static const char *times_label(Arena *arena, const Spec *spec, const Expr *repeat) {
    uint64_t least = repeat->repeat.least, most = repeat->repeat.most;
    if (repeat->repeat.is_counted) {
        Text name = {.arena = arena};
        print_name(&name, spec->counters.items[counted_counter(repeat)].name);
        return arena_printf(arena, "{%s} times", text_string(&name));
    }
    if (most == UNBOUNDED)
        return least > 1 ? arena_printf(arena, "%" PRIu64 " or more times", least) : NULL;
    if (least == most)
        return arena_printf(arena, "%" PRIu64 " times", most);
    return least ? arena_printf(arena, "%" PRIu64 " to %" PRIu64 " times", least, most)
                 : arena_printf(arena, "up to %" PRIu64 " times", most);
}

static Track *measure_repeat(Arena *arena, const Sheet *sheet, const Expr *repeat) {
    if (!repeat->repeat.most)
        return new_track(arena, TRACK_ROW);
    Track *track = measure(arena, sheet, repeat->repeat.is_counted ? counted_item(repeat) : repeat->repeat.item);
    if (repeat->repeat.most > 1) {
        Track *loop = new_track(arena, TRACK_LOOP);
        loop->label = times_label(arena, sheet->spec, repeat);
        loop->width = larger(track->width, loop->label ? width_of(loop->label) : 0) + 3 * BEND;
        loop->up = track->up;
        loop->down = clearance(track->down) + (loop->label ? LINE : 0);
        PUSH(arena, loop->parts, track);
        track = loop;
    }
    if (repeat->repeat.least)
        return track;
    Track *fork = new_track(arena, TRACK_FORK);
    add_to_fork(arena, fork, new_track(arena, TRACK_ROW));
    add_to_fork(arena, fork, track);
    return fork;
}

// A sized item or a difference: a frame round what it reads, with a label for the rest.
static Track *measure_framed(Arena *arena, const Sheet *sheet, const Expr *expr) {
    Track *inside = measure(arena, sheet, expr->kind == EXPR_SIZED ? expr->sized.item : expr->items.items[0]);
    Track *frame = new_track(arena, TRACK_FRAME);
    Text label = {.arena = arena};
    if (expr->kind == EXPR_SIZED) {
        print_sized_outline(&label, sheet->spec, expr->sized.counter);
    } else {
        text_puts(&label, "but not ");
        print_expr(&label, sheet->spec, expr->items.items[1]);
    }
    frame->label = text_string(&label);
    frame->width = larger(inside->width, width_of(frame->label)) + 2 * GAP;
    frame->up = inside->up + GAP + LINE;
    frame->down = inside->down + GAP;
    PUSH(arena, frame->parts, inside);
    return frame;
}

static Track *measure(Arena *arena, const Sheet *sheet, const Expr *expr) {
    if (expr->kind == EXPR_SEQUENCE)
        return measure_sequence(arena, sheet, expr);
    if (expr->kind == EXPR_CHOICE)
        return measure_choice(arena, sheet, expr);
    if (expr->kind == EXPR_REPEAT)
        return measure_repeat(arena, sheet, expr);
    if (expr->kind == EXPR_SIZED || expr->kind == EXPR_EXCEPT)
        return measure_framed(arena, sheet, expr);
    Text label = {.arena = arena};
    print_expr(&label, sheet->spec, expr);
    const char *style = expr->kind == EXPR_NAME ? "name" : expr->kind == EXPR_TERMINAL ? "terminal" : "effect";
    Track *track = box(arena, text_string(&label), style);
    track->link = expr->kind == EXPR_NAME && sheet->links ? sheet->links[expr->rule] : NULL;
    return track;
}

static void draw_text(Text *out, long x, long y, const char *style, const char *text) {
    text_printf(out, "<text class=\"%s\" x=\"%ld\" y=\"%ld\">", style, x, y);
    xml_text(out, text);
    text_puts(out, "</text>\n");
}

static void draw_line(Text *out, long from, long to, long y) {
    if (from != to)
        text_printf(out, "<path d=\"M%ld %ldH%ld\"/>\n", from, y, to);
}

// From (x, y) round two bends to `to_y`. It sets out in the direction `leaving` and arrives going `arriving`, each
// 1 for right and -1 for left.
static void draw_bends(Text *out, long x, long y, long to_y, int leaving, int arriving) {
    int vertical = to_y > y ? BEND : -BEND;
    text_printf(out, "<path d=\"M%ld %ldq%d 0 %d %dV%ldq0 %d %d %d\"/>\n", x, y, leaving * BEND, leaving * BEND,
                vertical, to_y - vertical, vertical, arriving * BEND, vertical);
}

static void draw(Text *out, const Track *track, long x, long y);

// Draws a track with plain line on its right, up to `end`.
static void draw_to(Text *out, const Track *track, long x, long y, long end) {
    draw(out, track, x, y);
    draw_line(out, x + track->width, end, y);
}

static void draw_fork(Text *out, const Track *fork, long x, long y) {
    long left = x + 2 * BEND, right = x + fork->width - 2 * BEND, level = y;
    draw_line(out, x, left, y);
    draw_line(out, right, x + fork->width, y);
    EACH (part, fork->parts) {
        if (part > fork->parts.items) {
            level += step_between(part[-1], *part);
            draw_bends(out, x, y, level, 1, 1);
            draw_bends(out, right, level, y, 1, 1);
        }
        draw_to(out, *part, left, level, right);
    }
}

static void draw_rows(Text *out, const Track *rows, long x, long y) {
    long left = x + 2 * BEND, right = x + rows->width - 3 * BEND, level = y;
    draw_line(out, x, left, y);
    EACH (row, rows->parts) {
        if (row > rows->parts.items) {
            long back = level + clearance(row[-1]->down);
            draw_bends(out, right, level, back, 1, -1);
            draw_line(out, right, left, back);
            level = back + clearance((*row)->up);
            draw_bends(out, left, back, level, -1, 1);
        }
        draw_to(out, *row, left, level, right);
    }
    draw_line(out, right, right + BEND, level);
    draw_bends(out, right + BEND, level, y, 1, 1);
}

static void draw_loop(Text *out, const Track *loop, long x, long y) {
    const Track *body = loop->parts.items[0];
    long middle = x + loop->width / 2, start = middle - body->width / 2, back = y + clearance(body->down);
    draw_line(out, x, start, y);
    draw_to(out, body, start, y, x + loop->width);
    draw_bends(out, x + loop->width - BEND, y, back, 1, -1);
    draw_line(out, x + loop->width - BEND, x + BEND, back);
    draw_bends(out, x + BEND, back, y, -1, 1);
    text_printf(out, "<path d=\"M%ld %ldl-6 4l6 4\"/>\n", middle + 3, back - 4);
    if (loop->label)
        draw_text(out, middle, back + LINE - 2, "middle note", loop->label);
}

static void draw_frame(Text *out, const Track *frame, long x, long y) {
    const Track *inside = frame->parts.items[0];
    long start = x + (frame->width - inside->width) / 2, top = y - frame->up;
    text_printf(out, "<path class=\"effect\" fill-opacity=\"0.4\" d=\"M%ld %ldh%ldv%ldH%ldz\"/>\n", x, top,
                frame->width, frame->up + frame->down, x);
    draw_text(out, x + frame->width / 2, top + LINE - 2, "middle", frame->label);
    draw_line(out, x, start, y);
    draw_to(out, inside, start, y, x + frame->width);
}

static void draw_box(Text *out, const Track *track, long x, long y) {
    if (track->link)
        text_printf(out, "<a href=\"#%s\">", track->link);
    text_printf(out, "<rect class=\"%s\" x=\"%ld\" y=\"%ld\" width=\"%ld\" height=\"%d\" rx=\"%d\"/>\n", track->style,
                x, y - HALF_BOX, track->width, 2 * HALF_BOX, *track->style == 't' ? HALF_BOX : 2);
    draw_text(out, x + track->width / 2, y + 4, "middle", track->label);
    text_puts(out, track->link ? "</a>" : "");
}

static void draw(Text *out, const Track *track, long x, long y) {
    switch (track->kind) {
    case TRACK_BOX:
        draw_box(out, track, x, y);
        break;
    case TRACK_ROW:
        EACH (part, track->parts) {
            long next = x + (*part)->width + (part + 1 < track->parts.items + track->parts.count ? GAP : 0);
            draw_to(out, *part, x, y, next);
            x = next;
        }
        break;
    case TRACK_ROWS:
        draw_rows(out, track, x, y);
        break;
    case TRACK_FORK:
        draw_fork(out, track, x, y);
        break;
    case TRACK_LOOP:
        draw_loop(out, track, x, y);
        break;
    case TRACK_FRAME:
        draw_frame(out, track, x, y);
        break;
    }
}

void sheet_add_line(Sheet *sheet, const char *style, const char *text) {
    sheet->height += LINE;
    draw_text(&sheet->body, SHEET_MARGIN, sheet->height, style, text);
    sheet->width = larger(sheet->width, width_of(text));
}

void sheet_add_diagram(Sheet *sheet, uint32_t rule) {
    Arena scratch = {0};
    const Track *track = measure(&scratch, sheet, sheet->spec->rules.items[rule].body);
    long y = sheet->height + GAP + larger(track->up, GAP), end = SHEET_MARGIN + track->width + 4 * GAP;
    text_printf(&sheet->body, "<path d=\"M%d %ldv14m0 -7h%dM%ld %ldv14\"/>\n", SHEET_MARGIN, y - 7, 2 * GAP, end,
                y - 7);
    draw_to(&sheet->body, track, SHEET_MARGIN + 2 * GAP, y, end);
    sheet->width = larger(sheet->width, end - SHEET_MARGIN);
    sheet->height = y + larger(track->down, GAP) + GAP;
    arena_free(&scratch);
}

const char railroad_style[] = "path, rect { fill: none; stroke: #333; stroke-width: 1.4 }\n"
                              "text { font-family: monospace; font-size: 13px; fill: #111 }\n"
                              ".page { fill: #fff; stroke: none }\n"
                              ".terminal { fill: #e3f4e1 }\n"
                              ".name { fill: #e4ecfa }\n"
                              ".effect { fill: #fff3c4; stroke-dasharray: 4 2 }\n"
                              ".middle { text-anchor: middle }\n"
                              ".rule { font-weight: bold }\n"
                              "text.note { fill: #666 }\n";
