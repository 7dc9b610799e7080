/**
 * The life of every call and connection, whatever its service: who is let in, what a slow or deaf
 * client may cost, and how calls end when the server drains.
 */
@NullMarked
package io.handsoff.server.calls;

import org.jspecify.annotations.NullMarked;
