scanner: scanner.c
	$(CC) -o scanner scanner.c
