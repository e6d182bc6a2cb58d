// Small models, each under a line with its number of states and what it shows. No assertion in them can fail.
// The numbers are Spin's: `benches/promela_differences.py --models FILE` confirms them.

//// 5 states: printf, skip and assert are steps, and a process ends in a step of its own
init { printf("a"); skip; assert(true) }

//// 9 states: goto and break are no steps
byte x;
init { x = 1; goto a; x = 2; a: do :: x < 3 -> x++ :: x == 3 -> break od; assert(x == 3) }

//// 8 states: a jump that opens an option is a step
byte x;
init { do :: break :: goto done :: x = 1 od; done: assert(x < 2) }

//// 15 states: processes are removed youngest first
active [3] proctype P() { assert(_nr_pr > _pid) }

//// 10 states: a value is cut to its type when it is stored
bit b; byte y = 255; short s = 32767; int i = 2147483647; unsigned u : 3 = 7; pid p = 255;
init {
    assert(y + 1 == 256);
    b = 3; y++; s++; u = u + 2; p++; i = i / 65536;
    assert(b == 1 && y == 0 && s == -32768 && u == 1 && p == 0 && i == 32767)
}

//// 4 states: arithmetic is that of C
int m = -7, two = 2;
init {
    assert(m / two == -3 && m % two == -1 && m >> 1 == -4 && ~m == 6 && (m & 3 | 8 ^ two) == 11);
    assert((m < 0 -> 1 : 2) == 1 && (two && m) == 1 && !two == 0 && 'a' == 97)
}

//// 5 states: the right side of && and the other branch of a conditional are not evaluated
byte a[2], i = 2;
init { assert(!(i < 2 && a[i])); assert(i >= 2 || a[i]); assert((i < 2 -> a[i] : 9) == 9) }

//// 4 states: arrays and structures take their initial values
typedef Cell { byte v = 3; bit used }
typedef Row { Cell cell[2]; short sum = -1 }
Row row[2];
byte all[3] = 7, each[3] = { 1, 2, 3 };
init {
    row[1].cell[each[0]].v++;
    assert(row[1].cell[1].v == 4 && row[0].cell[1].v == 3 && row[1].sum == -1 && all[2] == 7 && each[2] == 3)
}

//// 5 states: mtype names count down within a declaration, and subtypes are numbered apart
mtype = { a, b }
mtype = { c }
mtype:size = { small, large }
mtype:size s = small;
init { assert(a == 2 && b == 1 && c == 3); s = large; assert(s == large) }

//// 8 states: else is taken only if no other option can be, also of a nested if
byte x;
init {
    do
    :: if :: x == 0 -> x = 1 :: x == 1 -> x = 2 fi
    :: else -> assert(x == 2); break
    od
}

//// 13 states: a declaration after the first statement is a step, and is taken again in a loop
byte n;
init { do :: n < 2 -> byte fresh = 5; fresh++; assert(fresh == 6); n++ :: else -> break od }

//// 13 states: each block and each call of an inline has its own variables
inline swap(p, q) { byte t; t = p; p = q; q = t }
byte x = 1, y = 2;
init { swap(x, y); { byte t = x; assert(t == 2) }; swap(x, y); assert(x == 1) }

//// 4 states: the arguments of an inline are text, and it may return a value
inline twice(e) { return e * 2 }
init { byte r; r = twice(1 + 2); assert(r == 5) }

//// 41 states: for runs over a range, an array and a channel
typedef Message { byte v }
chan c = [2] of { Message };
init {
    byte i, sum, a[3]; Message m;
    for (i : 1 .. 3) { sum = sum + i }
    for (i in a) { a[i] = i }
    m.v = 4; c!m; m.v = 5; c!m;
    for (m in c) { sum = sum + m.v }
    assert(sum == 15 && a[2] == 2 && len(c) == 2)
}

//// 10 states: a select between two numbers is one step
init { byte v; select(v : 2 .. 5); assert(2 <= v && v <= 5) }

//// 17 states: any other select counts up
init { byte v, top = 5; select(v : 2 .. top); assert(2 <= v && v <= 5) }

//// 11 states: an atomic sequence is one step for each way through it
byte x;
active proctype P() { atomic { x = 1; if :: x = 2 :: x = 4 fi; x++; x-- } }
active proctype Q() { assert(x % 2 == 0) }

