/**
 * Reads TLS files, so that the server and the client accept the same ones. It is public only for
 * those two, and is no part of the contract.
 */
@NullMarked
package io.handsoff.pem;

import org.jspecify.annotations.NullMarked;
