#include "read/jflap/xml.h"

#include "base/utf8.h"
#include "read/scan.h"

#include <expat.h>
#include <string.h>

typedef struct {
    Reader *reader;
    XML_Parser expat;
    size_t skipped; // white space before the document
    Element top, *open;
    int depth;
} Builder;

static Span current_place(const Builder *builder) {
    XML_Index index = XML_GetCurrentByteIndex(builder->expat);
    return (Span){builder->reader->spec->source, (uint32_t)(builder->skipped + (size_t)(index > 0 ? index : 0)), 0};
}

// Only inside a handler does expat know a length.
static Span current_span(const Builder *builder) {
    return span_part(current_place(builder), 0, (size_t)XML_GetCurrentByteCount(builder->expat));
}

static void XMLCALL start_element(void *data, const XML_Char *name, const XML_Char **attributes) {
    Builder *builder = data;
    Arena *arena = builder->reader->arena;
    Element *element = NEW(arena, Element);
    *element = (Element){.name = arena_copy(arena, name, strlen(name)),
                         .span = current_span(builder),
                         .text.arena = arena,
                         .parent = builder->open};
    for (; *attributes; attributes++)
        PUSH(arena, element->attributes, arena_copy(arena, *attributes, strlen(*attributes)));
    PUSH(arena, builder->open->children, element);
    builder->open = element;
    if (++builder->depth > LIMIT_NESTING)
        refuse_nesting(builder->reader, element->span);
    if (!count_items(builder->reader, 1, element->span))
        XML_StopParser(builder->expat, XML_FALSE);
}

static void XMLCALL end_element(void *data, const XML_Char *name) {
    (void)name;
    Builder *builder = data;
    builder->open = builder->open->parent;
    builder->depth--;
}

static void XMLCALL add_text(void *data, const XML_Char *text, int length) {
    text_append(&((Builder *)data)->open->text, text, (size_t)length);
}

static void XMLCALL refuse_doctype(void *data, const XML_Char *name, const XML_Char *system_id,
                                   const XML_Char *public_id, int has_internal_subset) {
    (void)name, (void)system_id, (void)public_id, (void)has_internal_subset;
    Builder *builder = data;
    report_error(builder->reader->job, current_span(builder), "a DOCTYPE is not allowed, since it can define entities");
    XML_StopParser(builder->expat, XML_FALSE);
}

// Expat would refuse these bytes even in a comment.
static void blank_bad_bytes_in_comments(char *text) {
    for (char *end; (text = strstr(text, "<!--")) && (end = strstr(text + 4, "-->")); text = end)
        while ((text += utf8_first_fault(text, end) - text) < end)
            *text = ' ';
}

static void report_fault(const Builder *builder) {
    Reader *reader = builder->reader;
    Span span = current_place(builder);
    const char *text = span_text(span), *end = span.source->text + span.source->length;
    uint32_t c;
    if (text < end && !utf8_decode(text, end, &c))
        report_bad_byte(reader, span);
    else if (text >= end || !report_lookalike(reader, span))
        report_error(reader->job, span, "bad XML: %s", XML_ErrorString(XML_GetErrorCode(builder->expat)));
}

const Element *read_xml(Reader *reader) {
    const Source *source = reader->spec->source;
    Builder builder = {.reader = reader, .skipped = strspn(source->text, " \t\n"), .top.text.arena = reader->arena};
    builder.open = &builder.top;
    size_t length = source->length - builder.skipped;
    char *text = arena_copy(reader->arena, source->text + builder.skipped, length);
    blank_bad_bytes_in_comments(text);
    // The declared encoding counts only for text that is not UTF-8, since UTF-16 has been recoded already.
    builder.expat = XML_ParserCreate(utf8_first_fault(text, text + length) == text + length ? "UTF-8" : NULL);
    if (!builder.expat) {
        report_error(reader->job, (Span){0}, "out of memory");
        return NULL;
    }
    XML_SetUserData(builder.expat, &builder);
    XML_SetElementHandler(builder.expat, start_element, end_element);
    XML_SetCharacterDataHandler(builder.expat, add_text);
    XML_SetStartDoctypeDeclHandler(builder.expat, refuse_doctype);
    if (XML_Parse(builder.expat, text, (int)length, XML_TRUE) != XML_STATUS_OK && !has_failed(reader))
        report_fault(&builder);
    XML_ParserFree(builder.expat);
    if (has_failed(reader) || !builder.top.children.count)
        return NULL;
    builder.top.children.items[0]->parent = NULL;
    return builder.top.children.items[0];
}

const Element *xml_child(const Element *element, const char *name) {
    EACH (child, element->children)
        if (!strcmp((*child)->name, name))
            return *child;
    return NULL;
}

const char *xml_attribute(const Element *element, const char *name) {
    for (size_t i = 0; i < element->attributes.count; i += 2)
        if (!strcmp(element->attributes.items[i], name))
            return element->attributes.items[i + 1];
    return NULL;
}
