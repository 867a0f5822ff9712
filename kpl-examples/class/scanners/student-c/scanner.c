/* Does not build: token.h was left out of the submission. */
#include "token.h"

int main(int argc, char *argv[]) {
  return argc == 2 ? scan(argv[1]) : 1;
}
