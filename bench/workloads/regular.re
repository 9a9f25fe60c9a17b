// The languages of access-log.zg and uris.zg for re2c. The text must have a zero byte after it, which spares every
// test for its end.
#include <stdbool.h>
#include <stddef.h>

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
*/

#ifdef URIS
bool peer_accepts(const char *text, size_t length) {
    const unsigned char *YYCURSOR = (const unsigned char *)text, *YYMARKER, *end = YYCURSOR + length;
    for (;;) {
        /*!re2c
            uri "\n" { continue; }
            *        { return YYCURSOR > end; }
        */
    }
}
#else
bool peer_accepts(const char *text, size_t length) {
    const unsigned char *YYCURSOR = (const unsigned char *)text, *YYMARKER, *end = YYCURSOR + length;
    for (;;) {
        /*!re2c
            entry "\n" { continue; }
            *          { return YYCURSOR > end; }
        */
    }
}
#endif
