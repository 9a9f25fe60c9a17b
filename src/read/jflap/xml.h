// XML in, a small tree of elements out, through libexpat. A document type is refused, and with it all entities but
// XML's own, so nothing can expand or be fetched.
#pragma once

#include "base/text.h"
#include "read/reader.h"

typedef struct Element Element;
struct Element {
    const char *name;
    Span span;                    // of its start tag
    VEC(const char *) attributes; // each name, then its value
    VEC(Element *) children;
    Text text;
    Element *parent;
};

const Element *read_xml(Reader *reader); // the root; null after an error

// Each is null when there is none.
const Element *xml_child(const Element *element, const char *name);
const char *xml_attribute(const Element *element, const char *name);
