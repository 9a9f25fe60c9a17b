// The languages of access-log.zg, uris.zg and russian.zg for re2c; PEER names one of the three functions. The zero
// byte after the text spares it every test for the end.
#include "peer.h"

/*!re2c
    re2c:define:YYCTYPE = "unsigned char";
    re2c:yyfill:enable = 0;

    address = [0-9]{1,3} ("." [0-9]{1,3}){3};
    field   = [!-~]+;
    month   = "Jan" | "Feb" | "Mar" | "Apr" | "May" | "Jun" | "Jul" | "Aug" | "Sep" | "Oct" | "Nov" | "Dec";
    time    = [0-9]{2} "/" month "/" [0-9]{4} (":" [0-9]{2}){3} " " [+-] [0-9]{4};
    request = ("GET" | "HEAD" | "POST" | "PUT" | "DELETE") " " [!#-~]+ " HTTP/" [0-9] "." [0-9];
    quoted  = ["] ([ !#-\x5b\x5d-~] | "\\" [ -~])* ["];
    entry   = address " " field " " field " [" time "] " ["] request ["] " " [0-9]{3} " " ([0-9]+ | "-")
              " " quoted " " quoted;

    plain     = [A-Za-z0-9._~!$&'()*+,;=-] | "%" [0-9A-Fa-f]{2};
    part      = plain | [:@];
    authority = ((plain | ":")* "@")? plain* (":" [0-9]*)?;
    hierarchy = "//" authority ("/" part*)* | "/"? (part+ ("/" part*)*)?;
    uri       = [A-Za-z] [A-Za-z0-9+.-]* ":" hierarchy ("?" (part | [/?])*)? ("#" (part | [/?])*)?;

    // In UTF-8
    capital = "\xD0" [\x81\x90-\xAF];
    small   = "\xD0" [\xB0-\xBF] | "\xD1" [\x80-\x8F\x91];
    word    = capital? small+;
*/

static inline bool access_log(const unsigned char *YYCURSOR, const unsigned char *end) {
    for (const unsigned char *YYMARKER;;) {
        /*!re2c
            entry "\n" { continue; }
            * { return YYCURSOR > end; }
        */
    }
}

static inline bool uris(const unsigned char *YYCURSOR, const unsigned char *end) {
    for (const unsigned char *YYMARKER;;) {
        /*!re2c
            uri "\n" { continue; }
            * { return YYCURSOR > end; }
        */
    }
}

static inline bool russian(const unsigned char *YYCURSOR, const unsigned char *end) {
    for (const unsigned char *YYMARKER;;) {
        /*!re2c
            word (" " word)* ".\n" { continue; }
            * { return YYCURSOR > end; }
        */
    }
}

bool peer_accepts(const char *text, size_t length) {
    return PEER((const unsigned char *)text, (const unsigned char *)text + length);
}
