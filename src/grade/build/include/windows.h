/* Stands in for the header of Windows, as far as students use it to set up the console. */
#ifndef KPLC_WINDOWS_H
#define KPLC_WINDOWS_H

#include <stdlib.h>
#include <string.h>

typedef void *HANDLE;
#define CP_UTF8 65001
#define STD_OUTPUT_HANDLE (-11)

static __inline__ int SetConsoleCP(unsigned page) { return page != 0; }
static __inline__ int SetConsoleOutputCP(unsigned page) { return page != 0; }
static __inline__ HANDLE GetStdHandle(int stream) { return (void)stream, NULL; }
static __inline__ int SetConsoleTextAttribute(HANDLE console, int colour) { return (void)console, (void)colour, 1; }
static __inline__ void Sleep(unsigned long milliseconds) { (void)milliseconds; }

#endif
