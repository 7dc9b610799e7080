/**
 * Who gets the server's memory and threads. Everything large is paid for from one pool before it is
 * allocated, and work moves from the event loop to slower lanes as it turns out to be long.
 */
@NullMarked
package io.handsoff.server.capacity;

import org.jspecify.annotations.NullMarked;
