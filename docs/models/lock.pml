/*
 * A lock that serves workers in the order of their tickets, or with -D RACE whoever is quickest.
 *
 * How often can a worker be overtaken while it waits?
 *
 *     cltl sup docs/models/lock.pml -f 'bypass(waits, enters, rival)'
 */

#ifndef N
#define N 3
#endif

byte next, serving; /* the ticket to hand out, and the one whose turn it is */
byte busy;          /* how many workers are inside */

active [N] proctype Worker() {
    byte ticket;
    do
    :: printf("other work\n")
    :: atomic { ticket = next; next = (next + 1) % N }
waiting:
#ifdef RACE
       atomic { busy == 0 -> busy++ }
#else
       atomic { ticket == serving -> busy++ }
#endif
inside:
       atomic { busy--; serving = (serving + 1) % N }
    od
}

#define waits Worker[0]@waiting
#define enters Worker[0]@inside
#define rival (busy && !enters)

ltl exclusion { [] (busy <= 1) }
ltl served { [] (waits -> <> enters) }
