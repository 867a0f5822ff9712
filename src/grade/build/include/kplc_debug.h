/* Included in every file of the build that finds where a compiler crashes or hangs. It includes no other header. */
#ifdef __cplusplus
extern "C" {
#endif

#define KPLC_UNCHECKED __attribute__((weak, no_sanitize_address, no_sanitize_coverage))

KPLC_UNCHECKED const char *__asan_default_options(void) {
    return "detect_leaks=0:halt_on_error=0:handle_abort=1:allow_addr2line=1:print_legend=0:print_summary=0:"
           "malloc_context_size=0:stack_trace_format='kplc-frame|%f|%s|%l'";
}

#if __has_attribute(no_sanitize_coverage)
void __sanitizer_print_stack_trace(void);
void __sanitizer_report_error_summary(const char *text);

/* The C compiler calls this in each basic block. A test program needs far fewer than a million of them, so after that
   the compiler is in an endless loop. The loop is in the outermost function that still runs: for a while, this looks
   for the highest frame, and for the last block there, which GCC makes of the loop's condition. Then it reports the
   next call from that block, so that one loop is always named by one line. */
KPLC_UNCHECKED void __sanitizer_cov_trace_pc(void) {
    static long blocks;
    static char *outermost, *last;
    char *frame = (char *)__builtin_frame_address(0), *block = (char *)__builtin_return_address(0);
    if (++blocks < 1000000) return;
    if (blocks < 1100000) {
        if (frame > outermost || (frame == outermost && block > last)) outermost = frame, last = block;
    } else if (frame == outermost && block == last) {
        __sanitizer_report_error_summary("ERROR: AddressSanitizer: endless-loop");
        __sanitizer_print_stack_trace();
        __builtin_exit(1);
    }
}
#endif

#ifdef __cplusplus
}
#endif
