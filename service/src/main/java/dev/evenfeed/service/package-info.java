/**
 * The gRPC server. Only {@code EvenfeedServer} and the {@code Configuration} classes touch Spring here, so that {@code
 * LocalService} can run the same handlers without loading it.
 */
@NullMarked
package dev.evenfeed.service;

import org.jspecify.annotations.NullMarked;
