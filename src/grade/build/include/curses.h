/* Stands in for curses, which the course's interpreter uses. Text goes to standard output and comes from standard input. */
#ifndef KPLC_CURSES_H
#define KPLC_CURSES_H

#include <stdio.h>
#include "conio.h"

typedef struct kplc_window WINDOW;

#ifndef TRUE
#define TRUE 1
#endif
#ifndef FALSE
#define FALSE 0
#endif

#define stdscr ((WINDOW *)0)
#define initscr() stdscr
#define endwin() fflush(stdout)
#define refresh() fflush(stdout)
#define wrefresh(window) fflush(stdout)
#define nonl() 0
#define cbreak() 0
#define echo() 0
#define noecho() 0
#define scrollok(window, flag) 0
#define wgetch(window) getch()
#define printw printf
#define scanw scanf
#define wprintw(window, ...) printf(__VA_ARGS__)
#define wscanw(window, ...) scanf(__VA_ARGS__)

#endif
