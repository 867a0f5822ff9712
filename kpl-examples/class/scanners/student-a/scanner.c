/* A correct scanner, with its own words for the errors. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *keywords[] = {"PROGRAM", "CONST", "TYPE", "VAR", "INTEGER", "CHAR", "ARRAY",
                                 "OF", "FUNCTION", "PROCEDURE", "BEGIN", "END", "CALL", "IF",
                                 "THEN", "ELSE", "WHILE", "DO", "FOR", "TO", NULL};
static const char *symbols[][2] = {
    {":=", "ASSIGN"}, {"!=", "NEQ"}, {"<=", "LE"}, {">=", "GE"}, {"(.", "LSEL"}, {".)", "RSEL"},
    {";", "SEMICOLON"}, {":", "COLON"}, {".", "PERIOD"}, {",", "COMMA"}, {"=", "EQ"}, {"<", "LT"},
    {">", "GT"}, {"+", "PLUS"}, {"-", "MINUS"}, {"*", "TIMES"}, {"/", "SLASH"}, {"(", "LPAR"},
    {")", "RPAR"}, {NULL, NULL}};

static char text[1 << 16], *at = text;
static int line = 1, column = 1;

static void advance(size_t count) {
  for (; count > 0; count--)
    if (*at++ == '\n') line++, column = 1;
    else column++;
}

static void stop(const char *message) {
  printf("%d-%d:%s\n", line, column, message);
  exit(0);
}

static int word(void) {
  char capitals[16] = "";
  int length = 0;
  for (; isalnum((unsigned char)at[length]); length++) {
    if (length == 15) stop("this name is too long");
    capitals[length] = toupper(at[length]);
  }
  const char **keyword = keywords;
  while (*keyword && strcmp(*keyword, capitals)) keyword++;
  if (*keyword) printf("%d-%d:KW_%s\n", line, column, *keyword);
  else printf("%d-%d:TK_IDENT(%.*s)\n", line, column, length, at);
  return length;
}

static int symbol(void) {
  int i = 0;
  while (symbols[i][0] && strncmp(at, symbols[i][0], strlen(symbols[i][0]))) i++;
  if (!symbols[i][0]) stop("unknown symbol");
  printf("%d-%d:SB_%s\n", line, column, symbols[i][1]);
  return strlen(symbols[i][0]);
}

int main(int argc, char **argv) {
  FILE *file = argc == 2 ? fopen(argv[1], "rb") : NULL;
  if (!file || !fread(text, 1, sizeof text - 1, file)) return 1;
  while (*at) {
    if (isspace((unsigned char)*at)) advance(1);
    else if (isalpha((unsigned char)*at)) advance(word());
    else if (isdigit((unsigned char)*at)) {
      int length = strspn(at, "0123456789");
      printf("%d-%d:TK_NUMBER(%.*s)\n", line, column, length, at);
      advance(length);
    } else if (*at == '\'') {
      if (!at[1] || at[1] == '\n' || at[2] != '\'') stop("bad character");
      printf("%d-%d:TK_CHAR(%.3s)\n", line, column, at);
      advance(3);
    } else if (!strncmp(at, "(*", 2)) {
      char *end = strstr(at + 2, "*)");
      advance(end ? (size_t)(end + 2 - at) : strlen(at));
      if (!end) stop("the comment never ends");
    } else advance(symbol());
  }
  return 0;
}
