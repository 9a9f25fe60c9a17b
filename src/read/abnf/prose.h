// Real RFCs write <any character but ">">, though RFC 5234 ends prose at the first '>'.
#pragma once

// Blanks the inside of such prose, but only on a line that is no ABNF as it stands. `text` is the scanner's copy:
// tokens are read from the source, so nothing is lost.
void abnf_mend_prose(char *text);
