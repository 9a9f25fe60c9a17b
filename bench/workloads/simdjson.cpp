// simdjson's DOM parser, which checks all of the text. It keeps its buffers from call to call, and copies no input.
#include "peer.h"

#include <simdjson.h>

bool peer_accepts(const char *text, size_t length) {
    static simdjson::dom::parser parser;
    return parser.parse(text, length, false).error() == simdjson::SUCCESS;
}
