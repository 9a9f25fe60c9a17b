// What print.c needs of print_terminal.c, beyond print.h.
#pragma once

#include "syntax/print.h"

// `token_by_name` says which named tokens may be printed as names, and not quoted. Null means all.
void print_terminal_with(Text *out, const Spec *spec, Terminal terminal, const bool *token_by_name);
void print_class(Text *out, const Spec *spec, SymbolSet set, const bool *token_by_name);
void print_quoted_token(Text *out, const Token *token, bool in_class);
bool terminal_is_one_piece(const Spec *spec, Terminal terminal);
