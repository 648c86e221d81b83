/* Which of the two builds this processor can run. */
#include "core.h"

#ifdef __x86_64__
static void identify(unsigned leaf, unsigned *b, unsigned *c) {
    unsigned a = leaf, d;
    *c = 0;
    __asm__ volatile("cpuid" : "+a"(a), "=b"(*b), "+c"(*c), "=d"(d));
}

/* AVX2 and fused multiply-add, with an operating system that saves their registers. */
EXPORT int has_wide_vectors(void) {
    const unsigned FMA = 1u << 12, OS_SAVES = 1u << 27, AVX = 1u << 28, AVX2 = 1u << 5, WIDE_REGISTERS = 6;
    unsigned b, c, saved, unused;
    identify(1, &b, &c);
    if ((c & (FMA | OS_SAVES | AVX)) != (FMA | OS_SAVES | AVX)) return 0;
    __asm__ volatile("xgetbv" : "=a"(saved), "=d"(unused) : "c"(0));
    identify(7, &b, &c);
    return (saved & WIDE_REGISTERS) == WIDE_REGISTERS && (b & AVX2);
}
#else
EXPORT int has_wide_vectors(void) { return 0; }
#endif

#ifdef _WIN32
/* The entry point that Windows' C runtime would otherwise supply, under both names that linkers look for. */
int DllMainCRTStartup(void *module, unsigned reason, void *reserved) {
    (void)module, (void)reason, (void)reserved;
    return 1;
}

int _DllMainCRTStartup(void *module, unsigned reason, void *reserved) {
    return DllMainCRTStartup(module, reason, reserved);
}
#endif
