package dev.evenfeed.bench;

import dev.evenfeed.service.EvenfeedServer;
import java.util.HashMap;
import java.util.Map;

/** Starts the real server on free ports of loopback, without a log line for each request. */
final class LoopbackServer {
    private LoopbackServer() {}

    static EvenfeedServer start(String dataFolder, Map<String, String> otherSettings) {
        Map<String, String> settings = new HashMap<>(otherSettings);
        settings.put("logging.level.dev.evenfeed.requests", "warn");
        settings.put(EvenfeedServer.ADDRESS, "127.0.0.1");
        settings.put(EvenfeedServer.GRPC_PORT, "0");
        settings.put(EvenfeedServer.HTTP_PORT, "0");
        settings.put(EvenfeedServer.DATA, dataFolder);
        return EvenfeedServer.start(settings);
    }
}
