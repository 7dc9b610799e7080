/**
 * Bearer tokens and TLS, each read from files that may be replaced while the server runs. No
 * message made here holds a token or a key.
 */
@NullMarked
package io.handsoff.server.security;

import org.jspecify.annotations.NullMarked;
