#include "server/text/text_encoding.h"

#include <iconv.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"

enum {
    MAX_GROWTH = 3 // one byte of Windows-1252 may need three in UTF-8
};

static const char UTF_8_MARK[] = "\xEF\xBB\xBF";

// The first mark starts like the third, so the order counts.
static const struct {
    const char *mark;
    size_t size;
    const char *encoding;
} MARKS[] = {
    {"\xFF\xFE\0\0", 4, "UTF-32LE"},
    {"\0\0\xFE\xFF", 4, "UTF-32BE"},
    {"\xFF\xFE", 2, "UTF-16LE"},
    {"\xFE\xFF", 2, "UTF-16BE"},
};

// None may grow, since they are made in place.
static const struct {
    const char *from;
    const char *to;
} REPLACEMENTS[] = {
    {"\r\n", "\n"},        {"\r", "\n"}, {"\x1A", ""}, // ends a file from DOS
    {UTF_8_MARK, ""},      // also in the middle, where files were joined
    {"\xE2\x80\x8B", ""},  // zero-width space
    {"\xC2\xA0", " "},     // no-break space
    {"\xE2\x80\x89", " "}, // thin space
    {"\xE2\x80\xAF", " "}, // narrow no-break space
};

// NULL for text of single bytes. With no mark, UTF-16 shows by the zero half of each ASCII letter.
static const char *wide_encoding(const char *bytes, size_t size) {
    for (size_t i = 0; i < COUNT_OF(MARKS); i++) {
        if (size >= MARKS[i].size && memcmp(bytes, MARKS[i].mark, MARKS[i].size) == 0) {
            return MARKS[i].encoding;
        }
    }
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < size; i++) {
        zeros[i % 2] += bytes[i] == '\0';
    }
    if (zeros[0] == zeros[1] || (zeros[0] <= size / 4 && zeros[1] <= size / 4)) {
        return NULL;
    }
    return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

// glibc passes these as UTF-8, though Unicode ends before them.
static bool is_beyond_unicode(const char *text) {
    for (const uint8_t *byte = (const uint8_t *)text; *byte; byte++) {
        if (*byte > 0xF4 || (*byte == 0xF4 && byte[1] >= 0x90)) {
            return true;
        }
    }
    return false;
}

static char *convert(const char *encoding, const char *bytes, size_t size) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        return NULL;
    }
    size_t room = MAX_GROWTH * size;
    char *text = reallocate(NULL, room + 1, 1);
    char *end = text;
    bool valid = iconv(converter, (char **)&bytes, &size, &end, &room) != (size_t)-1;
    (void)iconv_close(converter);
    *end = '\0';
    if (!valid || text + strlen(text) != end || is_beyond_unicode(text)) {
        free(text);
        return NULL;
    }
    return text;
}

static void normalise(char *text) {
    const char *from = text;
    while (*from) {
        size_t i = *from >= ' ' && *from <= '~' ? COUNT_OF(REPLACEMENTS) : 0;
        while (i < COUNT_OF(REPLACEMENTS) &&
               strncmp(from, REPLACEMENTS[i].from, strlen(REPLACEMENTS[i].from)) != 0) {
            i++;
        }
        if (i < COUNT_OF(REPLACEMENTS)) {
            from += strlen(REPLACEMENTS[i].from);
            text = mempcpy(text, REPLACEMENTS[i].to, strlen(REPLACEMENTS[i].to));
        } else {
            *text++ = *from++;
        }
    }
    *text = '\0';
}

char *text_decode(const char *bytes, size_t size) {
    const char *wide = wide_encoding(bytes, size);
    char *text = convert(wide ? wide : "UTF-8", bytes, size);
    if (!text && !wide) {
        size_t mark = strlen(UTF_8_MARK);
        mark = size >= mark && memcmp(bytes, UTF_8_MARK, mark) == 0 ? mark : 0;
        text = convert("WINDOWS-1252", bytes + mark, size - mark);
    }
    if (text) {
        normalise(text);
    }
    return text;
}
