/* Two faults: a keyword must be in capitals, and a name may have any length. */
#include <ctype.h>
#include <stdio.h>
#include <string.h>

#define KEYWORDS " PROGRAM CONST TYPE VAR INTEGER CHAR ARRAY OF FUNCTION PROCEDURE BEGIN END CALL IF THEN ELSE WHILE DO FOR TO "

FILE *input;
int ch, lineNo = 1, colNo;

void readChar(void) {
  if (ch == '\n') lineNo++, colNo = 0;
  ch = getc(input);
  colNo++;
}

int follows(int wanted) {
  if (ch != wanted) return 0;
  readChar();
  return 1;
}

const char *symbolName(int first) {
  switch (first) {
  case ':': return follows('=') ? "ASSIGN" : "COLON";
  case '<': return follows('=') ? "LE" : "LT";
  case '>': return follows('=') ? "GE" : "GT";
  case '!': return follows('=') ? "NEQ" : NULL;
  case '(': return follows('.') ? "LSEL" : "LPAR";
  case '.': return follows(')') ? "RSEL" : "PERIOD";
  case ')': return "RPAR";
  case ';': return "SEMICOLON";
  case ',': return "COMMA";
  case '=': return "EQ";
  case '+': return "PLUS";
  case '-': return "MINUS";
  case '*': return "TIMES";
  case '/': return "SLASH";
  default: return NULL;
  }
}

int main(int argc, char *argv[]) {
  if (argc < 2 || !(input = fopen(argv[1], "r"))) return -1;
  for (readChar(); ch != EOF;) {
    int first = ch, ln = lineNo, cn = colNo, n = 0;
    char word[100], padded[104];
    readChar();
    if (isspace(first)) continue;
    if (first == '(' && follows('*')) {
      while (!(follows('*') && follows(')'))) {
        if (ch == EOF) return printf("%d-%d:End of comment expected!\n", lineNo, colNo);
        if (ch != '*') readChar();
      }
      continue;
    }
    printf("%d-%d:", ln, cn);
    if (isalnum(first)) {
      for (word[n++] = first; n < 99 && (isdigit(first) ? isdigit(ch) : isalnum(ch)); readChar()) word[n++] = ch;
      word[n] = 0;
      sprintf(padded, " %s ", word);
      printf(isdigit(first) ? "TK_NUMBER(%s)\n" : strstr(KEYWORDS, padded) ? "KW_%s\n" : "TK_IDENT(%s)\n", word);
    } else if (first == '\'') {
      int quoted = ch;
      readChar();
      if (!follows('\'')) return puts("Invalid const char!");
      printf("TK_CHAR('%c')\n", quoted);
    } else {
      const char *name = symbolName(first);
      if (!name) return puts("Invalid symbol!");
      printf("SB_%s\n", name);
    }
  }
  return 0;
}