//// 10 states: an atomic sequence that blocks lets others move, and then goes on atomically
byte x;
active proctype P() { atomic { x = 1; x == 2; x = 3; x = 4 } }
active proctype Q() { x == 1 -> x = 2; assert(x != 3) }

//// 10 states: a jump out of an atomic sequence ends it
byte x;
active proctype P() { atomic { x = 1; goto out; x = 9 }; out: x = 2 }
active proctype Q() { assert(x != 9) }

//// 4 states: a d_step takes the first option that it can
byte x;
init { d_step { if :: x = 1 :: x = 2 fi; do :: x < 5 -> x = x + 2 :: else -> break od; x++ }; assert(x == 6) }

//// 8 states: a buffer is first in, first out, and a constant must match
mtype = { ack, nak }
chan c = [2] of { mtype, byte };
init {
    byte v;
    c!nak, 1; c!ack(300);
    assert(len(c) == 2 && c?[nak, _] && !c?[ack, _] && c??[ack, 44]);
    if :: c?ack, v -> assert(false) :: c?nak, v fi;
    c?eval(ack), v;
    assert(v == 44)
}

//// 9 states: a sorted send, a random receive, and a receive that keeps its message
chan c = [3] of { byte, byte };
init {
    byte v;
    c!!2, 1; c!!1, 9; c!!2, 0;
    c?<_, v>; assert(v == 9);
    c??2, v; assert(v == 0 && len(c) == 2)
}

//// 6 states: a full buffer blocks its sender
chan c = [1] of { bit };
active proctype P() { do :: c!0 :: full(c) -> assert(len(c) > 0 || true) od }
active proctype Q() { do :: nempty(c) -> c?_ od }

//// 7 states: a rendezvous is one step, with any receiver that matches
chan c = [0] of { byte };
byte got;
active proctype S() { c!1; c!2 }
active [2] proctype R() { end: do :: c?eval(_pid) -> got++ od }

//// 6 states: a rendezvous hands the atomic sequence over to the receiver
chan c = [0] of { bit };
byte x;
active proctype S() { atomic { c!1; x = x + 1; x = x + 1 } }
active proctype R() { atomic { c?_; assert(x == 0); x = 10 } }

//// 9 states: channels are values, and a process may own one
chan post = [1] of { chan };
proctype Client() { chan mine = [1] of { byte }; byte v; post!mine; mine?v; assert(v == 7) }
init { chan reply; run Client(); post?reply; reply!7 }

//// 9 states: run gives the number of the new process, and copies its arguments
typedef Pair { byte a; byte b }
proctype P(byte n; Pair p) { assert(n == 1 && p.b == 2 && _pid == 1) }
init { Pair p; pid child; p.b = 2; child = run P(257, p); assert(child == 1) }

//// 10 states: timeout holds only when nothing else can move
byte x;
active proctype P() { do :: x < 3 -> x++ od }
active proctype Q() { timeout -> assert(x == 3) }

//// 6 states: an escape overrides its body, and an outer escape an inner one
byte x;
init { { { do :: x++ od } unless { x == 2 -> assert(false) } } unless { x >= 2 }; assert(x == 2) }

//// 3 states: provided guards every step of a process
byte turn;
active proctype P() provided (turn == 0) { do :: assert(turn == 0); turn = 1 od }
active proctype Q() provided (turn == 1) { do :: turn = 0 od }

//// 13 states: only processes of the highest priority move
byte x;
active proctype Low() priority 1 { assert(x == 2); x = 3 }
active proctype High() priority 2 { x++; x++; set_priority(_pid, 1); assert(_priority == 1) }

//// 5 states: a process can see where another is, and its variables
active proctype P() { byte v; v = 1; here: v == 9 }
active proctype Q() { P@here -> assert(P[0]@here && P[0]:v == 1) }

//// 19 states: _last is the process that moved last
active [2] proctype P() { skip; assert(_last < 2) }

//// 2 states: a hidden variable is no part of the state
hidden byte scratch;
byte x;
init { do :: d_step { scratch = x + 1; x = scratch % 2 } :: d_step { scratch = 7; x = scratch - 7 } od }

//// 7 states: semicolons may be left out at the end of a line
#define LIMIT(n) (n + 1)
byte x
active proctype P() {
    x = 1
    do
    :: x < LIMIT(1)
       x++
    :: else
       break
    od
    assert(x == 2)
}
