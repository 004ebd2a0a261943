package dev.evenfeed.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ServeCommandTest {
    /** A setting that is wrongly accepted leaves the server running, until the timeout interrupts it. */
    @Timeout(60)
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            evenfeed.limits.fit-thread=4           | evenfeed.limits.fit-thread: there is no such setting
            EVENFEED_LIMITS_FIT_THREADS=4          | evenfeed.limits.fit-threads,
            evenfeed.limits.fit-threads=many       | evenfeed.limits.fit-threads: "many" is not a whole number
            evenfeed.limits.fitThreads=0           | evenfeed.limits.fit-threads: 0 is out of range
            evenfeed.limits.fit-queue=             | evenfeed.limits.fit-queue: it is empty
            evenfeed.limits.max-blocks=9999999999  | evenfeed.limits.max-blocks: "9999999999" is not
            evenfeed.limits.max-request-size=large | evenfeed.limits.max-request-size: "large" is not a size
            evenfeed.limits.max-request-size=4GB   | evenfeed.limits.max-request-size: 4294967296 is out of range
            evenfeed.grpc-port=70000               | evenfeed.grpc-port: 70000 is out of range
            evenfeed.http-port=-1                  | evenfeed.http-port: -1 is out of range
            evenfeed.data=                         | evenfeed.data: it is empty
            evenfeed.database.url=postgres://a/b   | evenfeed.database.url: it must be like jdbc:postgresql://
            evenfeed.database.connections=1        | evenfeed.database.connections: 1 is out of range
            evenfeed.plans.workers=-1              | evenfeed.plans.workers: -1 is out of range
            evenfeed.plans.heartbeat=30            | evenfeed.plans.heartbeat: it must be a time with its unit
            evenfeed.plans.poll=0s                 | evenfeed.plans.poll: it must be a time with its unit
            evenfeed.plans.takeover=7s             | evenfeed.plans.takeover: it must be at least 4 times
            server.shutdown=sometimes              | server.shutdown:
            """)
    void aWrongSettingIsBadInput(String setting, String message) {
        Run run = Run.of("serve", "--set=evenfeed.grpc-port=0", "--set=evenfeed.http-port=0", "--set=" + setting);

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(message).hasLineCount(1);
    }
}
