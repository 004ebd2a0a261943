package dev.evenfeed.service;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** One connection to a server on loopback, used as firmware would: it knows Content-Length and nothing else. */
final class HttpConnection implements AutoCloseable {
    private final Socket socket = new Socket();

    record Answer(int status, Map<String, String> headers, ByteString body) {
        String text() {
            return body.toString(UTF_8);
        }
    }

    HttpConnection(int port) throws IOException {
        socket.setReceiveBufferSize(4096);
        socket.setSoTimeout(60_000);
        socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
    }

    static Answer once(int port, String target, String... headers) throws IOException {
        try (HttpConnection connection = new HttpConnection(port)) {
            return connection.get(target, headers);
        }
    }

    Answer get(String target, String... headers) throws IOException {
        ask(target, headers);
        return answer();
    }

    void ask(String target, String... headers) throws IOException {
        StringBuilder request = new StringBuilder("GET " + target + " HTTP/1.1\r\nHost: 127.0.0.1\r\n");
        for (String header : headers) {
            request.append(header).append("\r\n");
        }
        send(request + "\r\n");
    }

    void send(String request) throws IOException {
        socket.getOutputStream().write(request.getBytes(US_ASCII));
    }

    Answer answer() throws IOException {
        int status = Integer.parseInt(line().substring(9, 12));
        Map<String, String> headers = new HashMap<>();
        for (String line = line(); !line.isEmpty(); line = line()) {
            String[] sides = line.split(": ", 2);
            headers.put(sides[0].toLowerCase(Locale.ROOT), sides[1]);
        }
        int length = status == 204 ? 0 : Integer.parseInt(headers.get("content-length"));
        return new Answer(
                status, headers, ByteString.copyFrom(socket.getInputStream().readNBytes(length)));
    }

    private String line() throws IOException {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        for (int next; (next = socket.getInputStream().read()) != '\n'; line.write(next)) {
            if (next < 0) {
                throw new EOFException();
            }
        }
        return line.toString(US_ASCII).stripTrailing();
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
