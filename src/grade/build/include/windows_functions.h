/* Functions that the C library of Windows has beyond the standard. A -D flag gives each its name. */
#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

static __inline__ char *windows_strupr(char *text) {
  char *at;
  for (at = text; *at; at++) *at = (char)toupper((unsigned char)*at);
  return text;
}

static __inline__ char *windows_strlwr(char *text) {
  char *at;
  for (at = text; *at; at++) *at = (char)tolower((unsigned char)*at);
  return text;
}

static __inline__ char *windows_strrev(char *text) {
  size_t left, length = strlen(text);
  for (left = 0; left < length / 2; left++) {
    char kept = text[left];
    text[left] = text[length - 1 - left];
    text[length - 1 - left] = kept;
  }
  return text;
}

static __inline__ char *windows_itoa(int number, char *text, int base) {
  int is_negative = number < 0 && base == 10;
  unsigned rest = is_negative ? 0u - (unsigned)number : (unsigned)number;
  char *at = text;
  do *at++ = "0123456789abcdefghijklmnopqrstuvwxyz"[rest % (unsigned)base];
  while ((rest /= (unsigned)base) != 0);
  if (is_negative) *at++ = '-';
  *at = '\0';
  return windows_strrev(text);
}

static __inline__ int windows_stricmp(const char *one, const char *other) { return strcasecmp(one, other); }
static __inline__ int windows_strcmpi(const char *one, const char *other) { return strcasecmp(one, other); }
static __inline__ int windows_strnicmp(const char *one, const char *other, size_t length) {
  return strncasecmp(one, other, length);
}
typedef int errno_t;
static __inline__ errno_t windows_fopen_s(FILE **file, const char *name, const char *mode) {
  return (*file = fopen(name, mode)) ? 0 : errno;
}
static __inline__ int windows_getch(void) { return '\r'; }
