#include "base/utf8.h"

size_t utf8_decode(const char *text, const char *end, uint32_t *code_point) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    uint32_t value = *code_point = (unsigned char)*text;
    if (value < 0x80)
        return 1;
    size_t length = value >= 0xF0 ? 4 : value >= 0xE0 ? 3 : 2;
    if (value < 0xC0 || value >= 0xF8 || length > (size_t)(end - text))
        return 0;
    value &= 0x7FU >> length;
    for (size_t i = 1; i < length; i++) {
        if (((unsigned char)text[i] & 0xC0) != 0x80)
            return 0;
        value = value << 6 | ((unsigned char)text[i] & 0x3F);
    }
    if (value < least[length] || value > 0x10FFFF || (value >= FIRST_SURROGATE && value <= LAST_SURROGATE))
        return 0;
    *code_point = value;
    return length;
}

bool is_invisible(uint32_t code_point) {
    static const uint32_t ranges[][2] = {{0x00, 0x1F},     {0x7F, 0x9F},     {0xAD, 0xAD},     {0x61C, 0x61C},
                                         {0x200B, 0x200F}, {0x2028, 0x202E}, {0x2060, 0x206F}, {0xD7FC, 0xF8FF},
                                         {0xFDD0, 0xFDEF}, {0xFEFF, 0xFEFF}, {0xFFF0, 0xFFFB}, {0xFFFE, 0xFFFF}};
    for (size_t i = 0; i < sizeof ranges / sizeof *ranges; i++)
        if (code_point <= ranges[i][1])
            return code_point >= ranges[i][0];
    return code_point >= 0x32400;
}

const char *utf8_first_fault(const char *text, const char *end) {
    uint32_t code_point;
    for (size_t length; text < end && (length = utf8_decode(text, end, &code_point));)
        text += length;
    return text;
}
