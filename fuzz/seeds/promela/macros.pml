// BIG(x) && P[0]@top
#define N 2
#define BIG(v) ((v) >= N)
#define JOIN(a, b) a ## b
#define SAY(f, ...) printf(#f, ## __VA_ARGS__)
#if defined(N) && N * 2 > 0x3 ? 1 : 0
byte x, JOIN(y, 1)[N] = { 1, 2 }
#elif 1
#error no
#else
#include "none.h"
#endif
inline next(v) { return (v + 1) % \
    3 }
active proctype P() {
top: do
    :: !BIG(x) -> x = next(x)
       SAY(now, x, __LINE__)
    :: else -> select(x : 0 .. 1)
    od
}
ltl back { [] (BIG(x) -> <> (x < 2 U y1[0])) }
