/* Stands in for the header of Windows. Nobody is at the keyboard, so every key is Enter. */
#ifndef KPLC_CONIO_H
#define KPLC_CONIO_H

static __inline__ int getch(void) { return '\r'; }
static __inline__ int _getch(void) { return '\r'; }
static __inline__ int getche(void) { return '\r'; }
static __inline__ int _getche(void) { return '\r'; }
static __inline__ int kbhit(void) { return 1; }
static __inline__ int _kbhit(void) { return 1; }
static __inline__ void clrscr(void) {}

#endif
