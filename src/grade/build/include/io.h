/* Stands in for the header of Windows, as far as students use it to find a file or set up the console. */
#include <unistd.h>

#define _access access
#define _fileno fileno
#define _isatty isatty
#define _setmode(file, mode) 0
