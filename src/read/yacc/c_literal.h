// The characters of a literal as C writes it, for Bison files.
#pragma once

#include "read/reader.h"

// `literal` has its quotes. A byte that is not UTF-8 is read as Latin-1.
Indexes c_literal_characters(Reader *reader, Span literal);
