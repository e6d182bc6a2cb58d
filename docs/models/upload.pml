/*
 * A client uploads a file in chunks over a line that loses them, and tries each chunk a few times.
 *
 * How many frames can one upload take?
 *
 *     cltl sup docs/models/upload.pml -f 'count("sends(line)")'
 */

#define CHUNKS 3
#define TRIES 2

mtype = { data, ack }
chan line = [1] of { mtype, byte }
chan back = [1] of { mtype, byte }

active proctype Client() {
    byte chunk, tries
    do
    :: chunk < CHUNKS && tries < TRIES ->
       line!data, chunk
       if
       :: back?ack, eval(chunk) -> chunk++; tries = 0
       :: timeout -> tries++
       fi
    :: else -> break
    od
}

active proctype Server() {
    byte chunk
end:
    do
    :: line?data, chunk -> back!ack, chunk
    :: line?_, _ /* lost */
    od
}
