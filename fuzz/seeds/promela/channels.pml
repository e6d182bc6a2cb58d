// sends(c) || Q:m.v == 'a'
mtype = { a, b }
typedef M { mtype k; unsigned v : 2 = 1 }
chan c = [2] of { M }, r = [0] of { chan, bit };
hidden byte h;
proctype Q(chan d; bit s) provided (_nr_pr > 0) {
    M m;
    { do :: d?m :: d??[b, _] -> d?<_, eval(s)> :: timeout -> break od } unless { r?d, s }
}
init {
    byte i;
    atomic { run Q(c, 1); c!!b(2) }
    for (i : 1 .. 2) { if :: nfull(c) -> c!a, i :: r!c, 0 fi }
    d_step { h = len(c); assert((h > 0 -> h : 1)) }
}
never { accept: do :: atomic { empty(c) -> assert(!np_) } :: skip; goto accept od }
