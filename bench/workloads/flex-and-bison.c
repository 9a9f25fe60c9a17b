// json.l and json.y on a text in memory, which Flex reads in place.
#include "peer.h"

struct yy_buffer_state *yy_scan_buffer(char *text, size_t size);
void yy_delete_buffer(struct yy_buffer_state *buffer);
int yyparse(void);

bool peer_accepts(const char *text, size_t length) {
    struct yy_buffer_state *buffer = yy_scan_buffer((char *)text, length + 2);
    bool accepts = !yyparse();
    yy_delete_buffer(buffer);
    return accepts;
}
